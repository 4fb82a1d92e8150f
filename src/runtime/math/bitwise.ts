/** The bit operators of `expr`, on integers of any size. */

import { tclError } from '../completion.ts';
import { reserveInteger } from '../meter.ts';
import { fromBigInt, integerOf, lowBits, toBigInt, type Integer } from '../values/number.ts';
import { TclText } from '../values/text.ts';
import type { Value } from '../values/value.ts';
import { Wide } from '../values/wide.ts';
import { accounted, add, bigIntOf, integerOperand, multiply, sizeInBits } from './arithmetic.ts';
import { andWide, complementWide, orWide, shiftLeftWide, shiftRightWide, WORD, xorWide } from './wide.ts';

const POWERS_OF_TWO = Float64Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);

/** Like `integerOperand`, but a `Wide` stays as it is. */
function operandOf(value: Value, operator: string): Integer | Wide {
  if (typeof value === 'number' || value instanceof Wide) return value;
  // Tables of constants are written in hexadecimal.
  return value instanceof TclText && typeof value.form === 'number'
    ? value.form
    : integerOperand(value, operator);
}

function isWord(operand: Value): operand is number {
  return typeof operand === 'number' && operand >>> 0 === operand;
}

/** All but the low 32 bits of a safe integer. */
function high(integer: number): number {
  return Math.floor(integer / WORD);
}

/** Just one pair of such halves makes no safe integer. */
function joined(upper: number, lower: number): Value {
  if (upper === lower >> 31) return lower;
  const integer = upper * WORD + (lower >>> 0);
  return integer < -Number.MAX_SAFE_INTEGER ? BigInt(integer) : integer;
}

export function bitAnd(left: Value, right: Value): Value {
  const a = operandOf(left, '&');
  const b = operandOf(right, '&');
  if (isWord(b)) return ((low(a) as number) & b) >>> 0;
  if (typeof a === 'number' && typeof b === 'number') return joined(high(a) & high(b), a & b);
  return andWide(a, b) ?? accounted(bigIntOf(a) & bigIntOf(b));
}

export function bitOr(left: Value, right: Value): Value {
  const a = operandOf(left, '|');
  const b = operandOf(right, '|');
  if (typeof a === 'number' && typeof b === 'number') return joined(high(a) | high(b), a | b);
  return orWide(a, b) ?? accounted(bigIntOf(a) | bigIntOf(b));
}

export function bitXor(left: Value, right: Value): Value {
  const a = operandOf(left, '^');
  const b = operandOf(right, '^');
  if (typeof a === 'number' && typeof b === 'number') return joined(high(a) ^ high(b), a ^ b);
  return xorWide(a, b) ?? accounted(bigIntOf(a) ^ bigIntOf(b));
}

export function bitNot(value: Value): Value {
  const a = operandOf(value, '~');
  if (typeof a === 'number' && a < Number.MAX_SAFE_INTEGER) return -1 - a;
  return complementWide(a) ?? accounted(~bigIntOf(a));
}

function shiftCount(value: Value, operator: string): Integer {
  const count = typeof value === 'number' ? value : integerOperand(value, operator);
  if (count < 0) throw tclError('negative shift argument');
  return count;
}

export function shiftLeft(left: Value, right: Value): Value {
  const a = operandOf(left, '<<');
  const count = shiftCount(right, '<<');
  if (a === 0) return 0;
  if (typeof a === 'number' && count < 53) {
    const shifted = a * POWERS_OF_TWO[count as number];
    if (Math.abs(shifted) <= Number.MAX_SAFE_INTEGER) return shifted;
  }
  return shiftLeftWide(a, count) ?? shiftBigIntLeft(bigIntOf(a), count);
}

function shiftBigIntLeft(integer: bigint, count: Integer): Integer {
  if (count > 0x7fffffff) throw tclError('integer value too large to represent');
  reserveInteger(sizeInBits(integer) / 2 + Number(count));
  return fromBigInt(integer << toBigInt(count));
}

export function shiftRight(left: Value, right: Value): Value {
  const a = operandOf(left, '>>');
  const count = shiftCount(right, '>>');
  if (typeof a === 'number') return Math.floor(a / POWERS_OF_TWO[count > 63 ? 63 : (count as number)]);
  return (
    shiftRightWide(a, count) ?? accounted(bigIntOf(a) >> toBigInt(count > 0x7fffffff ? 0x7fffffff : count))
  );
}

// Hashes and checksums mask a product that would need a bigint: `($hash * 16777619) & 0xffffffff`.
// Under such a mask the compiler picks these versions, which promise only the low 32 bits.

/** The low bits of an operand, unless it is no integer: then the full operator knows what to do. */
function low(value: Value): number | undefined {
  if (typeof value === 'number') return value | 0;
  if (value instanceof Wide) return value.low;
  const integer = integerOf(value);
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
