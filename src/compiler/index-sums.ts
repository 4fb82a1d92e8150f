/** Recognising words such as `$i+1` and `$i-$n`, which need not be spelled to serve as indices. */

import { indexDifference, indexSum } from '../runtime/values/position.ts';
import type { Value } from '../runtime/values/value.ts';
import type { Part } from './parser.ts';

interface Sum {
  /** The word's first part is the left term. */
  readonly right: Part;
  readonly join: (left: Value, right: Value) => Value;
}

export function sumParts(parts: readonly Part[]): Sum | undefined {
  const rest = parts.length === 2 || parts.length === 3 ? parts[1] : undefined;
  if (typeof rest !== 'string' || (rest[0] !== '+' && rest[0] !== '-')) return undefined;
  const join = rest[0] === '+' ? indexSum : indexDifference;
  if (parts.length === 3) return rest.length === 1 ? { right: parts[2], join } : undefined;
  return /^.\d{1,8}$/.test(rest) ? { right: rest.slice(1), join } : undefined;
}
