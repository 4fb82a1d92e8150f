/** Reading values as integers, doubles and booleans. */

import { tclError, unitsWithin, type Completion } from '../completion.ts';
import { reserveInteger, spend } from '../meter.ts';
import { TclDouble } from './double.ts';
import { formHolder, LONG } from './holders.ts';
import { readBigInt } from './long-integer.ts';
import { plainDecimal, shortDecimal, shortHexadecimal, shortScientific } from './short-numbers.ts';
import { toKey, toText, type TclObject, type Value } from './value.ts';
import { Wide } from './wide.ts';

export type Integer = number | bigint;
export type Numeric = Integer | TclDouble;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const MIN_SAFE = -MAX_SAFE;
/** The bounds of 64 bits. */
export const UNSIGNED_END = 1n << 64n;
const SIGNED_END = 1n << 63n;
export const SIGNED_START = -SIGNED_END;

// `BigInt(x)` and `Number(x)` call into V8's runtime. Going through two views of one word is several times faster.
const word = new BigInt64Array(1);
const unsignedWord = new BigUint64Array(word.buffer);
const halves = new Int32Array(word.buffer);
export const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
const LOW = IS_LITTLE_ENDIAN ? 0 : 1;
const HIGH = 1 - LOW;

export function toBigInt(integer: Integer): bigint {
  if (typeof integer === 'bigint') return integer;
  halves[LOW] = integer;
  halves[HIGH] = Math.floor(integer / 2 ** 32);
  return word[0];
}

/** The low 32 bits of an integer, signed. */
export function lowBits(integer: Integer): number {
  if (typeof integer === 'number') return integer | 0;
  word[0] = integer;
  return halves[LOW];
}

/** The 32 bits above those. */
export function middleBits(integer: bigint): number {
  word[0] = integer;
  return halves[HIGH];
}

function wideToBigInt(wide: Wide): bigint {
  const { top, middle, low } = wide;
  if (top !== 0 && top !== middle >> 31) return wide.toBigInt();
  halves[LOW] = low;
  halves[HIGH] = middle;
  return top === 0 ? unsignedWord[0] : word[0];
}

/**
 * The same integer, but never -0. A small one that was computed from large ones is boxed in V8, and code that has
 * met it does all its arithmetic in floating point from then on.
 */
export function narrowed(integer: number): number {
  return (integer | 0) === integer ? integer | 0 : integer;
}

/** Every bigint result passes through here, so that small integers are always bare numbers. */
export function fromBigInt(integer: bigint): Integer {
  if (integer > MAX_SAFE || integer < MIN_SAFE) return integer;
  word[0] = integer;
  return narrowed(halves[HIGH] * 2 ** 32 + (halves[LOW] >>> 0));
}

const INTEGER =
  /^[ \t-\r]*([+-]?)(?:(0[xX][\da-fA-F]+|0[bB][01]+|[1-9]\d*)|0[oO]([0-7]+)|(0[0-7]*))[ \t-\r]*$/;
const DOUBLE = /^[ \t-\r]*[+-]?(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)[ \t-\r]*$/i;
const NOT_FINITE = /^[ \t-\r]*([+-]?)(?:(inf(?:inity)?)|nan(?:\([\da-f \t-\r]+\))?)[ \t-\r]*$/i;
const STARTS_AS_BAD_OCTAL = /^[ \t-\r]*[+-]?0[0-7]*[89]\d*(?![\d.eE])/;
const BAD_OCTAL = /^[ \t-\r]*[+-]?0[oO]?\d+[ \t-\r]*$/;

export function parseNumber(text: string): Numeric | undefined {
  const length = text.length;
  if (length === 0) return undefined;
  const first = text.charCodeAt(0);
  if (first > 57) return startsAsNotFinite(text, 0) ? parseNotFinite(text) : undefined;
  if (first === 32 && length < LONG) return parsePadded(text);
  const start = first === 45 && length > 1 ? 1 : 0;
  if (length < LONG && (text.charCodeAt(start) !== 48 || length === 1)) {
    let integer = 0;
    let at = start;
    for (; at < length; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) break;
      integer = integer * 10 + digit;
    }
    if (at === length)
      return integer > Number.MAX_SAFE_INTEGER ? BigInt(text) : start === 1 ? -integer : integer;
    if (at > start && at < length && !mayFollowDigits(text.charCodeAt(at))) return undefined;
    if (at === 1 && start === 1 && text.charCodeAt(1) > 57)
      return startsAsNotFinite(text, 1) ? parseNotFinite(text) : undefined;
  }
  // Below the digits are white space, signs, the point, and what begins no number.
  if (first < 48 && (length === 1 || (first > 32 && first !== 43 && first !== 45 && first !== 46)))
    return undefined;
  return (
    shortDecimal(text, start) ??
    shortScientific(text, start) ??
    (first === 48 ? shortHexadecimal(text) : undefined) ??
    (length < LONG ? recallSpelledNumber(text) : parseSpelledNumber(text))
  );
}

/** A field of a fixed width. */
function parsePadded(text: string): Numeric | undefined {
  let start = 1;
  while (start < text.length && text.charCodeAt(start) === 32) start++;
  return parseNumber(text.slice(start));
}

/** A point, an exponent or white space. This rules out dates, times and pairs such as `3,4`. */
function mayFollowDigits(code: number): boolean {
  return code === 46 || (code | 32) === 101 || code <= 32;
}

/** Whether `inf` or `nan` stands at `at`, in any case. No other word is a number. */
function startsAsNotFinite(text: string, at: number): boolean {
  if (text.length - at < 3) return false;
  const first = text.charCodeAt(at) | 32;
  if (first !== 105 && first !== 110) return false;
  const second = text.charCodeAt(at + 1) | 32;
  const third = text.charCodeAt(at + 2) | 32;
  if (first === 110) return second === 97 && third === 110;
  return second === 110 && third === 102;
}

/** The number that is spelled as `text`, which no script can tell from it; or else the text. */
export function numberIfPlain(text: string): Value {
  const key = toKey(text);
  return typeof key === 'number' || text.length < 3 || text.charCodeAt(0) > 57
    ? key
    : (plainDecimal(text) ?? text);
}

/** A setting such as `1e-6` that was read from a file is a bare string, and is used again and again. */
function recallSpelledNumber(text: string): Numeric | undefined {
  const holder = formHolder(text) as TclObject;
  const numeric = isNumeric(holder.form) ? holder.form : parseSpelledNumber(text);
  holder.form ??= numeric;
  // The caller may give a double a string.
  return numeric instanceof TclDouble ? new TclDouble(numeric.value) : numeric;
}

function isNumeric(form: unknown): form is Numeric {
  return typeof form === 'number' || typeof form === 'bigint' || form instanceof TclDouble;
}

function parseSpelledNumber(text: string): Numeric | undefined {
  spend(text.length);
  if (DOUBLE.test(text)) return new TclDouble(Number(text));
  const integer = INTEGER.exec(text);
  if (integer) {
    const digits = integer[2] ?? `0o${integer[3] ?? integer[4]}`;
    const negative = integer[1] === '-';
    if (digits.length < 16) return negative ? 0 - Number(digits) : Number(digits);
    reserveInteger(digits.length * 3);
    return fromBigInt(negative ? -readBigInt(digits) : readBigInt(digits));
  }
  return parseNotFinite(text);
}

function parseNotFinite(text: string): TclDouble | undefined {
  // Searches for the least or the greatest start from these.
  if (text === 'Inf' || text === 'inf') return new TclDouble(Infinity);
  if (text === '-Inf' || text === '-inf') return new TclDouble(-Infinity);
  spend(text.length);
  const special = NOT_FINITE.exec(text);
  if (!special) return undefined;
  return new TclDouble(!special[2] ? NaN : special[1] === '-' ? -Infinity : Infinity);
}

/** The number that a value spells, if any. */
export function numericOf(value: Value): Numeric | undefined {
  if (typeof value === 'string') return parseNumber(value);
  if (typeof value !== 'object' || value instanceof TclDouble) return value;
  const form = value.form;
  if (isNumeric(form)) return form;
  if (value.text === undefined && !value.mayBeNumber()) return undefined;
  const numeric = value instanceof Wide ? wideToBigInt(value) : parseNumber(value.toString());
  if (numeric !== undefined) value.form = numeric;
  return numeric;
}

/** The integer that a value spells, if any. */
export function integerOf(value: Value): Integer | undefined {
  const numeric = numericOf(value);
  return typeof numeric === 'object' ? undefined : numeric;
}

export function looksLikeBadOctal(text: string): boolean {
  return BAD_OCTAL.test(text) && parseNumber(text) === undefined;
}

/** The error for a value that is not the `kind` of number that was needed. */
export function expected(
  kind: string,
  value: Value,
  octalHint = ' (looks like invalid octal number)',
): Completion {
  const text = toText(value);
  const hint = STARTS_AS_BAD_OCTAL.test(text) ? octalHint : '';
  return tclError(
    `expected ${kind} but got "${text.slice(0, unitsWithin(50, text))}"${hint}`,
    'TCL',
    'VALUE',
    'NUMBER',
  );
}

export function integerTooLarge(): Completion {
  const message = 'integer value too large to represent';
  return tclError(message, 'ARITH', 'IOVERFLOW', message);
}

export function notANumber(): Completion {
  return tclError('floating point value is Not a Number', 'TCL', 'VALUE', 'DOUBLE', 'NAN');
}

/** An integer of any size. */
export function toInteger(value: Value): Integer {
  if (typeof value === 'number') return value;
  const integer = integerOf(value);
  if (integer !== undefined) return integer;
  throw tclError(`expected integer but got "${toText(value)}"`, 'TCL', 'VALUE', 'INTEGER');
}

/** The same, with the shortened message and the code that tclsh has where it wants 64 bits. */
export function requireInteger(value: Value): Integer {
  const integer = typeof value === 'number' ? value : integerOf(value);
  if (integer === undefined) throw expected('integer', value, '');
  return integer;
}

/** A count or an option: 32 bits, where the unsigned upper half wraps to negative as it does in tclsh. */
export function toInt(value: Value): number {
  const integer = toInteger(value);
  if (typeof integer === 'bigint' || Math.abs(integer) > 0xffffffff) throw integerTooLarge();
  return integer | 0;
}

/** A 64-bit integer, wrapping like `toInt`. */
export function toWide(value: Value): Integer {
  const integer = toInteger(value);
  if (typeof integer === 'number' || (integer < SIGNED_END && integer >= SIGNED_START)) return integer;
  if ((integer < 0n ? -integer : integer) >> 64n !== 0n) throw integerTooLarge();
  return fromBigInt(BigInt.asIntN(64, integer));
}

export function numericToDouble(numeric: Numeric): number {
  return typeof numeric === 'object' ? numeric.value : Number(numeric);
}

export function toDouble(value: Value): number {
  if (typeof value === 'number') return value;
  const numeric = numericOf(value);
  if (numeric === undefined) throw expected('floating-point number', value);
  const double = numericToDouble(numeric);
  if (double !== double) throw notANumber();
  return double;
}

/** `true`, `yes`, `on`, their opposites, and any unique prefix of them. */
export function parseBooleanWord(text: string): boolean | undefined {
  if (text === 'true' || text === 'yes' || text === 'on') return true;
  if (text === 'false' || text === 'no' || text === 'off') return false;
  return text.length === 0 || text.length > 5 ? undefined : parseUnusualBoolean(text);
}

/** In other letters, or cut short. */
function parseUnusualBoolean(text: string): boolean | undefined {
  const word = text.toLowerCase();
  if ('true'.startsWith(word) || 'yes'.startsWith(word) || word === 'on') return true;
  if ('false'.startsWith(word) || 'no'.startsWith(word) || word === 'of' || word === 'off') return false;
  return undefined;
}

/** The truth that a value spells, if any: a number or a boolean word. */
export function booleanOf(value: Value): boolean | undefined {
  if (value instanceof Wide) return true;
  const numeric = numericOf(value);
  if (numeric === undefined) return parseBooleanWord(toText(value));
  if (typeof numeric !== 'object') return numeric !== 0;
  return numeric.value !== numeric.value ? undefined : numeric.value !== 0;
}

export function toBoolean(value: Value): boolean {
  if (typeof value === 'number') return value !== 0;
  const truth = booleanOf(value);
  if (truth !== undefined) return truth;
  throw numericOf(value) === undefined ? expected('boolean value', value) : notANumber();
}
