/** How the I/O thread speaks to the interpreter's. */

import { workerData } from 'node:worker_threads';
import type { Report, ThreadData } from '../messages.ts';

export const { port } = workerData as ThreadData;
const { counter } = workerData as ThreadData;

export function report(message: Report): void {
  port.postMessage(message);
  Atomics.add(counter, 0, 1);
  Atomics.notify(counter, 0);
}

export function errnoOf(thrown: unknown): string {
  const { code = '' } = thrown as NodeJS.ErrnoException;
  return code === '' || code.startsWith('ERR_') ? 'EINVAL' : code;
}
