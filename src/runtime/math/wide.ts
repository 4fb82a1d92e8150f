/**
 * Arithmetic on integers of up to 83 bits, without bigints.
 *
 * Digests and generators written for 64-bit integers keep their state beyond 2^53, and add a few such values before
 * they cut the sum back. An operation on bigints costs several times one on two halves.
 *
 * Each function gives `undefined` where it does not apply. Bigints stay bigints unless they meet a `Wide`, so a script
 * that works with far larger numbers does not convert back and forth.
 */

import { highBits, lowBits } from '../values/number.ts';
import type { Value } from '../values/value.ts';
import { Wide } from '../values/wide.ts';

export const WORD = 2 ** 32;
const LARGEST_HIGH = 2 ** 51;
const LARGEST_SAFE_HIGH = 2 ** 21;
/** Times this, a low half is still exact. */
const LARGEST_FACTOR = 2 ** 21;

export const POWERS_OF_TWO = Float64Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);

/** Only the low 32 bits of `low` count. */
export function fromHalves(high: number, low: number): Value | undefined {
  if (high < LARGEST_SAFE_HIGH && high >= -LARGEST_SAFE_HIGH) {
    const integer = high * WORD + (low >>> 0);
    if (integer >= -Number.MAX_SAFE_INTEGER) return integer;
  }
  return Math.abs(high) <= LARGEST_HIGH ? new Wide(high, low | 0) : undefined;
}

/** NaN, which spoils any result, for what is not a `number` or a `Wide`. */
function highOf(value: Value): number {
  if (typeof value === 'number') return Math.floor(value / WORD);
  return typeof value === 'object' && value instanceof Wide ? value.high : NaN;
}

/** The same, but a bigint counts too if the other operand is a `Wide`. */
function highBeside(value: Value, other: Value): number {
  return typeof value === 'bigint' && other instanceof Wide ? highBits(value) : highOf(value);
}

/** Call only once the high half has proved good. */
function lowOf(value: Value): number {
  return typeof value === 'object' ? (value as Wide).low >>> 0 : lowBits(value as number | bigint) >>> 0;
}

export function addWide(left: Value, right: Value): Value | undefined {
  const high = highBeside(left, right) + highBeside(right, left);
  if (high !== high) return undefined;
  const low = lowOf(left) + lowOf(right);
  return fromHalves(low >= WORD ? high + 1 : high, low);
}

export function subtractWide(left: Value, right: Value): Value | undefined {
  const high = highBeside(left, right) - highBeside(right, left);
  if (high !== high) return undefined;
  const low = lowOf(left) - lowOf(right);
  return fromHalves(low < 0 ? high - 1 : high, low);
}

export function multiplyWide(value: Value, factor: Value): Value | undefined {
  if (typeof factor !== 'number' || Math.abs(factor) > LARGEST_FACTOR) return undefined;
  const high = highOf(value) * factor;
  if (!(Math.abs(high) <= LARGEST_HIGH)) return undefined;
  const low = lowOf(value) * factor;
  return fromHalves(high + Math.floor(low / WORD), low);
}

/** The remainder by a positive divisor. Beyond 32 bits `%` is a slow library call, and dividing is exact. */
export function reduce(dividend: number, divisor: number): number {
  return dividend - Math.floor(dividend / divisor) * divisor;
}

export function moduloWide(value: Value, divisor: Value): Value | undefined {
  if (!(value instanceof Wide) || typeof divisor !== 'number' || divisor <= 0 || divisor > LARGEST_FACTOR)
    return undefined;
  return reduce(reduce(value.high, divisor) * WORD + (value.low >>> 0), divisor) | 0;
}

export const enum Logic {
  And,
  Or,
  Xor,
}

function combineWords(logic: Logic, left: number, right: number): number {
  return logic === Logic.And ? left & right : logic === Logic.Or ? left | right : left ^ right;
}

export function combineWide(logic: Logic, left: Value, right: Value): Value | undefined {
  const a = highBeside(left, right);
  const b = highBeside(right, left);
  if (a !== a || b !== b) return undefined;
  const top = combineWords(logic, Math.floor(a / WORD), Math.floor(b / WORD));
  return fromHalves(
    top * WORD + (combineWords(logic, a, b) >>> 0),
    combineWords(logic, lowOf(left), lowOf(right)),
  );
}

export function complementWide(value: Value): Value | undefined {
  return value instanceof Wide ? fromHalves(-1 - value.high, ~value.low) : undefined;
}

export function shiftLeftWide(value: Value, count: Value): Value | undefined {
  if (typeof count !== 'number' || count < 0 || count > 63) return undefined;
  const high = highOf(value) * POWERS_OF_TWO[count];
  if (!(Math.abs(high) <= LARGEST_HIGH)) return undefined;
  const low = lowOf(value) * POWERS_OF_TWO[count];
  return fromHalves(high + Math.floor(low / WORD), low);
}

export function shiftRightWide(value: Value, count: Value): Value | undefined {
  if (!(value instanceof Wide) || typeof count !== 'number' || count < 0 || count > 63) return undefined;
  if (count >= 32) return Math.floor(value.high / POWERS_OF_TWO[count - 32]);
  const low = count === 0 ? value.low : (value.high << (32 - count)) | (value.low >>> count);
  return fromHalves(Math.floor(value.high / POWERS_OF_TWO[count]), low);
}
