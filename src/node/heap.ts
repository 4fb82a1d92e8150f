/** Keeping scripts from filling V8's heap, which would abort the process. */

import v8 from 'node:v8';
import vm from 'node:vm';
import { heap } from '../runtime/meter.ts';
import { heapCapacity } from './heap-capacity.ts';

/** V8 gives up once collections leave the heap this full. */
const FULL = 0.8;
/** V8 collects garbage long before it fills this much, unless the heap is nearly full. */
const SUSPECT = 0.85;
/** A script that keeps little never pays for loading `node:v8`. */
const UNWATCHED_BYTES = 16 * 2 ** 20;

/** What the heap held when it was last read, and all that has been announced since. */
let estimate = 0;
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
  if (estimate < UNWATCHED_BYTES && (estimate += bytes) >= UNWATCHED_BYTES) estimate = usedBytes() + bytes;
  if (estimate < UNWATCHED_BYTES) return true;
  if (fits(bytes, SUSPECT)) return true;
  if (bytes > (capacity as number)) return false;
  // Young objects count, since all may move to the old generation at once. Most are garbage that is cheap to find.
  (collect ??= findCollector())({ type: 'minor' });
  if (fits(bytes, SUSPECT)) return true;
  collect();
  return fits(bytes, FULL);
}

export function guardHeap(): void {
  heap.hasRoom = hasRoom;
}
