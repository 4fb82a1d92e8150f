/**
 * How a running script is set aside and picked up again.
 *
 * A Tcl call is an ordinary JavaScript call, which is fast, but all of its state is in a frame on the
 * heap. To stop part-way, a command returns `SUSPENDED`. Every caller on the JavaScript stack then
 * leaves a `Continuation` behind and returns `SUSPENDED` too, until a `Thread` collects them. The
 * thread later resumes them one at a time, innermost first.
 *
 * This one mechanism gives coroutines, waiting on a promise, endless tail calls, and recursion far
 * deeper than the JavaScript stack.
 *
 * So whoever gets an `Outcome` must return it, pass it to `andThen`, or yield it from a routine.
 */

import { Completion, tclError, toCompletion, type Outcome, type Result } from './completion.ts';

export interface Continuation {
  /** Goes on, given the result of what it was waiting for. It may throw a completion. */
  resume(result: Result): Outcome;
  /** Set if it stands for a tail call. A later one directly above it takes its place. */
  readonly isTail?: true;
}

/** Something that a script waits for, in whichever way its host allows. */
export interface Wait {
  /** Under `eval`: holds up the JavaScript thread until the result is there. */
  block(): Result;
  /** Under `evalAsync`: leaves the thread free. When `signal` aborts, the result is no longer wanted. */
  settle(signal: AbortSignal): Promise<Result>;
}

export type Request =
  /** The JavaScript stack is getting deep: carry on from the heap. */
  | { readonly kind: 'unwind' }
  /** The innermost coroutine gives way; `handOver` runs in its caller's place. */
  | { readonly kind: 'yield'; readonly handOver: () => Outcome }
  | { readonly kind: 'wait'; readonly wait: Wait };

export const SUSPENDED = new Completion(-1, '');
export const UNWIND: Request = { kind: 'unwind' };

/** How many Tcl frames may be nested on the JavaScript stack before they move to the heap. */
export const NESTED_FRAMES = 300;

export const scheduler = {
  /** Why the script is being suspended. */
  request: UNWIND as Request,
  /** What has been left behind so far, innermost first. */
  captured: [] as Continuation[],
  /** Whether the outermost thread can wait without blocking. */
  canSuspendToWait: false,
  /** Counts the calls on the stack that cannot be suspended, such as variable traces. */
  barriers: 0,
  /** The frame depth at which the JavaScript stack is to be unwound. */
  unwindDepth: NESTED_FRAMES,
};

export function suspend(request: Request): Completion {
  scheduler.request = request;
  return SUSPENDED;
}

export function cannotYield(): Completion {
  return tclError('cannot yield: C stack busy', 'TCL', 'COROUTINE', 'CANT_YIELD');
}

/** Leaves a continuation behind, for a caller that has just been handed `SUSPENDED`. */
export function capture(continuation: Continuation): Completion {
  scheduler.captured.push(continuation);
  return SUSPENDED;
}

/** Runs `next` when `outcome` has its result, now or later. */
export function andThen(outcome: Outcome, next: (result: Result) => Outcome): Outcome {
  return outcome === SUSPENDED ? capture({ resume: next }) : next(outcome);
}

export function waitFor(wait: Wait): Outcome {
  return scheduler.canSuspendToWait ? suspend({ kind: 'wait', wait }) : wait.block();
}

/** A stack of continuations on the heap: a top-level call, or a coroutine. */
export class Thread {
  readonly stack: Continuation[] = [];

  /** `depth` tells how deep the running frame is, so that each resumption gets a fresh JavaScript stack. */
  constructor(private readonly depth: () => number) {}

  /**
   * Gives `outcome` to the innermost continuation, and so on until none is left. Returns `SUSPENDED`
   * if the script asks for something, in `scheduler.request`, that only the thread's owner can do.
   */
  run(outcome: Outcome): Outcome {
    const { stack } = this;
    const { unwindDepth } = scheduler;
    for (;;) {
      if (outcome === SUSPENDED) {
        this.collect();
        if (scheduler.request !== UNWIND) break;
        outcome = '';
      }
      const next = stack.pop();
      if (next === undefined) break;
      scheduler.unwindDepth = this.depth() + NESTED_FRAMES;
      try {
        outcome = next.resume(outcome);
      } catch (thrown) {
        outcome = toCompletion(thrown);
      }
    }
    scheduler.unwindDepth = unwindDepth;
    return outcome;
  }

  /** Takes over what has been left behind. V8 would not inline a `push` here. */
  private collect(): void {
    const { stack } = this;
    const { captured } = scheduler;
    if (stack.length > 0 && stack[stack.length - 1].isTail && captured.at(-1)?.isTail) stack.pop();
    for (let next = captured.pop(); next !== undefined; next = captured.pop()) stack[stack.length] = next;
  }
}

/**
 * A built-in that runs scripts or waits. It yields each `Outcome` and gets back its `Result`:
 *
 *     const value = unwrap(yield interp.evaluate(script));
 */
export type Routine<Returned = Result> = Generator<Outcome, Returned, Result>;

export function runRoutine(routine: Routine): Outcome {
  return advance(routine, '');
}

function advance(routine: Routine, result: Result): Outcome {
  for (;;) {
    const { done, value } = routine.next(result);
    if (done) return value;
    if (value === SUSPENDED) return capture({ resume: (later) => advance(routine, later) });
    result = value;
  }
}
