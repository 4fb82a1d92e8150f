/** Keeping scripts from filling V8's heap, which would abort the process. */

import v8 from 'node:v8';
import vm from 'node:vm';
import { emptyCaches } from '../runtime/generations.ts';
import { heap } from '../runtime/meter.ts';
import { hasDefaultHeap, heapCapacity, MB } from './heap-capacity.ts';

/** V8 gives up once collections leave the heap this full. */
const FULL = 0.8;
/** V8 collects garbage long before it fills this much, unless the heap is nearly full. */
const SUSPECT = 0.85;
/** A script that keeps less than this never pays the 10 ms for loading `node:v8`. */
const FITS_ANY_HEAP = 16 * MB;
/** Left to itself, V8 allows a 64-bit process at least 256 MB. */
const FITS_DEFAULT_HEAP = 100 * MB;
/** Until then the heap is read at the latest when so much more has been announced. */
const BYTES_PER_READING = 8 * MB;

let unwatchedBytes = FITS_ANY_HEAP;
/** What may yet be announced before the heap is read. Once a reading leaves nothing, it is watched for good. */
let allowance = BYTES_PER_READING;
let capacity: number | undefined;
let collect: NodeJS.GCFunction | undefined;

/** Node also opens a file to answer, which can fail. */
function usedBytes(): number {
  try {
    return process.memoryUsage().heapUsed;
  } catch {
    return Infinity;
  }
}

/** Node offers the collector only to a context that is made while the flag is set. */
function findCollector(): NodeJS.GCFunction {
  if (globalThis.gc !== undefined) return globalThis.gc;
  v8.setFlagsFromString('--expose-gc');
  const found = vm.runInNewContext('gc') as NodeJS.GCFunction;
  v8.setFlagsFromString('--no-expose-gc');
  return found;
}

function fits(bytes: number, share: number): boolean {
  return v8.getHeapStatistics().used_heap_size + bytes < share * (capacity ??= heapCapacity());
}

function hasRoom(bytes: number): boolean {
  if (allowance > 0 && (allowance -= bytes) <= 0)
    allowance = Math.min(unwatchedBytes - usedBytes() - bytes, BYTES_PER_READING);
  if (allowance > 0 || fits(bytes, SUSPECT)) return true;
  if (bytes > (capacity as number)) return false;
  // Young objects count, since all may move to the old generation at once. Most are garbage that is cheap to find.
  (collect ??= findCollector())({ type: 'minor' });
  if (fits(bytes, SUSPECT)) return true;
  collect();
  if (fits(bytes, FULL)) return true;
  emptyCaches();
  collect();
  return fits(bytes, FULL);
}

/** The library may be in a worker, whose heap can be of any size. */
export function guardHeap({ ownsProcess = false } = {}): void {
  if (ownsProcess && hasDefaultHeap()) unwatchedBytes = FITS_DEFAULT_HEAP;
  heap.hasRoom = hasRoom;
  heap.usedBytes = usedBytes;
}
