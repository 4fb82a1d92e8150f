// Weighing the heap of the test's own process.

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

export function collect() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}

export function heapUsed() {
  collect();
  return process.memoryUsage().heapUsed;
}
