/** Powers and logarithms, rounded as the C library rounds them. See `tables.ts`. */

import { arcSeries, ONE, setEntry, taylorParts, times } from './tables.ts';

const STEP_BITS = 8;
/** Entries from one power of two to the next. */
const STEPS = 1 << STEP_BITS;
/** Short enough for its product with any count of steps to be exact. */
const LN2_HEAD = 0.6931471803691238;
const LN2_TAIL = 1.9082149292705877e-10;
/** Beyond this, e^x is 0 or infinite. */
const WIDEST = 746;
const LEAST_NORMAL = 2 ** -1022;

/** 2^(n / STEPS). */
const roots = new Float64Array(2 * STEPS);
const HALF_RANGE = 540;
/** 2^(n - HALF_RANGE). Two of them span every double. */
const powersOfTwo = new Float64Array(2 * HALF_RANGE);
/** The logarithm of n / STEPS, from three quarters to three halves. */
const logarithms = new Float64Array(3 * STEPS + 2);

function fillTables(): void {
  let logarithm = 0n;
  for (let n = STEPS; n < 1.5 * STEPS; n++)
    setEntry(logarithms, n + 1, (logarithm += 2n * arcSeries(1, 2 * n + 1, 1)));
  logarithm = 0n;
  for (let n = STEPS; n > 0.75 * STEPS; n--)
    setEntry(logarithms, n - 1, (logarithm -= 2n * arcSeries(1, 2 * n - 1, 1)));
  const step = taylorParts((2n * arcSeries(1, 3, 1)) / BigInt(STEPS)).reduce((sum, part) => sum + part);
  for (let n = 0, root = ONE; n < STEPS; n++, root = times(root, step)) setEntry(roots, n, root);
  for (let n = 0, power = 2 ** -HALF_RANGE; n < powersOfTwo.length; n++, power *= 2) powersOfTwo[n] = power;
}

function scale(value: number, exponent: number): number {
  const half = exponent >> 1;
  return value * powersOfTwo[HALF_RANGE + half] * powersOfTwo[HALF_RANGE + exponent - half];
}

function expOfSum(head: number, tail: number): number {
  if (powersOfTwo[0] === 0) fillTables();
  const steps = Math.floor(head * (STEPS / Math.LN2) + 0.5) | 0;
  const rest = head - steps * (LN2_HEAD / STEPS) + (tail - steps * (LN2_TAIL / STEPS));
  const square = rest * rest;
  const growth = rest + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24 + rest * (1 / 120)));
  const at = 2 * (steps & (STEPS - 1));
  return scale(roots[at] + (roots[at + 1] + (roots[at] + roots[at + 1]) * growth), steps >> STEP_BITS);
}

export function exp(x: number): number {
  return Math.abs(x) < WIDEST ? expOfSum(x, 0) : Math.exp(x);
}

const bits = new DataView(new ArrayBuffer(8));
/** What `logOfNormal` has rounded off. */
const roundedOff = new Float64Array(1);

/** The power of two in a number, in units of 2^-20. The lower bits are the start of its fraction. */
function magnitudeOf(x: number): number {
  if (powersOfTwo[0] === 0) fillTables();
  bits.setFloat64(0, x, true);
  return bits.getInt32(4, true) - (1023 << 20);
}

function logOfNormal(x: number): number {
  // Rounded, so that the mantissa lies around 1.
  const exponent = (magnitudeOf(x) + (1 << 19)) >> 20;
  const mantissa = scale(x, -exponent);
  const index = (mantissa * STEPS + 0.5) | 0;
  const near = index / STEPS;
  const inverse = STEPS / index;
  const excess = (mantissa - near) * inverse;
  const head = Math.fround(excess);
  const tail = (mantissa - near - head * near) * inverse;

  const known = exponent * LN2_HEAD + logarithms[2 * index];
  const linear = known + head;
  const halfSquare = 0.5 * head * head;
  const sum = linear - halfSquare;
  const square = excess * excess;
  const series =
    1 / 3 - excess * 0.25 + square * (0.2 - excess * (1 / 6) + square * (1 / 7 - excess * 0.125));
  const small =
    exponent * LN2_TAIL +
    logarithms[2 * index + 1] +
    (known - linear + head + (linear - sum - halfSquare)) +
    (tail - tail * (head + 0.5 * tail) + square * excess * series);
  const result = sum + small;
  roundedOff[0] = sum - result + small;
  return result;
}

function isNormal(x: number): boolean {
  return x >= LEAST_NORMAL && x < Infinity;
}

export function log(x: number): number {
  return isNormal(x) ? logOfNormal(x) : Math.log(x);
}

export function pow(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (exponent === 0.5 && base > 0) return Math.sqrt(base);
  const size = Math.abs(base);
  if (isNormal(size) && (base > 0 || Number.isInteger(exponent))) {
    const logarithm = logOfNormal(size);
    const logHead = Math.fround(logarithm);
    const exponentHead = Math.fround(exponent);
    const head = logHead * exponentHead;
    const tail = logHead * (exponent - exponentHead) + (logarithm - logHead + roundedOff[0]) * exponent;
    if (Math.abs(head) < WIDEST) return (base < 0 && exponent % 2 !== 0 ? -1 : 1) * expOfSum(head, tail);
  }
  // As in C, and unlike JavaScript, 1 and -1 to an infinite power are 1.
  return size === 1 && Math.abs(exponent) === Infinity ? 1 : base ** exponent;
}

// The C library builds the rest from `log` and `exp`, and rounds at each step. The same steps give the same digits.

const LOG10_2_HEAD = 0.30102999566361177;
const LOG10_2_TAIL = 3.694239077158931e-13;
/** From here on e^-x adds nothing to e^x, until that overflows. */
const LOPSIDED = 22;
const LARGEST_LOG = 709;

export function log10(x: number): number {
  if (!isNormal(x)) return Math.log10(x);
  const exponent = (magnitudeOf(x) >> 20) + (x < 1 ? 1 : 0);
  return exponent * LOG10_2_TAIL + Math.LOG10E * logOfNormal(scale(x, -exponent)) + exponent * LOG10_2_HEAD;
}

export function cosh(x: number): number {
  const size = Math.abs(x);
  if (!(size > Math.LN2 / 2 && size < LARGEST_LOG)) return Math.cosh(x);
  const power = exp(size);
  return 0.5 * power + 0.5 / power;
}

export function sinh(x: number): number {
  const size = Math.abs(x);
  return size >= LOPSIDED && size < LARGEST_LOG ? Math.sign(x) * cosh(x) : Math.sinh(x);
}
