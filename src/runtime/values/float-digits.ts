/**
 * The digits of C's `%f`, `%e` and `%g`, for finite doubles that are not negative.
 *
 * JavaScript's `toFixed` and `toExponential` are exact too, but they round a tie up where C rounds it
 * to even, and they stop at 100 digits. Those cases are worked out in integers.
 */

import { reserveText } from '../meter.ts';

const NATIVE_DIGITS = 100;
/** No double has a nonzero digit further than this from the point, or from its first digit. */
const EXACT_DIGITS = 1100;

/** Whether `value` could lie halfway between two multiples of `10 ** -places`. */
function mayTie(value: number, places: number): boolean {
  // A tie is an odd multiple of 5 ** -places / 2 ** (places + 1), so doubling that often makes it odd.
  const doubled = value * (places >= 0 && places < 30 ? 2 << places : 2 ** (places + 1));
  return Number.isInteger(doubled) && doubled % 2 === 1;
}

/** `value * 10 ** places`, rounded half to even. */
function scaled(value: number, places: number): bigint {
  let twos = 0n;
  for (; !Number.isInteger(value); twos++) value *= 2;
  const numerator = BigInt(value) * 10n ** BigInt(Math.max(places, 0));
  const denominator = (10n ** BigInt(Math.max(-places, 0))) << twos;
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

function zeros(count: number): string {
  reserveText(count);
  return '0'.repeat(count);
}

export function fixed(value: number, precision: number): string {
  if (value < 1e21 && precision <= NATIVE_DIGITS && !mayTie(value, precision))
    return value.toFixed(precision);
  const places = Math.min(precision, EXACT_DIGITS);
  const digits = `${scaled(value, places)}`.padStart(places + 1, '0');
  if (places === 0) return digits;
  return `${digits.slice(0, -places)}.${digits.slice(-places)}${zeros(precision - places)}`;
}

function exponentOf(exponential: string): number {
  let magnitude = 0;
  let at = exponential.length - 1;
  for (let unit = 1; exponential.charCodeAt(at) >= 48; unit *= 10)
    magnitude += unit * (exponential.charCodeAt(at--) - 48);
  return exponential[at] === '-' ? -magnitude : magnitude;
}

export function exponential(value: number, precision: number): string {
  const native = value.toExponential(Math.min(precision, NATIVE_DIGITS));
  let exponent = exponentOf(native);
  let mantissa = native.slice(0, native.indexOf('e'));
  // A tie that rounds up to the next power of ten ends in a 9, so it rounds that way in C too.
  if (precision > NATIVE_DIGITS || mayTie(value, precision - exponent)) {
    const places = Math.min(precision, EXACT_DIGITS);
    exponent = exponentOf(value.toExponential(NATIVE_DIGITS));
    const digits = `${scaled(value, places - exponent)}`.padEnd(places + 1, '0');
    exponent += digits.length - places - 1;
    mantissa = digits[0] + (places > 0 ? '.' : '') + digits.slice(1, places + 1) + zeros(precision - places);
  }
  const magnitude = Math.abs(exponent);
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${magnitude < 10 ? '0' : ''}${magnitude}`;
}

export function general(value: number, precision: number, keepZeros: boolean): string {
  const significant = Math.max(keepZeros ? precision : Math.min(precision, EXACT_DIGITS), 1);
  let text = exponential(value, significant - 1);
  const exponent = exponentOf(text);
  if (exponent >= -4 && exponent < significant) text = fixed(value, significant - 1 - exponent);
  if (keepZeros || !text.includes('.')) return text;
  const mark = text.includes('e') ? text.indexOf('e') : text.length;
  let end = mark;
  while (text[end - 1] === '0') end--;
  return text.slice(0, text[end - 1] === '.' ? end - 1 : end) + text.slice(mark);
}
