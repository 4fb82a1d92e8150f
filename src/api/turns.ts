/** Taking turns: with the event loop, and with other calls on the same interpreter. */

const waiting: (() => void)[] = [];

/**
 * Resolves once the event loop has had a turn. Only one script goes on per turn, so the loop's delay
 * does not grow with the number of busy scripts.
 */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (waiting.push(resolve) === 1) soon(wakeOne);
  });
}

function wakeOne(): void {
  waiting.shift()?.();
  if (waiting.length > 0) soon(wakeOne);
}

function soon(task: () => void): void {
  const { setImmediate } = globalThis as { setImmediate?: (task: () => void) => unknown };
  if (setImmediate !== undefined) return void setImmediate(task);
  // Browsers delay nested timers by 4 ms, but not messages.
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => {
    port1.close();
    task();
  });
  port1.start();
  port2.postMessage(undefined);
}

/** Runs jobs one at a time, in order. */
export class Queue {
  /** Resolves when the jobs added so far have ended; undefined while there are none. */
  drained: Promise<void> | undefined = undefined;

  /** Starts `job` at once if the queue is empty. A job whose `signal` aborts before its turn never starts. */
  async add<Returned>(job: () => Promise<Returned>, signal: AbortSignal | undefined): Promise<Returned> {
    signal?.throwIfAborted();
    const earlier = this.drained;
    let release!: () => void;
    const ended = (this.drained = new Promise<void>((resolve) => (release = resolve)));
    const end = (): void => {
      if (this.drained === ended) this.drained = undefined;
      release();
    };
    if (earlier !== undefined) {
      await (signal === undefined ? earlier : untilAborted(earlier, signal));
      if (signal?.aborted) void earlier.then(end);
      signal?.throwIfAborted();
    }
    try {
      return await job();
    } finally {
      end();
    }
  }
}

function untilAborted(promise: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      signal.removeEventListener('abort', done);
      resolve();
    };
    signal.addEventListener('abort', done);
    void promise.then(done);
  });
}
