/** Keeping scripts from filling V8's heap, which would abort the process. */

import v8 from 'node:v8';
import vm from 'node:vm';
import { heap } from '../runtime/meter.ts';

const MB = 2 ** 20;
/** V8 counts this in its limit, but cannot keep anything there. */
const YOUNG_GENERATION = 48 * MB;
/** V8 gives up once collections leave the heap this full. */
const FULL = 0.8;
/** V8 collects garbage long before it fills this much, unless the heap is nearly full. */
const SUSPECT = 0.85;
/** A script that keeps little never pays for loading `node:v8`. */
const UNWATCHED_BYTES = 16 * MB;

/** What the heap held when it was last read, and all that has been announced since. */
let estimate = 0;
let collect: (() => void) | undefined;

/** Node also opens a file to answer, which can fail. */
function usedBytes(): number {
  try {
    return process.memoryUsage().heapUsed;
  } catch {
    return Infinity;
  }
}

function lastingBytes(): number {
  const spaces = v8.getHeapSpaceStatistics().filter(({ space_name }) => space_name !== 'new_space');
  return spaces.reduce((sum, space) => sum + space.space_used_size, 0);
}

/** Node offers the collector only to a context that is made while the flag is set. */
function findCollector(): () => void {
  if (globalThis.gc !== undefined) return globalThis.gc;
  v8.setFlagsFromString('--expose-gc');
  const found = vm.runInNewContext('gc') as () => void;
  v8.setFlagsFromString('--no-expose-gc');
  return found;
}

function hasRoom(bytes: number): boolean {
  if (estimate < UNWATCHED_BYTES && (estimate += bytes) >= UNWATCHED_BYTES) estimate = usedBytes() + bytes;
  if (estimate < UNWATCHED_BYTES) return true;
  const { used_heap_size, heap_size_limit } = v8.getHeapStatistics();
  const capacity = Math.max(heap_size_limit - YOUNG_GENERATION, heap_size_limit / 4);
  if (used_heap_size + bytes < SUSPECT * capacity || lastingBytes() + bytes < SUSPECT * capacity) return true;
  if (bytes > capacity) return false;
  (collect ??= findCollector())();
  return lastingBytes() + bytes < FULL * capacity;
}

export function guardHeap(): void {
  heap.hasRoom = hasRoom;
}
