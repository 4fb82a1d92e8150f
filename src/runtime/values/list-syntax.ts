/** The string form of lists: splitting text into elements, and quoting elements so that they split back. */

import { tclError, type Completion } from '../completion.ts';
import { MILE, reserve, spend } from '../meter.ts';
import { collapseBackslashes, readBackslash } from './backslash.ts';
import { roomForUnits, unitsToText } from './code-units.ts';
import { plainDecimal } from './short-numbers.ts';
import { TextOutput } from './text-output.ts';
import { TclText } from './text.ts';
import { toKey, type Value } from './value.ts';
import { wordsOf } from './words.ts';

const BACKSLASH = 92;
const QUOTE = 34;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;
const ZERO = 48;
const SAFE_DIGITS = 15;

export function isListSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

type Noun = 'list' | 'dict';

/** `starts`, if given, receives the offset at which each element begins, a malformed last one included. */
export function parseList(text: string, noun: Noun = 'list', starts?: number[]): Value[] {
  reserve(text.length * 4);
  const elements = wordsOf();
  const length = text.length;
  for (let at = 0; ;) {
    while (at < length && isListSpace(text.charCodeAt(at))) at++;
    if (at >= length) return elements;
    starts?.push(at);
    // Millions of elements take too long to be paid for only in advance.
    if (elements.length % MILE === MILE - 1) spend(16 * MILE);
    const opener = text.charCodeAt(at);
    if (opener === OPEN_BRACE) {
      const close = matchingBrace(text, at);
      if (close < 0) throw malformed(noun, `unmatched open brace in ${noun}`, 'BRACE');
      // A braced element is likely to be a list itself, and needs somewhere to cache that.
      const braced = close === at + 1 ? '' : new TclText(text.slice(at + 1, close));
      elements.push(braced);
      at = afterCloser(text, close, noun, 'braces');
      continue;
    }
    if (opener > ZERO && opener <= ZERO + 9) {
      // An integer needs no string cut out for it.
      let integer = 0;
      let end = at;
      for (let digit; end < length && (digit = text.charCodeAt(end) - ZERO) >= 0 && digit <= 9; end++)
        integer = integer * 10 + digit;
      if (end - at <= SAFE_DIGITS && (end === length || isListSpace(text.charCodeAt(end)))) {
        elements.push(integer);
        at = end;
        continue;
      }
    }
    const quoted = opener === QUOTE;
    const start = quoted ? at + 1 : at;
    let escaped = false;
    for (at = start; at < length;) {
      const code = text.charCodeAt(at);
      if (code <= QUOTE && (quoted ? code === QUOTE : isListSpace(code))) break;
      if (code !== BACKSLASH) at++;
      else {
        escaped = true;
        at = readBackslash(text, at, length).end;
      }
    }
    // V8 inlines `push` only if its argument takes no branch.
    const element = elementOf(escaped ? collapseBackslashes(text, start, at) : text.slice(start, at));
    elements.push(element);
    if (!quoted) continue;
    if (at >= length) throw malformed(noun, `unmatched open quote in ${noun}`, 'QUOTE');
    at = afterCloser(text, at, noun, 'quotes');
  }
}

/** What may be a number such as `0xff` or `1.5` needs somewhere to keep its value. Tables are written so. */
function elementOf(word: string): Value {
  const key = toKey(word);
  if (typeof key === 'number' || word.length < 3 || word.length > 24) return key;
  const first = word.charCodeAt(word.charCodeAt(0) === 45 ? 1 : 0);
  return first >= 48 && first <= 57 ? (plainDecimal(word) ?? new TclText(word)) : word;
}

/** Whether braces nest more than `most` deep in part of a text. */
export function nestsDeeper(text: string, from: number, to: number, most: number): boolean {
  for (let at = from, depth = 0; at < to; at++) {
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) at++;
    else if (code === CLOSE_BRACE) depth--;
    else if (code === OPEN_BRACE && ++depth > most) return true;
  }
  return false;
}

/** How many braces are open at the end of a text, if `depth` are at `from`. 0 if they all close on the way. */
export function depthAfter(text: string, from: number, depth: number): number {
  for (let at = from; at < text.length && depth > 0; at++) {
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) at++;
    else if (code === OPEN_BRACE) depth++;
    else if (code === CLOSE_BRACE) depth--;
  }
  return depth;
}

/** The offset of the brace that closes the one at `open`, or -1. */
export function matchingBrace(text: string, open: number, limit = text.length): number {
  let depth = 0;
  for (let at = open; at < limit; at++) {
    const code = text.charCodeAt(at);
    if (code === BACKSLASH) at++;
    else if (code === OPEN_BRACE) depth++;
    else if (code === CLOSE_BRACE && --depth === 0) return at;
  }
  return -1;
}

function afterCloser(text: string, closer: number, noun: Noun, marks: string): number {
  const next = closer + 1;
  if (next === text.length || isListSpace(text.charCodeAt(next))) return next;
  const junk = text.slice(next, next + 20).split(/[ \t-\r]/)[0];
  throw malformed(noun, `${noun} element in ${marks} followed by "${junk}" instead of space`, 'JUNK');
}

function malformed(noun: Noun, message: string, fault: string): Completion {
  return tclError(message, 'TCL', 'VALUE', noun === 'list' ? 'LIST' : 'DICTIONARY', fault);
}

const SPECIAL = /[ \t-\r"$;[\\\]{}]/;
const BRACE_OR_BACKSLASH = /[\\{}]/;
const BRACED_FOR = /[ \t-\r$;[]/;
const ESCAPED_AT_ONCE = 2048;
const CONTROL_NAMES = 'tnvfr';

/** A loop gets through this many characters before a regular expression has started. */
const SHORT_WORD = 12;
/** And this many before two more have. */
const LONG_WORD = 32;

function mayHaveSpecial(text: string): boolean {
  if (text.length > SHORT_WORD) return SPECIAL.test(text);
  for (let at = 0; at < text.length; at++) if (!isUsual(text.charCodeAt(at))) return true;
  return false;
}

/** Whether a value is plainly a list of just itself. */
export function isLoneWord(value: Value): boolean {
  if (typeof value !== 'string') return typeof value === 'number';
  return value !== '' && value.length <= SHORT_WORD && !mayHaveSpecial(value);
}

function isUsual(code: number): boolean {
  return code > 93 ? code < OPEN_BRACE : code > 36 && code < 91 && code !== 59;
}

function isSpecial(code: number): boolean {
  if (code > 93) return code === OPEN_BRACE || code === CLOSE_BRACE;
  return code >= 91 || code === 59 || code === 36 || code === QUOTE || isListSpace(code);
}

/** Spells one element. A leading `#` is quoted only in the `first`, where it would start a comment. */
export function quoteElement(text: string, first: boolean): string {
  if (text === '') return '{}';
  const comment = first && text.charCodeAt(0) === 35;
  if (!mayHaveSpecial(text)) return comment ? `{${text}}` : text;

  let wantsBraces = comment || text.charCodeAt(0) === OPEN_BRACE || text.charCodeAt(0) === QUOTE;
  if (text.length > LONG_WORD && !BRACE_OR_BACKSLASH.test(text))
    return wantsBraces || BRACED_FOR.test(text) ? `{${text}}` : escape(text, false);
  let bracesWork = true;
  let depth = 0;
  for (let at = 0; at < text.length && bracesWork; at++) {
    const code = text.charCodeAt(at);
    if (code === OPEN_BRACE) depth++;
    else if (code === CLOSE_BRACE) bracesWork = --depth >= 0;
    else if (code === BACKSLASH) {
      wantsBraces = true;
      bracesWork = ++at < text.length && text.charCodeAt(at) !== 10;
    } else wantsBraces ||= isListSpace(code) || code === 36 || code === 59 || code === 91;
  }
  if (!bracesWork || depth !== 0) return (comment ? '\\' : '') + escape(text, true);
  return wantsBraces ? `{${text}}` : escape(text, false);
}

/** Unless `all`, only the characters that braces are not used for. */
function escape(text: string, all: boolean): string {
  const output = new TextOutput();
  const units = roomForUnits(2 * ESCAPED_AT_ONCE);
  for (let at = 0; at < text.length;) {
    let count = 0;
    for (const end = Math.min(at + ESCAPED_AT_ONCE, text.length); at < end; at++) {
      const code = text.charCodeAt(at);
      const isEscaped = all ? isSpecial(code) : code === QUOTE || code === 93;
      if (isEscaped) units[count++] = BACKSLASH;
      units[count++] = isEscaped && code < 32 ? CONTROL_NAMES.charCodeAt(code - 9) : code;
    }
    output.add(unitsToText(units, count));
  }
  return output.finish();
}
