/** What generated code calls, and the step from its text to a function. */

import { Completion, toCompletion, type Outcome, type Result } from '../../runtime/completion.ts';
import { Frame } from '../../runtime/frame.ts';
import { increment, numericOperand } from '../../runtime/math/arithmetic.ts';
import { compare } from '../../runtime/math/comparison.ts';
import { meter, refuel } from '../../runtime/meter.ts';
import { scheduler } from '../../runtime/suspension.ts';
import { appendText } from '../../runtime/values/builder.ts';
import { TclDouble } from '../../runtime/values/double.ts';
import { listOf } from '../../runtime/values/list.ts';
import { numericToDouble, toBoolean } from '../../runtime/values/number.ts';
import { toKey, toText, type Value } from '../../runtime/values/value.ts';
import { stampOf } from '../../runtime/variables/access.ts';
import { Flag, UNBOUND, Variable } from '../../runtime/variables/variable.ts';
import { RESELECT, stackOf, TO_VM } from '../executable.ts';
import { deliver, settle } from '../execution.ts';
import type { Machine } from '../machine.ts';
import * as slots from '../slots.ts';
import type { Region } from './plan.ts';
import type { Generated, Translation } from './translator.ts';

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

/** Leaves a loop with registers. `failed` is the instruction whose guess was wrong, or -1. */
function replayFrom(
  region: Region,
  frame: Frame,
  pc: number,
  failed: number,
  operands: unknown[],
): Completion {
  if (failed >= 0) region.guardFailed(failed);
  return leave(frame, pc, operands.slice(0, region.code.bytecode.depths[pc]), TO_VM);
}

/**
 * Takes a step, unless the VM has to consult the supervisors first. Refuelling here, in shared code,
 * spares each generated function a rare path that V8 would discard its optimised code over.
 */
function step(): boolean {
  if (meter.fuel <= 0) {
    if (meter.supervisors.length > 0) return false;
    refuel();
  }
  meter.fuel--;
  return true;
}

function doubleOrNaN(value: Value | undefined): number {
  return value instanceof TclDouble ? value.value : NaN;
}

function storeDouble(variable: Variable, register: number): void {
  if (register === register) variable.value = new TclDouble(register);
}

/** Leaves at `frame.pc`, where an instruction has ended in a way that generated code does not handle. */
function interrupt(frame: Frame, operands: readonly unknown[], result: Result): Completion {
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
  return settle(interp, frame, interrupt(frame, operands, result));
}

/**
 * Whether a loop may keep the `held` slots in registers: nothing that it `uses` may have a trace,
 * and nothing else that it uses may be one of them under another name.
 */
function claim(frame: Frame, uses: readonly number[], held: readonly number[]): boolean {
  const variables: Variable[] = [];
  let usesArrays = false;
  for (const slot of uses) {
    const variable = slots.bound(frame, slot)?.follow();
    if (variable === undefined || variable.flags > Flag.Array || variable.elements?.traced) return false;
    if (variable !== frame.variables[slot].target || variables.includes(variable)) return false;
    usesArrays ||= !held.includes(slot) && variable.value === undefined && variable.flags !== Flag.Draft;
    variables.push(variable);
  }
  return held.every((slot) => {
    const variable = frame.variables[slot];
    variable.target.peek();
    return variable.target.flags === 0 && !(usesArrays && variable.target.details?.home?.isArray);
  });
}

function doubleOperand(value: Value, operator: string): number {
  return numericToDouble(numericOperand(value, operator));
}

let flinches = 0;

function flinch(): boolean {
  return ++flinches % 7 === 0;
}

let forbidden = false;
let serial = 0;

export function instantiate(
  region: Region,
  generate: (region: Region) => Generated,
): Translation | undefined {
  if (forbidden) return undefined;
  const { lines, constants } = generate(region);
  const support: Record<string, unknown> = {
    ...slots,
    abandon,
    appendText,
    claim,
    compare,
    Completion,
    doubleOperand,
    doubleOrNaN,
    replayFrom,
    storeDouble,
    flinch,
    Frame,
    increment,
    interrupt,
    leave,
    listOf,
    meter,
    RESELECT,
    scheduler,
    settle,
    stampOf,
    step,
    TclDouble,
    TO_VM,
    toBoolean,
    toCompletion,
    toKey,
    toText,
    UNBOUND,
    Variable,
    region,
    code: region.code,
  };
  // V8 treats a `const` of the enclosing function as a constant, but only while no other closure shares
  // the code. The serial number keeps it from finding an equal text in its own cache.
  const source = [
    `'use strict'; // ${serial++}`,
    `const { ${Object.keys(support).join(', ')} } = support;`,
    `const [${[...constants.values()].join(', ')}] = constants;`,
    ...lines,
    'return { run, call, direct };',
  ].join('\n');
  try {
    return new Function('support', 'constants', source)(support, [...constants.keys()]) as Translation;
  } catch (thrown) {
    if (thrown instanceof SyntaxError) throw thrown;
    // A content security policy forbids generating code; or the stack is too deep to do it just now.
    forbidden = !(thrown instanceof RangeError);
    return undefined;
  }
}
