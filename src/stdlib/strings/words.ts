/** Finding the edges of things: `string trim` and its halves, `wordstart` and `wordend`. */

import { spend } from '../../runtime/meter.ts';
import { toIndex } from '../../runtime/values/position.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { isSpace, Trait, traitsOf } from './characters.ts';

/** Whether the character `code` is one of `chars`. A surrogate pair counts as one character. */
function isTrimmed(code: number, chars: string | undefined): boolean {
  if (chars === undefined) return code === 0 || (code <= 0xffff && isSpace(code));
  if (chars.length > 16) spend(chars.length);
  for (let at = 0; at < chars.length; at++) {
    const candidate = chars.codePointAt(at) as number;
    if (candidate === code) return true;
    if (candidate > 0xffff) at++;
  }
  return false;
}

function trimmedStart(text: string, chars: string | undefined): number {
  let start = 0;
  while (start < text.length) {
    const code = text.codePointAt(start) as number;
    if (!isTrimmed(code, chars)) break;
    start += code > 0xffff ? 2 : 1;
  }
  if (start > 256) spend(start);
  return start;
}

function trimmedEnd(text: string, start: number, chars: string | undefined): number {
  let end = text.length;
  while (end > start) {
    const size = end > 1 && (text.codePointAt(end - 2) as number) > 0xffff ? 2 : 1;
    if (!isTrimmed(text.codePointAt(end - size) as number, chars)) break;
    end -= size;
  }
  if (text.length - end > 256) spend(text.length - end);
  return end;
}

export function trim(value: Value, chars?: Value): Value {
  const text = toText(value);
  const set = chars === undefined ? undefined : toText(chars);
  const start = trimmedStart(text, set);
  return text.slice(start, trimmedEnd(text, start, set));
}

export function trimLeft(value: Value, chars?: Value): Value {
  const text = toText(value);
  return text.slice(trimmedStart(text, chars === undefined ? undefined : toText(chars)));
}

export function trimRight(value: Value, chars?: Value): Value {
  const text = toText(value);
  return text.slice(0, trimmedEnd(text, 0, chars === undefined ? undefined : toText(chars)));
}

function inWord(text: string, at: number): boolean {
  return (traitsOf(text.charCodeAt(at)) & Trait.Word) !== 0;
}

export function wordStart(value: Value, index: Value): Value {
  const text = toText(value);
  const from = Math.min(toIndex(index, text.length - 1), text.length - 1);
  if (from <= 0) return 0;
  let at = from;
  while (at >= 0 && inWord(text, at)) at--;
  spend(from - at);
  return at === from ? from : at + 1;
}

export function wordEnd(value: Value, index: Value): Value {
  const text = toText(value);
  const from = Math.max(toIndex(index, text.length - 1), 0);
  if (from >= text.length) return text.length;
  let at = from;
  while (at < text.length && inWord(text, at)) at++;
  spend(at - from);
  return at === from ? from + 1 : at;
}
