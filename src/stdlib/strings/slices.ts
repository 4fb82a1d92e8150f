/** Reading parts of a string, whatever form it is in. */

import type { Plan, Positional } from '../../runtime/commands/command.ts';
import { reserveText, spend } from '../../runtime/meter.ts';
import {
  appendText,
  FIRST_WINDOW,
  isBeingBuilt,
  sliceText,
  TclBuilder,
  textLength,
  WINDOW_GROWTH,
} from '../../runtime/values/builder.ts';
import {
  bytesToText,
  copyLowBytes,
  hasWideCharacter,
  FEW_BYTES,
  TclBytes,
} from '../../runtime/values/bytes.ts';
import { roomForUnits, unitsToText } from '../../runtime/values/code-units.ts';
import { toInt } from '../../runtime/values/number.ts';
import { toIndex } from '../../runtime/values/position.ts';
import { findText } from '../../runtime/values/text-search.ts';
import { unshared } from '../../runtime/values/text.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { internalLength } from '../encodings/unicode.ts';

/** A slice of a string that is this many times longer is copied, so that the string can be freed. */
const WASTE = 1024;
/** Up to this length a string is reversed sooner by joining characters. */
const SHORT_TEXT = 24;

export function stringLength(value: Value): number {
  if (typeof value === 'string') return value.length;
  return value instanceof TclBytes ? value.bytes.length : textLength(value);
}

const knownByteLengths = new WeakMap<object, number[]>();

export function stringByteLength(value: Value): number {
  if (value instanceof TclBuilder) return value.sumOf(internalLength, knownByteLengths);
  return internalLength(toText(value));
}

export function stringIndex(value: Value, index: Value): Value {
  const text = typeof value === 'object' ? value.text : value;
  if (typeof text === 'string' && typeof index === 'number' && index >= 0 && index < text.length)
    return text[index];
  return characterOfAny(value, index);
}

function characterOfAny(value: Value, index: Value): Value {
  const length = stringLength(value);
  const at = toIndex(index, length - 1);
  if (at < 0 || at >= length) return '';
  return value instanceof TclBytes ? String.fromCharCode(value.bytes[at]) : sliceText(value, at, at + 1);
}

export function stringRange(value: Value, first: Value, last: Value): Value {
  const length = stringLength(value);
  const from = Math.max(toIndex(first, length - 1), 0);
  const to = Math.min(toIndex(last, length - 1) + 1, length);
  return from < to ? slice(value, from, to, length) : '';
}

/** Characters `from` up to but not including `to` of a value that has `length` of them. */
export function slice(value: Value, from: number, to: number, length: number): Value {
  const count = to - from;
  const wasteful = count * WASTE < length;
  if (value instanceof TclBytes) {
    if (count <= FEW_BYTES) return bytesToText(value.bytes, from, to);
    return new TclBytes(wasteful ? value.bytes.slice(from, to) : value.bytes.subarray(from, to));
  }
  const text = sliceText(value, from, to);
  return wasteful ? unshared(text) : text;
}

export function stringReplace(value: Value, first: Value, last: Value, replacement: Value = ''): Value {
  const text = toText(value);
  const end = text.length - 1;
  const from = toIndex(first, end);
  const to = toIndex(last, end);
  if (to < 0 || from > end || to < from) return text;
  const middle = toText(replacement);
  reserveText(text.length + middle.length);
  return text.slice(0, Math.max(from, 0)) + middle + text.slice(to + 1);
}

export function stringCat(values: Value[]): Value {
  let joined: Value = values.length === 0 ? '' : values[0];
  for (let at = 1; at < values.length; at++) joined = appendText(joined, toText(values[at]), 0);
  return joined;
}

export function stringRepeat(value: Value, count: Value): Value {
  const times = toInt(count);
  if (times <= 0) return '';
  const text = toText(value);
  reserveText(text.length * times);
  return text.repeat(times);
}

/** A surrogate pair stays in order. */
export function stringReverse(value: Value): Value {
  const length = stringLength(value);
  reserveText(length);
  if (value instanceof TclBytes) return new TclBytes(new Uint8Array(value.bytes).reverse());
  const text = toText(value);
  if (length <= SHORT_TEXT) return reverseShort(text);
  if (!hasWideCharacter(text)) return bytesToText(copyLowBytes(text).reverse());
  const units = roomForUnits(length);
  for (let at = 0; at < length; at++) {
    const paired = (text.codePointAt(at) as number) > 0xffff;
    units[length - at - (paired ? 2 : 1)] = text.charCodeAt(at);
    if (paired) units[length - ++at] = text.charCodeAt(at);
  }
  return unitsToText(units, length);
}

function reverseShort(text: string): string {
  let reversed = '';
  for (const character of text) reversed = character + reversed;
  return reversed;
}

/** Looking through this many is quicker than starting V8's search. */
const FEW_CHARACTERS = 8;

export function stringFirst(needle: Value, haystack: Value, start: Value = 0): Value {
  const wanted = toText(needle);
  if (isBeingBuilt(haystack)) return firstInBuilder(wanted, haystack, start);
  const text = toText(haystack);
  const from = Math.max(toIndex(start, text.length - 1), 0);
  if (wanted.length === 1 && text.length - from <= FEW_CHARACTERS) {
    const code = wanted.charCodeAt(0);
    for (let at = from; at < text.length; at++) if (text.charCodeAt(at) === code) return at;
    return -1;
  }
  if (wanted === '') return -1;
  const found = findText(text, wanted, from);
  if (text.length - from > 256) spend((found < 0 ? text.length : found) - from);
  return found;
}

const ASCII = 128;

/** `string first $character 0123456789abcdef` is how scripts classify and decode characters. */
export function planFirst(literals: readonly (string | undefined)[]): Plan | undefined {
  const alphabet = literals[1];
  if (literals.length !== 2 || alphabet === undefined || alphabet.length > ASCII) return undefined;
  const places = new Int8Array(ASCII).fill(-1);
  for (let at = alphabet.length - 1; at >= 0; at--)
    if (alphabet.charCodeAt(at) < ASCII) places[alphabet.charCodeAt(at)] = at;
  const apply: Positional = function first(needle) {
    const code = typeof needle === 'string' && needle.length === 1 ? needle.charCodeAt(0) : ASCII;
    return code < ASCII ? places[code] : stringFirst(needle, alphabet);
  };
  return { from: 0, to: 2, apply };
}

export function stringLast(needle: Value, haystack: Value, last: Value = 'end'): Value {
  const wanted = toText(needle);
  if (isBeingBuilt(haystack)) return lastInBuilder(wanted, haystack, last);
  const text = toText(haystack);
  const from = Math.min(toIndex(last, text.length - 1) + 1, text.length) - wanted.length;
  if (wanted === '' || from < 0) return -1;
  // `lastIndexOf` compares the whole needle at each place, in a loop that nothing could stop.
  const head = wanted.slice(0, 16);
  for (let at = from; at >= 0; at--) {
    const found = text.lastIndexOf(head, at);
    spend(at - found + wanted.length);
    if (found < 0 || text.startsWith(wanted, found)) return found;
    at = found;
  }
  return -1;
}

function firstInBuilder(wanted: string, builder: TclBuilder, start: Value): number {
  const { length } = builder;
  const from = Math.min(Math.max(toIndex(start, length - 1), 0), length);
  for (let size = FIRST_WINDOW + wanted.length; ; size *= WINDOW_GROWTH) {
    const found = stringFirst(wanted, builder.slice(from, Math.min(from + size, length))) as number;
    if (found >= 0) return from + found;
    if (from + size >= length) return -1;
  }
}

function lastInBuilder(wanted: string, builder: TclBuilder, last: Value): number {
  const { length } = builder;
  const to = Math.max(Math.min(toIndex(last, length - 1) + 1, length), 0);
  for (let size = FIRST_WINDOW + wanted.length; ; size *= WINDOW_GROWTH) {
    const from = Math.max(to - size, 0);
    const found = stringLast(wanted, builder.slice(from, to)) as number;
    if (found >= 0) return from + found;
    if (from === 0) return -1;
  }
}
