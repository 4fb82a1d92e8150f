/** Reading the usual short spellings of numbers directly. Each function gives `undefined` for any other text. */

import { TclDouble } from './double.ts';

/** The value of a digit up to `f`, or 16 for any other character. */
export function digitValue(code: number): number {
  if (code >= 48 && code <= 57) return code - 48;
  return (code | 32) >= 97 && (code | 32) <= 102 ? (code | 32) - 87 : 16;
}

/** Tables of constants are usually written like this. */
export function shortHexadecimal(text: string): number | undefined {
  if (text.length < 3 || text.length > 15 || (text.charCodeAt(1) | 32) !== 120) return undefined;
  let integer = 0;
  for (let at = 2; at < text.length; at++) {
    const digit = digitValue(text.charCodeAt(at));
    if (digit > 15) return undefined;
    integer = integer * 16 + digit;
  }
  return integer;
}

/** Those that a double holds exactly. */
const POWERS_OF_TEN = [1];
while (POWERS_OF_TEN.length <= 22) POWERS_OF_TEN.push(10 * POWERS_OF_TEN[POWERS_OF_TEN.length - 1]);

/**
 * A number such as `-12.50`, from `start` to `end`, or with an `exponent` one that needs no point. Up to 15 digits are
 * exact, so multiplying or dividing them by an exact power of ten rounds only once.
 */
export function shortDecimal(
  text: string,
  start: number,
  end = text.length,
  exponent?: number,
): TclDouble | undefined {
  if (end - start > 16) return undefined;
  let digits = 0;
  let point = -1;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === 46 && point < 0) point = at;
    else if (code < 48 || code > 57) return undefined;
    else digits = digits * 10 + (code - 48);
  }
  const count = end - start - (point < 0 ? 0 : 1);
  const power = (exponent ?? 0) - (point < 0 ? 0 : end - 1 - point);
  if (count < 1 || count > 15 || Math.abs(power) >= POWERS_OF_TEN.length) return undefined;
  if (point < 0 && exponent === undefined) return undefined;
  const value = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
  return new TclDouble(start === 1 ? -value : value);
}

/** A number such as `1.250000e-03`, as `%e` and `%g` write it. */
export function shortScientific(text: string, start: number): TclDouble | undefined {
  const end = text.length - 4;
  if (end <= start || (text.charCodeAt(end) | 32) !== 101) return undefined;
  const sign = text.charCodeAt(end + 1);
  const tens = text.charCodeAt(end + 2) - 48;
  const units = text.charCodeAt(end + 3) - 48;
  if ((sign !== 43 && sign !== 45) || tens >>> 0 > 9 || units >>> 0 > 9) return undefined;
  return shortDecimal(text, start, end, (44 - sign) * (10 * tens + units));
}

/** The double of a text such as `-12.5`, if that is just how Tcl would spell it. */
export function plainDecimal(text: string): TclDouble | undefined {
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  const double = shortDecimal(text, start);
  if (double === undefined) return undefined;
  const point = text.indexOf('.');
  const startsPlainly = point === start + 1 || (point > start && text.charCodeAt(start) !== 48);
  const endsPlainly =
    point === text.length - 2 || (point < text.length - 2 && text.charCodeAt(text.length - 1) !== 48);
  if (!startsPlainly || !endsPlainly || (double.value !== 0 && Math.abs(double.value) < 1e-4))
    return undefined;
  double.text = text;
  return double;
}
