/** Running a command in place of one that has ended, as `tailcall`, `yieldto` and `coroutine` do. */

import { Code, Completion, toCompletion, type Outcome, type Result } from '../runtime/completion.ts';
import type { Interpreter } from '../runtime/interpreter.ts';
import type { Namespace } from '../runtime/namespace.ts';
import { capture, scheduler, suspend, SUSPENDED, UNWIND, type Continuation } from '../runtime/suspension.ts';
import { toText, type Value } from '../runtime/values/value.ts';
import { wordsAfter } from '../runtime/values/words.ts';
import { traceWords } from './stack-trace.ts';

const MOST_NESTED = 64;
let nested = 0;

/** Of a chain of tail calls a stack trace shows only the last, so this remembers each trace as that left it. */
const traces = new WeakMap<Completion, string | undefined>();

/** The library's own helpers, such as the one behind `unknown`, stay out of stack traces. */
function isInternal(words: readonly Value[]): boolean {
  return /^::tcl::[A-Z]/.test(toText(words[0]));
}

class TailCall implements Continuation {
  readonly isTail = true;

  constructor(
    private readonly interp: Interpreter,
    private readonly words: readonly Value[],
  ) {}

  resume(result: Result): Result {
    if (!(result instanceof Completion) || result.code !== Code.Error) return result;
    if (traces.has(result) && traces.get(result) === result.errorInfo) return result;
    traceWords(this.interp.frame, result, this.words);
    traces.set(result, result.errorInfo);
    return result;
  }
}

function call(interp: Interpreter, words: readonly Value[], namespace: Namespace): Outcome {
  let outcome: Outcome;
  try {
    outcome = interp.invoke(words[0], wordsAfter(words, 1), namespace);
  } catch (thrown) {
    outcome = toCompletion(thrown);
  }
  if (!(outcome instanceof Completion) || isInternal(words)) return outcome;
  if (outcome !== SUSPENDED) return new TailCall(interp, words).resume(outcome);
  return scheduler.captured.at(-1)?.isTail ? outcome : capture(new TailCall(interp, words));
}

/** Now and then this unwinds the JavaScript stack first, so that a chain can be endless. */
export function invokeInTail(interp: Interpreter, words: readonly Value[], namespace: Namespace): Outcome {
  if (++nested < MOST_NESTED) return call(interp, words, namespace);
  // Unwinding forgets the calls before this one, and a stack trace would show the one before an internal call.
  if (nested < 2 * MOST_NESTED && isInternal(words)) return call(interp, words, namespace);
  nested = 0;
  return callAfterUnwinding(interp, words, namespace);
}

function callAfterUnwinding(interp: Interpreter, words: readonly Value[], namespace: Namespace): Outcome {
  capture({ isTail: true, resume: () => call(interp, words, namespace) });
  return suspend(UNWIND);
}
