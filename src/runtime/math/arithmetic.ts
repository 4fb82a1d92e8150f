/** The arithmetic operators of `expr`. Each tries safe integers first, then doubles or wide integers, then bigints. */

import { tclError, type Completion } from '../completion.ts';
import { reserveInteger, spend } from '../meter.ts';
import { TclDouble } from '../values/double.ts';
import {
  booleanOf,
  fromBigInt,
  integerOf,
  looksLikeBadOctal,
  narrowed,
  numericOf,
  numericToDouble,
  toBigInt,
  UNSIGNED_END,
  type Integer,
  type Numeric,
} from '../values/number.ts';
import { TclText } from '../values/text.ts';
import { toText, type Value } from '../values/value.ts';
import { Wide } from '../values/wide.ts';
import { addWide, moduloWide, multiplyWide, reduce, subtractWide } from './wide.ts';
import { pow } from './elementary/exponential.ts';

const MAX = Number.MAX_SAFE_INTEGER;
const LARGEST_EXPONENT = 0xfffffff;
const UNINTERRUPTED_BITS = 1 << 20;

function arithmeticError(kind: string, message: string): Completion {
  return tclError(message, 'ARITH', kind, message);
}

function domainError(): Completion {
  return arithmeticError('DOMAIN', 'domain error: argument not in valid range');
}

function badOperand(value: Value, operator: string): Completion {
  const numeric = numericOf(value);
  let kind = 'non-numeric string';
  if (numeric instanceof TclDouble) {
    kind = Number.isNaN(numeric.value) ? 'non-numeric floating-point value' : 'floating-point value';
  } else if (toText(value) === '') kind = 'empty string';
  else if (looksLikeBadOctal(toText(value))) kind = 'invalid octal number';
  return tclError(`can't use ${kind} as operand of "${operator}"`, 'ARITH', 'DOMAIN', kind);
}

export function numericOperand(value: Value, operator: string): Numeric {
  const numeric = numericOf(value);
  if (numeric === undefined || (typeof numeric === 'object' && numeric.value !== numeric.value)) {
    throw badOperand(value, operator);
  }
  return numeric;
}

export function integerOperand(value: Value, operator: string): Integer {
  const numeric = numericOf(value);
  if (numeric === undefined || typeof numeric === 'object') throw badOperand(value, operator);
  return numeric;
}

/** Boxes a computed double. NaN is never a result. */
export function doubleResult(double: number): TclDouble {
  if (double !== double) throw domainError();
  return new TclDouble(double);
}

const NEGATIVE_WIDE = -UNSIGNED_END;
const BIG = 1n << 1024n;
const NEGATIVE_BIG = -BIG;
const sizeBounds: [bigint, bigint][] = [];

/** An upper bound on an integer's size in bits, within a small factor of the truth. */
export function sizeInBits(integer: Integer): number {
  if (integer < UNSIGNED_END && integer > NEGATIVE_WIDE) return 64;
  if (integer < BIG && integer > NEGATIVE_BIG)
    return Math.min(Math.ceil(Math.log2(Math.abs(Number(integer)) + 1)), 1024);
  // Integers of different lengths compare in constant time, and nothing else tells a bigint's size as cheaply.
  for (let step = 0; ; step++) {
    const bits = 4096 << step;
    const [below, above] = (sizeBounds[step] ??= [-(1n << BigInt(bits)), 1n << BigInt(bits)]);
    if (integer > below && integer < above) return bits;
  }
}

/** Accounts for a bigint that has just been made by a linear-time operation. */
export function accounted(integer: bigint): Integer {
  if (integer >= BIG || integer <= NEGATIVE_BIG) reserveInteger(sizeInBits(integer) / 2);
  return fromBigInt(integer);
}

/** Like `numericOperand`, but a `Wide` stays as it is. */
function operandOf(value: Value, operator: string): Numeric | Wide {
  return typeof value === 'number' || value instanceof Wide ? value : numericOperand(value, operator);
}

function doubleOf(operand: Numeric | Wide): number {
  if (typeof operand === 'number') return operand;
  return operand instanceof TclDouble ? operand.value : Number(integerOf(operand));
}

export function bigIntOf(operand: Integer | Wide): bigint {
  return toBigInt(typeof operand === 'object' ? (integerOf(operand) as Integer) : operand);
}

/** NaN unless the value is a safe integer, a double, or a text that has been read as one. */
export function asDouble(value: Value): number {
  if (typeof value === 'number') return value;
  if (value instanceof TclDouble) return value.value;
  return value instanceof TclText && value.form instanceof TclDouble ? value.form.value : NaN;
}

export function add(left: Value, right: Value): Value {
  if (typeof left === 'number' && typeof right === 'number') {
    if (Math.abs(left + right) <= MAX) return left + right;
  } else if (!(left instanceof Wide)) {
    const sum = asDouble(left) + asDouble(right);
    if (sum === sum) return new TclDouble(sum);
  }
  return addWide(left, right) ?? addInFull(operandOf(left, '+'), operandOf(right, '+'));
}

function addInFull(a: Numeric | Wide, b: Numeric | Wide): Value {
  if (typeof a === 'number' && typeof b === 'number') return add(a, b);
  if (a instanceof TclDouble || b instanceof TclDouble) return doubleResult(doubleOf(a) + doubleOf(b));
  return addWide(a, b) ?? accounted(bigIntOf(a) + bigIntOf(b));
}

export function subtract(left: Value, right: Value): Value {
  const difference =
    typeof left === 'number' && typeof right === 'number' ? NaN : asDouble(left) - asDouble(right);
  if (difference === difference) return new TclDouble(difference);
  const a = operandOf(left, '-');
  const b = operandOf(right, '-');
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a - b) <= MAX) return a - b;
  if (a instanceof TclDouble || b instanceof TclDouble) return doubleResult(doubleOf(a) - doubleOf(b));
  return subtractWide(a, b) ?? accounted(bigIntOf(a) - bigIntOf(b));
}

export function multiply(left: Value, right: Value): Value {
  const product =
    typeof left === 'number' && typeof right === 'number' ? NaN : asDouble(left) * asDouble(right);
  if (product === product) return new TclDouble(product);
  const a = operandOf(left, '*');
  const b = operandOf(right, '*');
  // Adding 0 turns the -0 of `0 * -1` into 0.
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MAX) return a * b + 0;
  if (a instanceof TclDouble || b instanceof TclDouble) return doubleResult(doubleOf(a) * doubleOf(b));
  return multiplyWide(a, b) ?? multiplyWide(b, a) ?? accounted(bigIntOf(a) * bigIntOf(b));
}

function checkDivisor(divisor: Integer): void {
  if (divisor === 0) throw arithmeticError('DIVZERO', 'divide by zero');
}

export function divide(left: Value, right: Value): Numeric {
  const a = typeof left === 'number' ? left : numericOperand(left, '/');
  const b = typeof right === 'number' ? right : numericOperand(right, '/');
  if (typeof a === 'object' || typeof b === 'object')
    return doubleResult(numericToDouble(a) / numericToDouble(b));
  checkDivisor(b);
  // Tcl rounds a quotient down and JavaScript rounds it toward zero: -7 / 2 is -4.
  if (typeof a === 'number' && typeof b === 'number') return Math.floor(a / b) + 0;
  const quotient = toBigInt(a) / toBigInt(b);
  const roundedUp = a < 0 !== b < 0 && quotient * toBigInt(b) !== toBigInt(a);
  spend(sizeInBits(a));
  return fromBigInt(roundedUp ? quotient - 1n : quotient);
}

/** The remainder has the sign of the divisor. */
export function modulo(left: Value, right: Value): Value {
  return (typeof left === 'object' ? moduloWide(left, right) : undefined) ?? remainderOf(left, right);
}

function remainderOf(left: Value, right: Value): Integer {
  const a = typeof left === 'number' ? left : integerOperand(left, '%');
  const b = typeof right === 'number' ? right : integerOperand(right, '%');
  checkDivisor(b);
  if (typeof a === 'number' && typeof b === 'number') {
    if (a >= 0 && b > 0 && a <= 0x7fffffff) return narrowed(a % b);
    // Any other `%` may be a slow library call in V8. Dividing is exact, and so is a product within the safe range.
    if (Math.abs(a) + Math.abs(b) <= MAX) return narrowed(reduce(a, b));
  }
  const remainder = toBigInt(a) % toBigInt(b);
  if (a >= BIG || a <= NEGATIVE_BIG) spend(sizeInBits(a));
  return fromBigInt(remainder !== 0n && remainder < 0 !== b < 0 ? remainder + toBigInt(b) : remainder);
}

export function power(left: Value, right: Value): Value {
  const base = numericOperand(left, '**');
  if (right === 2 && typeof base !== 'bigint') return multiply(base, base);
  const exponent = numericOperand(right, '**');
  if (numericToDouble(base) === 0 && numericToDouble(exponent) < 0) {
    throw arithmeticError('DOMAIN', 'exponentiation of zero by negative power');
  }
  if (typeof base === 'object' || typeof exponent === 'object') {
    return doubleResult(pow(numericToDouble(base), numericToDouble(exponent)));
  }
  if (exponent === 0 || base === 1) return 1;
  if (base === -1) return modulo(exponent, 2) === 0 ? 1 : -1;
  if (base === 0 || exponent < 0) return 0;
  if (exponent > LARGEST_EXPONENT) throw tclError('exponent too large');
  if (typeof base === 'number' && exponent < 53) {
    let result = 1;
    for (let count = 0; count < exponent; count++) result *= base;
    if (Math.abs(result) <= MAX) return result;
  }
  const magnitude = Math.abs(Number(base));
  const bits = (magnitude === Infinity ? sizeInBits(base) / 2 : Math.log2(magnitude)) * Number(exponent);
  reserveInteger(bits);
  return fromBigInt(raise(BigInt(base), Number(exponent), bits));
}

/** A large power is squared up here, since JavaScript's own cannot be stopped. */
function raise(base: bigint, exponent: number, bits: number): bigint {
  if (bits < UNINTERRUPTED_BITS || exponent === 1 || base === 2n) return base ** BigInt(exponent);
  const root = raise(base, exponent >> 1, bits / 2);
  spend(bits);
  return exponent & 1 ? root * root * base : root * root;
}

export function negate(value: Value): Value {
  return value instanceof Wide ? subtract(0, value) : negated(numericOperand(value, '-'));
}

export function negated(numeric: Numeric): Numeric {
  if (typeof numeric === 'number') return 0 - numeric;
  return typeof numeric === 'object' ? new TclDouble(-numeric.value) : -numeric;
}

export function unaryPlus(value: Value): Numeric {
  return numericOperand(value, '+');
}

export function logicalNot(value: Value): number {
  const truth = booleanOf(value);
  if (truth === undefined) throw badOperand(value, '!');
  return truth ? 0 : 1;
}

/** The result of an expression that is one operand: a number in its plain spelling, or the string as it is. */
export function normalize(value: Value): Value {
  if (value instanceof Wide) return value;
  const numeric = numericOf(value);
  if (numeric instanceof TclDouble) return doubleResult(numeric.value);
  return numeric ?? value;
}

/** What `incr` adds up to. */
export function increment(current: Value | undefined, amount: Value): Value {
  const small =
    typeof current === 'number' && typeof amount === 'number' && Math.abs(current + amount) <= MAX;
  return small ? current + amount : incrementInFull(current, amount);
}

function expectedInteger(value: Value): Completion {
  return tclError(`expected integer but got "${toText(value)}"`, 'TCL', 'VALUE', 'INTEGER');
}

function incrementInFull(current: Value | undefined, amount: Value): Value {
  const sum = addWide(current ?? 0, amount);
  if (sum !== undefined) return sum;
  const start = current === undefined ? 0 : numericOf(current);
  const step = numericOf(amount);
  if (start === undefined) throw expectedInteger(current as Value);
  if (step === undefined) throw expectedInteger(amount).addTrace('(reading increment)');
  if (typeof start === 'object') throw expectedInteger(current as Value);
  if (typeof step === 'object') throw expectedInteger(amount).addTrace('(reading increment)');
  return add(start, step);
}
