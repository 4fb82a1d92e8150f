/** Until it is first read, a string that was made by adding is a *rope*: a tree of its pieces, many times its own size. */

import { reserve } from '../meter.ts';
import { SHORTEST_SLICE } from './text.ts';
import type { Value } from './value.ts';

/** A longer one may share most of its text with others. */
const LONGEST_FLATTENED = 512;

/** A string is flattened when such a piece takes it past a multiple of the stride, which is a power of two. */
const TINY_PIECE = 4;
const STRIDE = 32;

/** Only written, so that V8 cannot drop the reading. */
const lastRead = { code: 0 };

/** JavaScript cannot tell for sure. */
function mayBeRope(value: Value): value is string {
  return typeof value === 'string' && value.length >= SHORTEST_SLICE && value.length <= LONGEST_FLATTENED;
}

/** `head + piece`, for a string that may be growing a few characters at a time. */
export function addShort(head: string, piece: string): string {
  const text = head + piece;
  if (piece.length <= TINY_PIECE && (head.length ^ text.length) >= STRIDE) flatten(text);
  return text;
}

/** Flattens the short strings among the last `count` values. The last of all stands for the others: most lists have none. */
export function flattenLatest(values: readonly Value[], count: number): void {
  if (!mayBeRope(values[values.length - 1])) return;
  let length = 0;
  for (let at = values.length - count; at < values.length; at++) {
    const value = values[at];
    if (!mayBeRope(value)) continue;
    flatten(value);
    length += value.length;
  }
  reserve(length);
}

export function flatten(text: string): void {
  lastRead.code = text.charCodeAt(0);
}
