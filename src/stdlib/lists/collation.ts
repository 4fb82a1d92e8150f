/** The orders that `lsort` and `lsearch` share. Each element is turned into a key once, and keys are compared. */

import { foldCase, lowerCode } from '../../runtime/folding.ts';
import { spend, spendOn } from '../../runtime/meter.ts';
import { requireInteger, toDouble, toWide, type Integer } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

export type SortKey = string | number | bigint;

export interface Collation {
  keyOf(value: Value): SortKey;
  /** Whether each of the values is its own key. */
  areKeys?(values: readonly Value[]): values is readonly SortKey[];
  compare(left: SortKey, right: SortKey): number;
  /** For texts in which NUL does not come first: the code of the character that it is next to. */
  readonly nulTiesWith?: number;
  /** For texts in an order of their own: a string that sorts plainly in that order, but may tie where keys differ. */
  outline?(key: string): string;
}

export type CollationOption = '-ascii' | '-dictionary' | '-integer' | '-real';

export function collationFor(option: CollationOption, nocase: boolean): Collation {
  if (option === '-ascii') return nocase ? CASELESS : ASCII;
  return option === '-dictionary' ? DICTIONARY : option === '-integer' ? INTEGER : REAL;
}

function compareNumbers(left: Integer, right: Integer): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** Most short lists are settled by first characters, for which V8 need make no call. */
function compareTexts(left: string, right: string): number {
  const first = left.length > 0 && right.length > 0 ? left.charCodeAt(0) - right.charCodeAt(0) : 0;
  if (first !== 0) return first;
  spendOn(left);
  return left === right ? 0 : left < right ? -1 : 1;
}

export const DELETE = 127;
/** A loop compares this many characters sooner than calls can look for a NUL and compare them. */
const LOOPED = 16;

/** tclsh compares encoded bytes, among which NUL comes just after DEL. */
function compareAsEncoded(left: string, right: string): number {
  const shorter = Math.min(left.length, right.length);
  for (let at = 0; at < shorter; at++) {
    if (at === LOOPED && !hasNul(left) && !hasNul(right)) return compareTexts(left, right);
    const leftCode = left.charCodeAt(at);
    const rightCode = right.charCodeAt(at);
    if (leftCode !== rightCode) return (2 * leftCode || 2 * DELETE + 1) - (2 * rightCode || 2 * DELETE + 1);
  }
  return left.length - right.length;
}

function hasNul(text: string): boolean {
  spendOn(text);
  return text.includes('\0');
}

function areTexts(values: readonly Value[]): values is readonly string[] {
  for (let at = 0; at < values.length; at++) if (typeof values[at] !== 'string') return false;
  return true;
}

function areNumbers(values: readonly Value[]): values is readonly number[] {
  for (let at = 0; at < values.length; at++) if (typeof values[at] !== 'number') return false;
  return true;
}

const ASCII: Collation = { keyOf: toText, areKeys: areTexts, compare: compareAsEncoded, nulTiesWith: DELETE };

const CASELESS: Collation = {
  keyOf: (value) => foldCase(toText(value)),
  compare: compareTexts,
};

const DICTIONARY: Collation = {
  keyOf: toText,
  areKeys: areTexts,
  compare: compareAsDictionary,
  outline: outlineAsDictionary,
};

const INTEGER: Collation = { keyOf: integerKey, areKeys: areNumbers, compare: compareNumbers };

const REAL: Collation = { keyOf: toDouble, areKeys: areNumbers, compare: compareNumbers };

function integerKey(value: Value): Integer {
  if (typeof value === 'number') return value;
  return toWide(requireInteger(value));
}

const ZERO = 48;

function isDigitAt(text: string, at: number): boolean {
  if (at >= text.length) return false;
  const code = text.charCodeAt(at);
  return code >= ZERO && code <= ZERO + 9;
}

/** More digits than this make a number that an outline stops at. */
const MOST_DIGITS = 100;

/** Each number becomes a zero, a character for its length and its digits, so that longer ones come later. */
function outlineAsDictionary(key: string): string {
  const text = foldCase(key);
  let outline = '';
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    if (!isDigitAt(text, at)) continue;
    outline += `${text.slice(copied, at)}0`;
    while (text.charCodeAt(at) === ZERO && isDigitAt(text, at + 1)) at++;
    for (copied = at; isDigitAt(text, at);) at++;
    outline += String.fromCharCode(1 + Math.min(at - copied, MOST_DIGITS));
    if (at - copied >= MOST_DIGITS) return outline;
  }
  return outline + text.slice(copied);
}

/** Runs of digits compare as numbers. Case and leading zeros only break ties: capitals and fewer zeros first. */
function compareAsDictionary(left: string, right: string): number {
  if (left.length > 64) spend(left.length);
  let tieBreak = 0;
  let l = 0;
  let r = 0;
  while (l < left.length && r < right.length) {
    if (isDigitAt(left, l) && isDigitAt(right, r)) {
      let zeros = 0;
      for (; left.charCodeAt(l) === ZERO && isDigitAt(left, l + 1); l++) zeros++;
      for (; right.charCodeAt(r) === ZERO && isDigitAt(right, r + 1); r++) zeros--;
      tieBreak ||= zeros;
      let difference = 0;
      for (; isDigitAt(left, l) && isDigitAt(right, r); l++, r++) {
        difference ||= left.charCodeAt(l) - right.charCodeAt(r);
      }
      if (isDigitAt(left, l)) return 1;
      if (isDigitAt(right, r)) return -1;
      if (difference !== 0) return difference;
      continue;
    }
    const leftCode = left.charCodeAt(l++);
    const rightCode = right.charCodeAt(r++);
    if (leftCode === rightCode) continue;
    const lower = lowerCode(leftCode);
    if (lower !== lowerCode(rightCode)) return lower - lowerCode(rightCode);
    tieBreak ||= lower === leftCode ? 1 : -1;
  }
  return left.length - l - (right.length - r) || tieBreak;
}
