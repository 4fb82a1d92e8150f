/** What generated code calls, and the step from its text to a function. */

import { wordsAfter } from '../../runtime/values/words.ts';
import { Completion, toCompletion, type Outcome, type Result } from '../../runtime/completion.ts';
import { Frame, type FrameContext } from '../../runtime/frame.ts';
import { asDouble, increment, numericOperand } from '../../runtime/math/arithmetic.ts';
import { compare } from '../../runtime/math/comparison.ts';
import { mayGoOn, meter, refuel, stepsTaken, takeBackSteps } from '../../runtime/meter.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { scheduler } from '../../runtime/suspension.ts';
import { appendText, TclBuilder } from '../../runtime/values/builder.ts';
import { doubleFormat, TclDouble } from '../../runtime/values/double.ts';
import { listOf, TclList, toList } from '../../runtime/values/list.ts';
import { numberIfPlain, numericOf, numericToDouble, toBoolean } from '../../runtime/values/number.ts';
import { toKey, toText, type Value } from '../../runtime/values/value.ts';
import { stampOf } from '../../runtime/variables/access.ts';
import { link } from '../../runtime/variables/lookup.ts';
import { Flag, keepAsNumber, UNBOUND, Variable } from '../../runtime/variables/variable.ts';
import { dispatch } from '../dispatch.ts';
import { RESELECT, stackOf, TO_VM, type Executable } from '../executable.ts';
import { deliver, settle } from '../execution.ts';
import type { Machine } from '../machine.ts';
import * as plain from '../plain-access.ts';
import * as slots from '../slots.ts';
import { invokeInTail } from '../tail-calls.ts';
import type { Region } from './plan.ts';
import type { Generated, Translation } from './translator.ts';
import { release } from '../../runtime/values/editable.ts';

/** In a long function V8 has no room to inline the constructor, and `new` then costs more than a call of this. */
function pushFrame(
  { top }: Machine,
  namespace: Namespace,
  name: Value,
  args: readonly Value[],
  context: FrameContext | undefined,
  code: Executable,
  variables: Variable[] | undefined,
): Frame {
  return (top.frame = new Frame(top.frame, namespace, name, args, context, code, variables));
}

function saveOperands(frame: Frame, operands: readonly unknown[]): void {
  if (operands.length === 0) return;
  const stack = stackOf(frame);
  for (let depth = 0; depth < operands.length; depth++) stack[depth] = operands[depth];
}

function leave(frame: Frame, pc: number, operands: readonly unknown[], signal: Completion): Completion {
  frame.pc = pc;
  saveOperands(frame, operands);
  return signal;
}

/**
 * Takes a step, unless the VM has to consult the supervisors first. Refuelling here, in shared code,
 * spares each generated function a rare path that V8 would discard its optimised code over.
 */
function step(interp: Machine): boolean {
  if (meter.fuel <= 0) {
    if (meter.supervisors.length > 0) return false;
    interp.renewTop();
    refuel();
  }
  meter.fuel--;
  return true;
}

function storeDouble(variable: Variable, register: number): void {
  if (register === register) variable.value = new TclDouble(register);
}

/** Leaves at an instruction that has ended in a way that generated code does not handle. */
function interrupt(frame: Frame, pc: number, operands: readonly unknown[], result: Result): Completion {
  frame.pc = pc;
  saveOperands(frame, operands);
  return deliver(frame, result);
}

/** Finishes the call of a frameless proc as that of any other. */
function abandon(
  region: Region,
  interp: Machine,
  frame: Frame,
  operands: readonly unknown[],
  result: Result,
): Outcome {
  if (frame.unpacked !== undefined) region.localsExposed();
  return settle(interp, frame, interrupt(frame, frame.pc, operands, result));
}

/**
 * Whether a loop may keep the first `held` of the slots that it `uses` in registers: none of those may have a trace,
 * or be another of them under a second name.
 */
function claim(frame: Frame, uses: readonly number[], held: number): boolean {
  const { variables } = frame;
  let usesArrays = false;
  for (let at = 0; at < uses.length; at++) {
    const variable = slots.bound(frame, uses[at])?.follow();
    if (variable !== variables[uses[at]].target || variable.flags > Flag.Array) return false;
    if (variable.flags === Flag.Array && variable.elements?.traced) return false;
    if (at >= held) usesArrays ||= variable.value === undefined && variable.flags !== Flag.Draft;
    if (variable === variables[uses[at]] && variable.details === undefined) continue;
    for (let other = 0; other < uses.length; other++)
      if (other !== at && variables[uses[other]].target === variable) return false;
  }
  for (let at = 0; at < held; at++) {
    const variable = variables[uses[at]].target;
    variable.peek();
    if (variable.flags !== 0 || (usesArrays && variable.details?.home?.isArray)) return false;
  }
  return true;
}

function doubleOperand(value: Value, operator: string): number {
  const known = asDouble(value);
  if (known === known) return known;
  return numericToDouble(numericOperand(value, operator));
}

let flinches = 0;

function flinch(): boolean {
  return ++flinches % 7 === 0;
}

function gatherSupport(): Record<string, unknown> {
  return {
    ...slots,
    ...Object.fromEntries(Object.entries(plain).map(([name, access]) => [`${name}Plainly`, access])),
    abandon,
    appendText,
    claim,
    compare,
    Completion,
    dispatch,
    doubleFormat,
    doubleOperand,
    storeDouble,
    flinch,
    increment,
    interrupt,
    invokeInTail,
    isSafeInteger: Number.isSafeInteger,
    keepAsNumber,
    leave,
    link,
    listOf,
    mayGoOn,
    meter,
    numberIfPlain,
    numericOf,
    pushFrame,
    release,
    RESELECT,
    scheduler,
    settle,
    stampOf,
    step,
    stepsTaken,
    takeBackSteps,
    TclBuilder,
    TclDouble,
    TclList,
    TO_VM,
    toBoolean,
    toCompletion,
    toKey,
    toList,
    toText,
    UNBOUND,
    Variable,
    wordsAfter,
  };
}

let knownSupport: Record<string, unknown> | undefined;
let forbidden = false;
let serial = 0;

export function instantiate(region: Region, generate: () => Generated): Translation | undefined {
  if (forbidden) return undefined;
  const { lines, constants } = generate();
  const support = (knownSupport ??= gatherSupport());
  // V8 treats a parameter of the enclosing function as a constant, but only while no other closure shares
  // the code. The serial number keeps it from finding an equal text in its own cache.
  const names = ['region', 'code', ...Object.keys(support), ...constants.values()];
  const source = `'use strict'; // ${serial++}\n${lines.join('\n')}\nreturn { run, call };`;
  try {
    const values = [region, region.code, ...Object.values(support), ...constants.keys()];
    return new Function(names.join(), source)(...values) as Translation;
  } catch (thrown) {
    if (thrown instanceof SyntaxError) throw thrown;
    // A content security policy forbids generating code; or the stack is too deep to do it just now.
    forbidden = !(thrown instanceof RangeError);
    return undefined;
  }
}
