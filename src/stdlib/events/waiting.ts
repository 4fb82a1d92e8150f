/** Waiting for something outside the script: by blocking under `eval`, and by giving way under `evalAsync`. */

import { attempt, type Outcome, type Result } from '../../runtime/completion.ts';
import type { Host } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { meter, rest } from '../../runtime/meter.ts';
import { scheduler, waitFor } from '../../runtime/suspension.ts';
import { loopOf, rootOf } from './loop.ts';

/** How long a blocked script may go without its limits being checked. */
const SLICE_MS = 10;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** Whether nothing would miss the thread if a system call kept it indefinitely. */
export function mayHoldThread(): boolean {
  return !scheduler.canSuspendToWait && meter.supervisors.length === 0;
}

/**
 * Waits until `isDone`, or until `performance.now()` reaches the deadline. Whatever can make `isDone`
 * true must wake the interpreter's event loop.
 */
export function waitUntil(interp: Interpreter, isDone: () => boolean, deadline = Infinity): Outcome {
  const isOver = (): boolean => isDone() || performance.now() >= deadline;
  if (isOver()) return '';
  return waitFor({
    block() {
      rest();
      do {
        const left = Math.max(deadline - performance.now(), 0);
        pause(rootOf(interp).host, meter.supervisors.length > 0 ? Math.min(left, SLICE_MS) : left);
        rest();
      } while (!isOver());
      return '';
    },
    settle: (signal) => sleep(loopOf(interp).sleepers, isOver, deadline, signal),
  });
}

function pause(host: Host, milliseconds: number): void {
  if (host.idle) return host.idle(milliseconds);
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  } catch {
    // A browser's main thread may not sleep, so there the caller spins.
  }
}

function sleep(
  sleepers: Set<() => void>,
  isOver: () => boolean,
  deadline: number,
  signal: AbortSignal,
): Promise<Result> {
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const check = (): void => {
      clearTimeout(timer);
      const verdict = signal.aborted || attempt(isOver);
      if (verdict === false) {
        // Even without a deadline the timer is needed: it keeps Node from exiting while the script waits.
        timer = setTimeout(check, Math.min(Math.ceil(deadline - performance.now()), LONGEST_TIMEOUT_MS));
        return;
      }
      sleepers.delete(check);
      signal.removeEventListener('abort', check);
      resolve(verdict === true ? '' : verdict);
    };
    sleepers.add(check);
    signal.addEventListener('abort', check);
    check();
  });
}
