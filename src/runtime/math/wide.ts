/**
 * Arithmetic on integers of up to 96 bits, without bigints.
 *
 * Digests and generators written for 64-bit integers keep their state beyond 2^53, and add a few such values before
 * they cut the sum back. An operation on bigints costs several times one on three words.
 *
 * Each function gives `undefined` where it does not apply. Bigints beyond 64 bits stay bigints unless they meet a `Wide`,
 * so a script that works with far larger numbers does not convert back and forth.
 */

import { lowBits, middleBits, SIGNED_START, UNSIGNED_END } from '../values/number.ts';
import type { Value } from '../values/value.ts';
import { Wide } from '../values/wide.ts';

export const WORD = 2 ** 32;
const LARGEST_SAFE_MIDDLE = 2 ** 21;
/** Times this, a word is still exact. */
const LARGEST_FACTOR = 2 ** 21;

/** Each word must be a signed 32-bit integer. */
function fromWords(top: number, middle: number, low: number): Value {
  if (middle < LARGEST_SAFE_MIDDLE && middle >= -LARGEST_SAFE_MIDDLE && top === middle >> 31) {
    const integer = middle * WORD + (low >>> 0);
    if (integer >= -Number.MAX_SAFE_INTEGER) return integer;
  }
  return new Wide(top, middle, low);
}

/** Only the low 32 bits of `middle` and `low` count, and `top` has all the rest. */
function fromSums(top: number, middle: number, low: number): Value | undefined {
  return (top | 0) === top ? fromWords(top | 0, middle | 0, low | 0) : undefined;
}

/** An integer cut to 64 bits, signed. */
export function truncate(integer: Wide | bigint): Value {
  if (typeof integer === 'object') return fromWords(integer.middle >> 31, integer.middle, integer.low);
  const middle = middleBits(integer);
  return fromWords(middle >> 31, middle, lowBits(integer));
}

// An operand of another kind is laid out in one of these, which never become values.
const LEFT = new Wide(0, 0, 0);
const RIGHT = new Wide(0, 0, 0);

/** Each operator tests for a `Wide` itself, which spares the usual case a call. */
function widen(value: Value, spare: Wide, other: Value): Wide | undefined {
  if (typeof value !== 'number') return widenBigInt(value, spare, other);
  spare.low = value | 0;
  spare.middle = Math.floor(value / WORD) | 0;
  spare.top = spare.middle >> 31;
  return spare;
}

function widenBigInt(value: Value, spare: Wide, other: Value): Wide | undefined {
  if (typeof value !== 'bigint') return undefined;
  const isShort = value < UNSIGNED_END && value >= SIGNED_START;
  if (!isShort && (!(other instanceof Wide) || BigInt.asIntN(96, value) !== value)) return undefined;
  spare.low = lowBits(value);
  spare.middle = middleBits(value);
  spare.top = !isShort ? lowBits(value >> 64n) : spare.middle < 0 && value < 0n ? -1 : 0;
  return spare;
}

export function addWide(left: Value, right: Value): Value | undefined {
  const a = left instanceof Wide ? left : widen(left, LEFT, right);
  const b = right instanceof Wide ? right : widen(right, RIGHT, left);
  if (a === undefined || b === undefined) return undefined;
  const low = (a.low >>> 0) + (b.low >>> 0);
  const middle = (a.middle >>> 0) + (b.middle >>> 0) + +(low >= WORD);
  return fromSums(a.top + b.top + +(middle >= WORD), middle, low);
}

export function subtractWide(left: Value, right: Value): Value | undefined {
  const a = left instanceof Wide ? left : widen(left, LEFT, right);
  const b = right instanceof Wide ? right : widen(right, RIGHT, left);
  if (a === undefined || b === undefined) return undefined;
  const low = (a.low >>> 0) - (b.low >>> 0);
  const middle = (a.middle >>> 0) - (b.middle >>> 0) - +(low < 0);
  return fromSums(a.top - b.top - +(middle < 0), middle, low);
}

/** Less than 0 if `left` is less, and more if it is greater. */
export function compareWide(left: Value, right: Value): number | undefined {
  const a = left instanceof Wide ? left : widen(left, LEFT, right);
  const b = right instanceof Wide ? right : widen(right, RIGHT, left);
  return a && b && (a.top - b.top || (a.middle >>> 0) - (b.middle >>> 0) || (a.low >>> 0) - (b.low >>> 0));
}

export function multiplyWide(value: Value, factor: Value): Value | undefined {
  if (typeof factor !== 'number' || Math.abs(factor) > LARGEST_FACTOR) return undefined;
  const a = value instanceof Wide ? value : widen(value, LEFT, factor);
  if (a === undefined) return undefined;
  const low = (a.low >>> 0) * factor;
  const middle = (a.middle >>> 0) * factor + Math.floor(low / WORD);
  return fromSums(a.top * factor + Math.floor(middle / WORD), middle, low);
}

/** The remainder, with the sign of the divisor. Beyond 32 bits `%` is a slow library call, and dividing is exact. */
export function reduce(dividend: number, divisor: number): number {
  return dividend - Math.floor(dividend / divisor) * divisor;
}

export function moduloWide(value: Value, divisor: Value): Value | undefined {
  if (!(value instanceof Wide) || typeof divisor !== 'number' || divisor <= 0 || divisor > LARGEST_FACTOR)
    return undefined;
  const upper = reduce(reduce(value.top, divisor) * WORD + (value.middle >>> 0), divisor);
  return reduce(upper * WORD + (value.low >>> 0), divisor) | 0;
}

export function andWide(left: Value, right: Value): Value | undefined {
  const a = left instanceof Wide ? left : widen(left, LEFT, right);
  const b = right instanceof Wide ? right : widen(right, RIGHT, left);
  return a && b && fromWords(a.top & b.top, a.middle & b.middle, a.low & b.low);
}

export function orWide(left: Value, right: Value): Value | undefined {
  const a = left instanceof Wide ? left : widen(left, LEFT, right);
  const b = right instanceof Wide ? right : widen(right, RIGHT, left);
  return a && b && fromWords(a.top | b.top, a.middle | b.middle, a.low | b.low);
}

export function xorWide(left: Value, right: Value): Value | undefined {
  const a = left instanceof Wide ? left : widen(left, LEFT, right);
  const b = right instanceof Wide ? right : widen(right, RIGHT, left);
  return a && b && fromWords(a.top ^ b.top, a.middle ^ b.middle, a.low ^ b.low);
}

export function complementWide(value: Value): Value | undefined {
  return value instanceof Wide ? fromWords(~value.top, ~value.middle, ~value.low) : undefined;
}

/** The word that starts `count` bits, from 0 to 31, into `lower`. JavaScript cannot shift by 32 at once. */
function straddle(upper: number, lower: number, count: number): number {
  return ((upper << 1) << (31 - count)) | (lower >>> count);
}

export function shiftLeftWide(value: Value, count: Value): Value | undefined {
  const a = value instanceof Wide ? value : widen(value, LEFT, count);
  if (a === undefined || typeof count !== 'number' || count < 1 || count > 64) return undefined;
  const { top, middle, low } = a;
  const back = -count & 31;
  const highest = straddle(top, middle, back);
  if (count <= 32) {
    if (top >> back !== highest >> 31) return undefined;
    return fromWords(highest, straddle(middle, low, back), straddle(low, 0, back));
  }
  const next = straddle(middle, low, back);
  return highest === next >> 31 && top === highest ? fromWords(next, straddle(low, 0, back), 0) : undefined;
}

export function shiftRightWide(value: Value, count: Value): Value | undefined {
  if (!(value instanceof Wide) || typeof count !== 'number' || count < 0 || count > 63) return undefined;
  const { top, middle, low } = value;
  const bits = count & 31;
  return count < 32
    ? fromWords(top >> bits, straddle(top, middle, bits), straddle(middle, low, bits))
    : fromWords(top >> 31, top >> bits, straddle(top, middle, bits));
}
