/** The bit operators of `expr`, on integers of any size. */

import { tclError } from '../completion.ts';
import { reserveInteger } from '../meter.ts';
import { fromBigInt, integerOf, lowBits, toBigInt, type Integer } from '../values/number.ts';
import type { Value } from '../values/value.ts';
import { add, integerOperand, multiply, sizeInBits } from './arithmetic.ts';

const WORD = 2 ** 32;
const POWERS_OF_TWO = Float64Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);

/** JavaScript's operators see 32 bits, so a safe integer is handled as two halves. */
function high(integer: number): number {
  return Math.floor(integer / WORD);
}

function fromHalves(upper: number, lower: number): Integer {
  const integer = upper * WORD + (lower >>> 0);
  return integer < -Number.MAX_SAFE_INTEGER ? BigInt(integer) : integer;
}

export function bitAnd(left: Value, right: Value): Integer {
  const a = typeof left === 'number' ? left : integerOperand(left, '&');
  const b = typeof right === 'number' ? right : integerOperand(right, '&');
  if (typeof a !== 'number' && typeof b === 'number' && b >>> 0 === b) return (lowBits(a) & b) >>> 0;
  if (typeof a !== 'number' || typeof b !== 'number') return fromBigInt(toBigInt(a) & toBigInt(b));
  return b >>> 0 === b || a >>> 0 === a ? (a & b) >>> 0 : fromHalves(high(a) & high(b), a & b);
}

export function bitOr(left: Value, right: Value): Integer {
  const a = typeof left === 'number' ? left : integerOperand(left, '|');
  const b = typeof right === 'number' ? right : integerOperand(right, '|');
  if (typeof a !== 'number' || typeof b !== 'number') return fromBigInt(toBigInt(a) | toBigInt(b));
  return a >>> 0 === a && b >>> 0 === b ? (a | b) >>> 0 : fromHalves(high(a) | high(b), a | b);
}

export function bitXor(left: Value, right: Value): Integer {
  const a = typeof left === 'number' ? left : integerOperand(left, '^');
  const b = typeof right === 'number' ? right : integerOperand(right, '^');
  if (typeof a !== 'number' || typeof b !== 'number') return fromBigInt(toBigInt(a) ^ toBigInt(b));
  return a >>> 0 === a && b >>> 0 === b ? (a ^ b) >>> 0 : fromHalves(high(a) ^ high(b), a ^ b);
}

export function bitNot(value: Value): Integer {
  const integer = typeof value === 'number' ? value : integerOperand(value, '~');
  return typeof integer === 'number' && integer < Number.MAX_SAFE_INTEGER
    ? -1 - integer
    : fromBigInt(~toBigInt(integer));
}

function shiftCount(value: Value, operator: string): Integer {
  const count = typeof value === 'number' ? value : integerOperand(value, operator);
  if (count < 0) throw tclError('negative shift argument');
  return count;
}

export function shiftLeft(left: Value, right: Value): Integer {
  const integer = typeof left === 'number' ? left : integerOperand(left, '<<');
  const count = shiftCount(right, '<<');
  if (integer === 0) return 0;
  if (typeof integer === 'number' && count < 53) {
    const shifted = integer * POWERS_OF_TWO[count as number];
    if (Math.abs(shifted) <= Number.MAX_SAFE_INTEGER) return shifted;
  }
  if (count > 0x7fffffff) throw tclError('integer value too large to represent');
  if (count > 64 || typeof integer === 'bigint') reserveInteger(sizeInBits(integer) / 2 + Number(count));
  return fromBigInt(toBigInt(integer) << toBigInt(count));
}

export function shiftRight(left: Value, right: Value): Integer {
  const integer = typeof left === 'number' ? left : integerOperand(left, '>>');
  const count = shiftCount(right, '>>');
  if (typeof integer === 'bigint')
    return fromBigInt(integer >> toBigInt(count > 0x7fffffff ? 0x7fffffff : count));
  return Math.floor(integer / POWERS_OF_TWO[count > 63 ? 63 : (count as number)]);
}

// Hashes and checksums mask a product that would need a bigint: `($hash * 16777619) & 0xffffffff`.
// Under such a mask the compiler picks these versions, which promise only the low 32 bits.

/** The low bits of an operand, unless it is no integer: then the full operator knows what to do. */
function low(value: Value): number | undefined {
  const integer = typeof value === 'number' ? value : integerOf(value);
  return integer === undefined ? undefined : lowBits(integer);
}

export function addLow(left: Value, right: Value): Value {
  const a = low(left);
  const b = low(right);
  return a === undefined || b === undefined ? add(left, right) : (a + b) | 0;
}

export function multiplyLow(left: Value, right: Value): Value {
  const a = low(left);
  const b = low(right);
  return a === undefined || b === undefined ? multiply(left, right) : Math.imul(a, b);
}

export function shiftLeftLow(left: Value, right: Value): Value {
  const a = low(left);
  return a !== undefined && typeof right === 'number' && right >= 0 && right < 32
    ? a << right
    : shiftLeft(left, right);
}

/** The count is from 0 to 31, and of the result only as many bits count as the low 32 can supply. */
export function shiftRightLow(left: Value, right: Value): Value {
  const a = low(left);
  return a === undefined ? shiftRight(left, right) : a >> (right as number);
}

export function bitNotLow(value: Value): Value {
  const a = low(value);
  return a === undefined ? bitNot(value) : ~a;
}

export function bitAndLow(left: Value, right: Value): Value {
  const a = low(left);
  const b = low(right);
  return a === undefined || b === undefined ? bitAnd(left, right) : a & b;
}

export function bitOrLow(left: Value, right: Value): Value {
  const a = low(left);
  const b = low(right);
  return a === undefined || b === undefined ? bitOr(left, right) : a | b;
}

export function bitXorLow(left: Value, right: Value): Value {
  const a = low(left);
  const b = low(right);
  return a === undefined || b === undefined ? bitXor(left, right) : a ^ b;
}
