/**
 * Tables for the elementary functions.
 *
 * The C library that tclsh uses nearly always gives the double that is nearest to the true value. JavaScript's `Math`
 * is a digit off for up to a third of all arguments, and a script that prints the result shows that. So these functions
 * start from an entry in a table, add a short series for the rest, and round once at the end. Until then a number is
 * a *head* of 24 bits, as `Math.fround` leaves it, and a *tail*: the product of two heads is exact.
 *
 * Each table is worked out when it is first needed, in integers that count units of 2^-96. The test for that
 * looks at a place that is written last, since a stack overflow may cut the work short.
 */

const FRACTION_BITS = 96n;
export const ONE = 1n << FRACTION_BITS;
const UNIT = 1 / Number(ONE);

export function times(left: bigint, right: bigint): bigint {
  return (left * right) >> FRACTION_BITS;
}

/** The sum of `x^n / n!` over every `n`, in four parts by the remainder of `n`. They make e^x, a sine and a cosine. */
export function taylorParts(x: bigint): bigint[] {
  const parts = [0n, 0n, 0n, 0n];
  for (let term = ONE, n = 0; term !== 0n; term = times(term, x) / BigInt(++n)) parts[n % 4] += term;
  return parts;
}

/** The inverse tangent of a small fraction; or with a `sign` of 1, the hyperbolic one. */
export function arcSeries(numerator: number, denominator: number, sign: 1 | -1): bigint {
  const [over, under] = [BigInt(sign * numerator ** 2), BigInt(denominator ** 2)];
  let power = (ONE * BigInt(numerator)) / BigInt(denominator);
  let sum = 0n;
  for (let n = 1n; power !== 0n; n += 2n) {
    sum += power / n;
    power = (power * over) / under;
  }
  return sum;
}

/** Each entry takes two places: its head and its tail. */
export function setEntry(table: Float64Array, index: number, value: bigint): void {
  const head = Math.fround(Number(value));
  table[2 * index] = head * UNIT;
  table[2 * index + 1] = Number(value - BigInt(head)) * UNIT;
}
