/** The escapes of advanced patterns that stand for characters. Each reader starts after the backslash. */

import { wordCharacters, type CharSet } from './char-set.ts';
import { DIGITS, SPACES } from './common-classes.ts';
import { badPattern } from './errors.ts';
import { isDigit, isLetter, type Scanner } from './scanner.ts';

const CONTROLS: Readonly<Record<string, number>> = {
  a: 7,
  b: 8,
  B: 92,
  e: 27,
  f: 12,
  n: 10,
  r: 13,
  t: 9,
  v: 11,
};
const HEX_DIGITS: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };
const SHORTHANDS: Readonly<Record<string, () => CharSet>> = {
  d: () => DIGITS,
  s: () => SPACES,
  w: wordCharacters,
};
const REPLACEMENT_CHARACTER = 0xfffd;

/** The class of `\d`, `\s` or `\w`. */
export function shorthandClass(scanner: Scanner, letter: string): CharSet | undefined {
  if (!(letter in SHORTHANDS)) return undefined;
  scanner.at++;
  scanner.note('NONPOSIX', 'LOCALE');
  return SHORTHANDS[letter]();
}

/** The number of a back reference, unless the digits are an octal escape. `groups` have been opened so far. */
export function readBackReference(scanner: Scanner, groups: number): number | undefined {
  let length = 0;
  while (isDigit(scanner.peek(length))) length++;
  const index = Number(scanner.text.slice(scanner.at, scanner.at + length));
  if (length === 0 || scanner.sees('0') || (length > 1 && index > groups)) return undefined;
  scanner.at += length;
  scanner.note('NONPOSIX', 'BACKREF');
  return index;
}

export function readEscapedCharacter(scanner: Scanner): number {
  if (scanner.ended) throw badPattern('EESCAPE');
  if (isDigit(scanner.peek())) {
    scanner.note('NONPOSIX', 'UNPORT');
    return readNumber(scanner, 8, 3, 0xff);
  }
  const letter = scanner.next();
  if (!isLetter(letter)) return letter.charCodeAt(0);
  scanner.note('NONPOSIX');
  if (letter === 'a' || letter === 'e') scanner.note('LOCALE');
  if (letter === 'c' || letter === 'e' || letter === 'x') scanner.note('UNPORT');
  if (letter in CONTROLS) return CONTROLS[letter];
  if (letter === 'c' && !scanner.ended) return scanner.next().charCodeAt(0) & 0x1f;
  if (!(letter in HEX_DIGITS)) throw badPattern('EESCAPE');
  const code = readNumber(scanner, 16, HEX_DIGITS[letter], 0x10ffff);
  return code > 0xffff ? REPLACEMENT_CHARACTER : code;
}

function readNumber(scanner: Scanner, base: number, maxDigits: number, limit: number): number {
  const start = scanner.at;
  let code = 0;
  for (; scanner.at < start + maxDigits; scanner.at++) {
    const longer = code * base + parseInt(scanner.peek(), base);
    if (Number.isNaN(longer) || longer > limit) break;
    code = longer;
  }
  if (scanner.at === start) throw badPattern('EESCAPE');
  return code;
}
