/**
 * Raises a flag on each Ctrl-C. Node delivers signals only to an idle main thread, which a running script
 * never is; but any thread may ask for a script of its own to be broken off by SIGINT. So this one sleeps in such a script.
 */

import { runInNewContext } from 'node:vm';
import { workerData } from 'node:worker_threads';

const flag = workerData as Int32Array;
const neverChanges = new Int32Array(new SharedArrayBuffer(4));

function untilInterrupted(action: () => void): void {
  try {
    runInNewContext('action()', { action }, { breakOnSigint: true });
  } catch {
    Atomics.store(flag, 0, 1);
  }
}

function watch(): void {
  for (;;) untilInterrupted(() => Atomics.wait(neverChanges, 0, 0));
}

// The outer watch catches a signal that comes between two inner ones, which would end the process.
untilInterrupted(() => {
  Atomics.store(flag, 0, 1);
  Atomics.notify(flag, 0);
  watch();
});
for (;;) untilInterrupted(watch);
