/** Starts a thread that can get the attention of a running script by raising a shared flag. */

import { Worker } from 'node:worker_threads';
import { workerFile } from '../build-output.ts';

const LONGEST_START = 5000;

/** Returns the flag, lowered, once the worker has raised it to show that it is ready. */
export function startFlagThread(name: string): Int32Array {
  const flag = new Int32Array(new SharedArrayBuffer(4));
  // A worker that shared the standard streams would make Node switch them to non-blocking.
  new Worker(workerFile(name), { workerData: flag, stdout: true, stderr: true }).unref();
  Atomics.wait(flag, 0, 0, LONGEST_START);
  flag[0] = 0;
  return flag;
}
