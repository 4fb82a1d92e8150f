/** Until it is first read, a string that was made by adding is a *rope*: a tree of its pieces, many times its own size. */

import { SHORTEST_SLICE } from './text.ts';
import type { Value } from './value.ts';

/** A longer one may share most of its text with others. */
const LONGEST_FLATTENED = 512;

/** Only written, so that V8 cannot drop the reading. */
const lastRead = { code: 0 };

/** JavaScript cannot tell for sure. */
export function mayBeRope(value: Value): value is string {
  return typeof value === 'string' && value.length >= SHORTEST_SLICE && value.length <= LONGEST_FLATTENED;
}

export function flattenRopes(values: readonly Value[], from: number): void {
  for (let at = from; at < values.length; at++) {
    const value = values[at];
    if (mayBeRope(value)) lastRead.code = value.charCodeAt(0);
  }
}
