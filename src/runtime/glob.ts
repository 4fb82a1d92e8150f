/** The patterns of `string match`. */

import { lowerCode } from './folding.ts';
import { spend, spendOn } from './meter.ts';

const STAR = 42;
const QUESTION = 63;
const OPEN_BRACKET = 91;
const BACKSLASH = 92;
const CLOSE_BRACKET = 93;
const HYPHEN = 45;
/** A loop gets through this many characters before a regular expression has started. */
const SHORT_PATTERN = 12;
/** A longer one is not left to V8's search, which is quicker than a loop but which no limit can stop. */
const SHORT_TEXT = 256;
/** A loop gets through this many characters before V8's search has started. */
const SHORT_SEARCH = 24;

function isSpecial(code: number): boolean {
  return code === STAR || code === QUESTION || code === OPEN_BRACKET || code === BACKSLASH;
}

export function hasWildcards(pattern: string): boolean {
  if (pattern.length > SHORT_PATTERN) {
    spendOn(pattern);
    return /[*?[\\]/.test(pattern);
  }
  for (let at = 0; at < pattern.length; at++) if (isSpecial(pattern.charCodeAt(at))) return true;
  return false;
}

/** A test for a pattern that will be used many times. Most are a plain text with a star at one end or both. */
export function compileGlob(pattern: string, nocase: boolean): (text: string) => boolean {
  if (pattern.length > SHORT_TEXT) return (text) => matchGlob(pattern, text, nocase);
  let start = 0;
  let end = pattern.length;
  while (start < end && pattern[start] === '*') start++;
  while (start < end && pattern[end - 1] === '*') end--;
  const middle = pattern.slice(start, end);
  const isOpenEnded = end < pattern.length;
  if (nocase || hasWildcards(middle)) {
    if (nocase || /[?[\\]/.test(middle)) return (text) => matchGlob(pattern, text, nocase);
    const pieces = pattern.split('*');
    return (text) => (text.length > SHORT_TEXT ? matchGlob(pattern, text) : hasInOrder(text, pieces));
  }
  if (start === 0) return isOpenEnded ? (text) => hasAt(text, middle, 0) : (text) => text === middle;
  if (!isOpenEnded) return (text) => hasAt(text, middle, text.length - middle.length);
  return (text) => {
    spendOn(text);
    return text.includes(middle);
  };
}

/** Whether a text starts with the first piece, ends with the last, and has the others in between. */
function hasInOrder(text: string, pieces: readonly string[]): boolean {
  const last = pieces.length - 1;
  const end = text.length - pieces[last].length;
  if (!hasAt(text, pieces[0], 0) || !hasAt(text, pieces[last], end)) return false;
  let offset = pieces[0].length;
  for (let at = 1; at < last; at++) {
    const found = text.indexOf(pieces[at], offset);
    if (found < 0) return false;
    offset = found + pieces[at].length;
  }
  return offset <= end;
}

/** Most texts differ at once, and V8's `startsWith` is slow to start. */
export function hasAt(text: string, part: string, offset: number): boolean {
  if (offset < 0 || offset + part.length > text.length) return false;
  for (let at = 0; at < part.length; at++)
    if (text.charCodeAt(offset + at) !== part.charCodeAt(at)) return false;
  return true;
}

function codeAt(text: string, at: number, nocase: boolean): number {
  return nocase ? lowerCode(text.charCodeAt(at)) : text.charCodeAt(at);
}

/** Only the latest star is ever retried, so no pattern takes more than quadratic time. */
export function matchGlob(pattern: string, text: string, nocase = false): boolean {
  spendOn(pattern);
  let afterStar = -1;
  let starEnd = 0;
  let place = 0;
  let at = 0;
  while (at < text.length) {
    let next = -1;
    if (place < pattern.length) {
      let wanted = pattern.charCodeAt(place);
      if (wanted === STAR) {
        afterStar = ++place;
        if (place === pattern.length) return true;
        starEnd = at;
        continue;
      }
      const actual = codeAt(text, at, nocase);
      if (wanted === QUESTION) next = place + 1;
      else if (wanted === OPEN_BRACKET) next = matchSet(pattern, place + 1, actual, nocase);
      else {
        if (wanted === BACKSLASH) wanted = ++place < pattern.length ? pattern.charCodeAt(place) : -1;
        if ((nocase ? lowerCode(wanted) : wanted) === actual) next = place + 1;
      }
    }
    if (next >= 0) {
      place = next;
      at++;
      continue;
    }
    if (afterStar < 0) return false;
    place = afterStar;
    const retry = nextStart(pattern, place, text, starEnd + 1, nocase);
    spend(at - starEnd + retry - starEnd);
    at = starEnd = retry;
  }
  while (place < pattern.length && pattern.charCodeAt(place) === STAR) place++;
  return place === pattern.length;
}

/** Where the part of the pattern at `place`, which follows a star, could next match. */
function nextStart(pattern: string, place: number, text: string, from: number, nocase: boolean): number {
  const first = pattern.charCodeAt(place);
  if (!nocase && text.length - from > SHORT_SEARCH && first !== QUESTION && first !== OPEN_BRACKET) {
    const found = text.indexOf(plainStart(pattern, place), from);
    return found < 0 ? text.length : found;
  }
  if (first === QUESTION || first === BACKSLASH) return from;
  let at = from;
  if (first === OPEN_BRACKET) {
    while (at < text.length && matchSet(pattern, place + 1, codeAt(text, at, nocase), nocase) < 0) at++;
  } else if (!nocase) while (at < text.length && text.charCodeAt(at) !== first) at++;
  else while (at < text.length && lowerCode(text.charCodeAt(at)) !== lowerCode(first)) at++;
  return at;
}

/** Some characters that anything must start with, to match the pattern from `place` on. */
function plainStart(pattern: string, place: number): string {
  const start = pattern.charCodeAt(place) === BACKSLASH ? place + 1 : place;
  const limit = Math.min(pattern.length, start + SHORT_PATTERN);
  let end = start + 1;
  while (end < limit && !isSpecial(pattern.charCodeAt(end))) end++;
  return pattern.slice(start, end);
}

/** The offset after the set that starts at `place`, or -1 if `actual` is not in it. */
function matchSet(pattern: string, place: number, actual: number, nocase: boolean): number {
  // A set is read again for each character of a text.
  spend(pattern.length);
  while (place < pattern.length && pattern.charCodeAt(place) !== CLOSE_BRACKET) {
    const first = codeAt(pattern, place++, nocase);
    let last = first;
    if (pattern.charCodeAt(place) === HYPHEN) {
      if (++place === pattern.length) return -1;
      last = codeAt(pattern, place++, nocase);
    }
    if (actual < Math.min(first, last) || actual > Math.max(first, last)) continue;
    const close = pattern.indexOf(']', place);
    return close < 0 ? pattern.length : close + 1;
  }
  return -1;
}
