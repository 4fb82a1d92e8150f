/** The life of a frame: entering it, moving it between tiers, finding handlers, suspending it and leaving it. */

import { nextPc, Op } from '../compiler/opcodes.ts';
import {
  attempt,
  Code,
  Completion,
  toCompletion,
  tooDeep,
  type Outcome,
  type Result,
} from '../runtime/completion.ts';
import type { Frame } from '../runtime/frame.ts';
import { meter, outOfFuel } from '../runtime/meter.ts';
import { finishTopLevel, leaveLevel, strayCompletion } from '../runtime/return-options.ts';
import { capture, scheduler, suspend, SUSPENDED, UNWIND, type Continuation } from '../runtime/suspension.ts';
import { destroy, destroyTable } from '../runtime/variables/access.ts';
import { Flag } from '../runtime/variables/variable.ts';
import { dispatch } from './dispatch.ts';
import { invokeFrameWords, Kind } from './engine.ts';
import { codeOf, RESELECT, stackOf, TO_VM } from './executable.ts';
import { tierFor } from './jit/plan.ts';
import type { Machine } from './machine.ts';
import { exceedsLimit } from './nesting.ts';
import { traceCommands, traceFrame, traceStray } from './stack-trace.ts';
import { invokeInTail } from './tail-calls.ts';

/** Runs a new frame. This is one step. */
export function enter(interp: Machine, frame: Frame): Outcome {
  if (!mayStart(interp, frame)) return enterSlowly(interp, frame);
  const outcome = --codeOf(frame).patience > 0 ? dispatch(interp, frame) : startHot(interp, frame);
  if (outcome instanceof Completion || frame.tailCall !== undefined || interp.tracesLocals) {
    return settle(interp, frame, outcome);
  }
  interp.top.frame = frame.parent as Frame;
  return outcome;
}

/** The same for a frame of `Engine.wordsCode`, whose one instruction needs no tier. */
export function enterForWords(interp: Machine, frame: Frame): Outcome {
  if (!mayStart(interp, frame)) return enterSlowly(interp, frame);
  let outcome: Outcome;
  try {
    outcome = invokeFrameWords(interp, frame);
  } catch (thrown) {
    outcome = toCompletion(thrown);
  }
  if (outcome instanceof Completion) return settle(interp, frame, outcome);
  interp.top.frame = frame.parent as Frame;
  return outcome;
}

function mayStart(interp: Machine, frame: Frame): boolean {
  interp.top.frame = frame;
  return --meter.fuel >= 0 && frame.depth <= interp.recursionLimit && frame.depth <= scheduler.unwindDepth;
}

function startHot(interp: Machine, frame: Frame): Outcome {
  return tierFor(codeOf(frame), 0)(interp, frame);
}

function enterSlowly(interp: Machine, frame: Frame): Outcome {
  const begin = (verdict: Result | undefined): Outcome => {
    if (!(verdict instanceof Completion)) return settle(interp, frame, RESELECT);
    interp.top.frame = frame.parent as Frame;
    return verdict;
  };
  interp.renewTop();
  let verdict = meter.fuel < 0 ? attempt(outOfFuel) : undefined;
  if (exceedsLimit(frame, interp.recursionLimit)) return begin(tooDeep());
  if (frame.depth > scheduler.unwindDepth) verdict ??= suspend(UNWIND);
  return verdict === SUSPENDED ? capture({ resume: begin }) : begin(verdict);
}

/** Takes a frame from whatever its tier returned to its end, or to its next suspension. */
export function settle(interp: Machine, frame: Frame, outcome: Outcome): Outcome {
  while (outcome instanceof Completion) {
    if (outcome === SUSPENDED) return capture(new Resumption(interp, frame));
    if (outcome === TO_VM) outcome = dispatch(interp, frame);
    else if (outcome === RESELECT || findHandler(interp, frame, outcome)) outcome = proceed(interp, frame);
    else break;
  }
  interp.top.frame = frame.parent as Frame;
  if (frame.scope === frame) return leaveProcedure(interp, frame, outcome);
  return outcome instanceof Completion ? leaveScript(frame, outcome) : outcome;
}

/** Nothing is left to catch what leaves a main script, so a stray `break` is traced as an error of its command. */
function leaveScript(frame: Frame, ending: Completion): Result {
  const isStray = ending.code !== Code.Error && frame.depth === 1 && codeOf(frame).kind === Kind.TopLevel;
  const result = isStray ? finishTopLevel(ending) : ending;
  if (!(result instanceof Completion)) return result;
  if (isStray) traceStray(frame, result);
  traceFrame(frame, result);
  return result;
}

function proceed(interp: Machine, frame: Frame): Outcome {
  if (frame.namespace.deleted) interp.catchUp(frame.namespace);
  const { shadows } = frame.namespace;
  if (!codeOf(frame).suits(shadows)) frame.code = codeOf(frame).withDetours(shadows);
  return tierFor(codeOf(frame), frame.pc)(interp, frame);
}

class Resumption implements Continuation {
  constructor(
    private readonly interp: Machine,
    private readonly frame: Frame,
  ) {}

  resume(result: Result): Outcome {
    const { interp, frame } = this;
    const delivered = deliver(frame, result);
    const outcome = delivered === RESELECT ? proceed(interp, frame) : delivered;
    // A generator comes back here for each of its values.
    return outcome === SUSPENDED ? capture(this) : settle(interp, frame, outcome);
  }
}

/** Completes the instruction that a frame was waiting in. */
export function deliver(frame: Frame, result: Result): Completion {
  if (result instanceof Completion) return result;
  const { ops, detours, bytecode } = codeOf(frame);
  const { pc } = frame;
  const detour = detours?.get(pc);
  if (ops[pc] === Op.Loop) frame.pc = ops[pc + 1];
  else {
    frame.pc = detour?.endPc ?? nextPc(ops, pc);
    if (detour?.wanted !== false) stackOf(frame)[bytecode.depths[frame.pc] - 1] = result;
  }
  return RESELECT;
}

/** Moves the frame to the innermost `catch` or loop that takes the completion, if there is one. */
function findHandler(interp: Machine, frame: Frame, completion: Completion): boolean {
  const { pc } = frame;
  const { code, uncatchable } = completion;
  const { handlers } = codeOf(frame).bytecode;
  // A detour runs a whole command, with any handlers that begin where it does.
  const end = codeOf(frame).detours?.get(pc)?.endPc ?? pc + 1;
  interp.top.frame = frame;
  for (let at = 0; at < handlers.length && uncatchable === undefined; at++) {
    const handler = handlers[at];
    if (pc < handler.start || end > handler.end) continue;
    const target =
      handler.onAny ??
      (code === Code.Break ? handler.onBreak : code === Code.Continue ? handler.onContinue : undefined);
    if (target === undefined) continue;
    if (handler.onAny !== undefined) {
      traceCommands(frame, completion, handler);
      interp.noteCaught(completion);
      stackOf(frame)[target.depth - 1] = completion;
    }
    frame.pc = target.pc;
    return true;
  }
  traceCommands(frame, completion, undefined);
  return false;
}

function leaveProcedure(interp: Machine, frame: Frame, ending: Result): Outcome {
  let result = ending;
  if (ending instanceof Completion) {
    const stray = ending.code === Code.Break || ending.code === Code.Continue;
    const completion = stray ? strayCompletion(ending, 'TCL', 'RESULT', 'UNEXPECTED') : ending;
    traceFrame(frame, completion);
    result = leaveLevel(completion);
  }
  if (interp.tracesLocals) unsetLocals(interp, frame);
  const words = frame.tailCall;
  if (words === undefined || result instanceof Completion) return result;
  return invokeInTail(interp, words, frame.namespace);
}

function unsetLocals(interp: Machine, frame: Frame): void {
  if (frame.extraLocals) destroyTable(interp, frame.extraLocals);
  codeOf(frame).bytecode.slots.forEach(({ name, local }, slot) => {
    const variable = frame.variables[slot];
    if (local && (variable.flags & Flag.Traced || variable.elements?.traced)) destroy(interp, variable, name);
  });
}
