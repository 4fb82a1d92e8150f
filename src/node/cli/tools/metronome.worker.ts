/** Raises the profiler's flag at a steady rate, from a thread of its own because the script never yields. */

import { workerData } from 'node:worker_threads';

const MILLISECONDS_PER_SAMPLE = 0.5;

const flag = workerData as Int32Array;
const neverChanges = new Int32Array(new SharedArrayBuffer(4));
for (;;) {
  Atomics.store(flag, 0, 1);
  Atomics.notify(flag, 0);
  Atomics.wait(neverChanges, 0, 0, MILLISECONDS_PER_SAMPLE);
}
