/**
 * Freeing long texts of which a script has kept only short pieces.
 *
 * A line, field or capture points into the text that it was cut from, which makes cutting cheap. But a script that keeps
 * one line in a thousand would hold all that it has read. So once in a while the interpreter is weighed, and if it is
 * much lighter than the heap, its short strings get storage of their own.
 */

import type { Interpreter } from '../runtime/interpreter.ts';
import { heap, TOLERATED_WASTE } from '../runtime/meter.ts';
import { exceeds, footprint } from './footprint.ts';

/** Copying what is kept is worth it if that may free this many times as much. */
const WORTHWHILE = 4;
/** A longer string is likely to be whole. */
const LONGEST_PIECE = 2 ** 18;
/** A walk may look at one object for so many bytes allocated, which keeps its share of the time small. */
const BYTES_PER_OBJECT = 2048;

/** Serves as `heap.loosen`. */
export function loosenPieces(interp: Interpreter): number {
  const suspect = Math.min(heap.announced, heap.usedBytes());
  if (suspect < TOLERATED_WASTE) return TOLERATED_WASTE / 4;
  const most = { bytes: suspect / WORTHWHILE, objects: suspect / BYTES_PER_OBJECT };
  const weight = footprint(interp, undefined, { most, copiesUntil: 0 });
  if (exceeds(weight, most) || !heap.hasRoom(weight.bytes)) return suspect / 2;
  heap.announced = 0;
  return BYTES_PER_OBJECT * footprint(interp, undefined, { longestDetached: LONGEST_PIECE }).objects;
}
