/** The math functions of `expr` that depend on their arguments alone. */

import { tclError } from '../completion.ts';
import { TclDouble } from '../values/double.ts';
import {
  expected,
  fromBigInt,
  integerTooLarge,
  notANumber,
  numericOf,
  toBoolean,
  toDouble,
  type Integer,
  type Numeric,
} from '../values/number.ts';
import type { Value } from '../values/value.ts';
import { Wide } from '../values/wide.ts';
import { truncate } from './wide.ts';
import { doubleResult, negated, sizeInBits } from './arithmetic.ts';
import { cos, sin, tan } from './elementary/circular.ts';
import { cosh, exp, log, log10, pow, sinh } from './elementary/exponential.ts';
import { acos, asin, atan, atan2, hypot } from './elementary/triangles.ts';
import { spend } from '../meter.ts';

type MathFunction = (...args: Value[]) => Value;

/** For each function from doubles to a double, its unboxed core, which the JIT calls directly. */
export const UNBOXED = new Map<unknown, (...args: number[]) => number>();

function onDouble(core: (x: number) => number, ofBigInt?: (integer: bigint) => number): MathFunction {
  const boxed = (value: Value): Value => {
    const numeric = ofBigInt && numericOf(value);
    return doubleResult(ofBigInt && typeof numeric === 'bigint' ? ofBigInt(numeric) : core(toDouble(value)));
  };
  UNBOXED.set(boxed, core);
  return boxed;
}

function onDoubles(core: (x: number, y: number) => number): MathFunction {
  const boxed = (x: Value, y: Value): Value => doubleResult(core(toDouble(x), toDouble(y)));
  UNBOXED.set(boxed, core);
  return boxed;
}

function toNumeric(value: Value): Numeric {
  const numeric = numericOf(value);
  if (numeric === undefined) throw expected('number', value);
  if (typeof numeric === 'object' && Number.isNaN(numeric.value)) throw notANumber();
  return numeric;
}

function wholeToInteger(whole: number): Integer {
  if (Math.abs(whole) <= Number.MAX_SAFE_INTEGER) return whole + 0;
  if (!Number.isFinite(whole)) throw integerTooLarge();
  return BigInt(whole);
}

function entier(value: Value): Integer {
  const numeric = toNumeric(value);
  return typeof numeric === 'object' ? wholeToInteger(Math.trunc(numeric.value)) : numeric;
}

function wide(value: Value): Value {
  if (typeof value === 'number') return value;
  const integer = value instanceof Wide ? value : entier(value);
  return typeof integer === 'number' ? integer : truncate(integer);
}

/** Halves go away from zero. */
function round(value: Value): Integer {
  const numeric = toNumeric(value);
  if (typeof numeric !== 'object') return numeric;
  return wholeToInteger(Math.sign(numeric.value) * Math.round(Math.abs(numeric.value)));
}

function abs(value: Value): Numeric {
  if (typeof value === 'number') return Math.abs(value);
  const numeric = toNumeric(value);
  if (typeof numeric === 'object') return new TclDouble(Math.abs(numeric.value));
  return numeric < 0 ? negated(numeric) : numeric;
}

/** Newton's method, started above the root so that it only descends. */
function integerRoot(square: bigint): bigint {
  if (square < 2n) return square;
  const bits = square.toString(16).length * 4;
  for (let root = 1n << BigInt(bits / 2); ;) {
    spend(sizeInBits(square));
    const next = (root + square / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}

function isqrt(value: Value): Integer {
  const numeric = toNumeric(value);
  if ((typeof numeric === 'object' ? numeric.value : numeric) < 0) {
    throw tclError(
      'square root of negative argument',
      'ARITH',
      'DOMAIN',
      'domain error: argument not in valid range',
    );
  }
  // Below this, no root is so near a whole number as to be rounded up to it.
  if (typeof numeric === 'number' && numeric < 2 ** 52) return Math.floor(Math.sqrt(numeric)) | 0;
  return fromBigInt(integerRoot(BigInt(entier(numeric))));
}

/** The nearest double on one side of an integer that no double can hold exactly. */
function directed(integer: bigint, upward: boolean): number {
  if (integer < 0n) return -directed(-integer, !upward);
  spend(sizeInBits(integer));
  const excess = BigInt(Math.max(integer.toString(2).length - 53, 0));
  const down = (integer >> excess) << excess;
  if (!upward) return Math.min(Number(down), Number.MAX_VALUE);
  return Number(down === integer ? down : down + (1n << excess));
}

/** Alone among the functions, this may give NaN. That is an error only where it is used. */
function sqrt(value: Value): Value {
  const numeric = numericOf(value);
  return new TclDouble(
    typeof numeric === 'bigint' && numeric > 0n ? rootOfBigInt(numeric) : Math.sqrt(toDouble(value)),
  );
}
UNBOXED.set(sqrt, Math.sqrt);

function rootOfBigInt(integer: bigint): number {
  return Number(integer) === Infinity ? Number(integerRoot(integer)) : Math.sqrt(Number(integer));
}

export const MATH_FUNCTIONS: Readonly<Record<string, MathFunction>> = {
  abs,
  acos: onDouble(acos),
  asin: onDouble(asin),
  atan: onDouble(atan),
  atan2: onDoubles(atan2),
  bool: (value) => (toBoolean(value) ? 1 : 0),
  ceil: onDouble(Math.ceil, (integer) => directed(integer, true)),
  cos: onDouble(cos),
  cosh: onDouble(cosh),
  double: onDouble((x) => x),
  entier,
  exp: onDouble(exp),
  floor: onDouble(Math.floor, (integer) => directed(integer, false)),
  fmod: onDoubles((x, y) => x % y),
  hypot: onDoubles(hypot),
  int: wide,
  isqrt,
  log: onDouble(log),
  log10: onDouble(log10),
  pow: onDoubles(pow),
  round,
  sin: onDouble(sin),
  sinh: onDouble(sinh),
  sqrt,
  tan: onDouble(tan),
  tanh: onDouble(Math.tanh),
  wide,
};
