/** Running scripts for events, and reporting their errors, which have no caller to go to. */

import { attempt, Code, Completion, type Outcome, type Result } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { errorInfoOf, optionsOf } from '../../runtime/return-options.ts';
import {
  andThen,
  cannotYield,
  capture,
  runRoutine,
  scheduler,
  SUSPENDED,
  Thread,
  type Routine,
} from '../../runtime/suspension.ts';
import { elementsOf } from '../../runtime/values/list.ts';
import type { Value } from '../../runtime/values/value.ts';
import { loopOf } from './loop.ts';

interface BackgroundErrors {
  /** The command prefix of `interp bgerror`. */
  handler: Value;
  /** The message and options of each error that has yet to be reported. */
  readonly pending: Value[][];
}

export const backgroundErrors: StateKey<BackgroundErrors> = {
  create: () => ({ handler: '::tcl::Bgerror', pending: [] }),
  snapshot({ handler }) {
    return () => ({ handler, pending: [] });
  },
};

/** Runs a callback that may wait, but may not yield from a coroutine that happens to be in `vwait`. */
function runCallback(interp: Interpreter, start: () => Outcome): Outcome {
  const first = attempt(start);
  if (first !== SUSPENDED) return first;
  const thread = new Thread(() => interp.frame.depth);
  const resume = (outcome: Outcome): Outcome => {
    while ((outcome = thread.run(outcome)) === SUSPENDED) {
      if (scheduler.request.kind === 'wait') return capture({ resume });
      outcome = cannotYield();
    }
    return outcome;
  };
  return resume(first);
}

/**
 * Runs a script at the global level. If it fails, `onFailure` is told and the error is reported later.
 * Only an error that nothing may catch is passed on.
 */
export function runInBackground(
  interp: Interpreter,
  script: Value,
  onFailure?: (failure: Completion) => void,
): Outcome {
  const outcome = runCallback(interp, () => interp.evaluate(script, interp.globalScope));
  return andThen(outcome, (result: Result) => {
    if (!(result instanceof Completion)) return '';
    if (result.uncatchable) return result;
    onFailure?.(result);
    reportInBackground(interp, result);
    return '';
  });
}

/** Passes an error to the interpreter's handler when the event loop is next idle. */
export function reportInBackground(interp: Interpreter, failure: Completion): void {
  if (interp.deleted) return;
  interp.noteCaught(failure);
  if (interp.state(backgroundErrors).pending.push([failure.value, optionsOf(failure)]) > 1) return;
  loopOf(interp).after('idle', () => runRoutine(reportPending(interp)));
}

function* reportPending(interp: Interpreter): Routine {
  const state = interp.state(backgroundErrors);
  const { pending } = state;
  try {
    for (; pending.length > 0 && !interp.deleted; pending.shift()) {
      const words = [...elementsOf(state.handler), ...pending[0]];
      const result = yield runCallback(interp, () => interp.invokeIn(interp.globalScope, words));
      if (!(result instanceof Completion)) continue;
      if (result.uncatchable) return result;
      if (result.code === Code.Break) break;
      if (result.code !== Code.Error || interp.deleted) continue;
      const complaint = `error in background error handler:\n${errorInfoOf(result)}\n`;
      yield interp.invokeIn(interp.globalScope, ['::tcl::chan::puts', '-nonewline', 'stderr', complaint]);
    }
  } finally {
    pending.length = 0;
  }
  return '';
}
