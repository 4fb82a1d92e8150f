/** Joining values the way `concat`, `eval` and `uplevel` do. */

import { reserveList, reserveText, spendOn } from '../meter.ts';
import { appendText, CHUNK, sliceText, textLength } from './builder.ts';
import { isListSpace, quoteElement } from './list-syntax.ts';
import { extended, isWorthExtending, listOf, TclList } from './list.ts';
import { TclText } from './text.ts';
import { toText, type Value } from './value.ts';
import { roomFor } from './words.ts';

/** The `form` of a list that tclsh would have made as a string. */
export const JOINED_AS_TEXT = Symbol('joined as text');

const LONGEST_WORD = 200;

export function concatValues(values: readonly Value[]): Value {
  return concat(values, false);
}

/** The script made of several arguments. A lone one keeps its cached bytecode, and plain words need no parsing. */
export function concatScript(values: readonly Value[]): Value {
  return values.length === 1 ? values[0] : concat(values, true);
}

function concat(values: readonly Value[], prefersList: boolean): Value {
  let hasWords = false;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value instanceof TclList) {
      if (!joinsAsList(value.refresh(), at)) return concatTexts(values);
      prefersList = true;
    } else hasWords ||= value !== '' && typeof value !== 'number';
  }
  if (!hasWords) return concatLists(values);
  if (!prefersList || !values.every(isListOrWord)) return concatTexts(values);
  const joined = concatLists(values);
  joined.form = JOINED_AS_TEXT;
  return joined;
}

function isListOrWord(value: Value): boolean {
  if (typeof value === 'string') return value === '' || isWord(value);
  return (
    typeof value === 'number' ||
    value instanceof TclList ||
    (value instanceof TclText && isWord(toText(value)))
  );
}

function isWord(text: string): boolean {
  return text.length <= LONGEST_WORD && quoteElement(text, true) === text;
}

function concatTexts(values: readonly Value[]): Value {
  const head = values[0];
  if (!isLongAndTrimmed(head)) return joinTrimmed(values, 0);
  // Scripts gather words with `set all [concat $all $more]`.
  const rest = joinTrimmed(values, 1);
  return rest === '' ? toText(head) : appendText(head, ` ${rest}`, 0);
}

function isLongAndTrimmed(value: Value): boolean {
  const length = textLength(value);
  if (length < CHUNK) return false;
  const ends = sliceText(value, 0, 1) + sliceText(value, length - 1, length);
  return !isListSpace(ends.charCodeAt(0)) && !isListSpace(ends.charCodeAt(1));
}

function joinTrimmed(values: readonly Value[], skip: number): string {
  let text = '';
  for (let at = skip; at < values.length; at++) {
    const piece = trim(toText(values[at]));
    reserveText(text.length + piece.length + 1, piece.length + 1);
    if (piece !== '') text = text === '' ? piece : `${text} ${piece}`;
  }
  return text;
}

/** A leading `#` is braced in a list of its own but not in the middle of a longer one. */
function joinsAsList(list: TclList, position: number): boolean {
  if (position === 0 || list.length === 0) return true;
  const first = list.at(0);
  return typeof first === 'number' || !startsWithHash(first);
}

/** The string of a list never does, and may be long. */
function startsWithHash(value: Value): boolean {
  return !(value instanceof TclList) && toText(value).startsWith('#');
}

function concatLists(values: readonly Value[]): TclList {
  let length = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    length += value instanceof TclList ? value.refresh().length : value === '' ? 0 : 1;
  }
  // Recursions end by joining a list with empty ones.
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value instanceof TclList && value.length === length) return value;
  }
  const head = values.length > 0 ? values[0] : '';
  return head instanceof TclList && isWorthExtending(head, length - head.length)
    ? extended(head, gather(values, 1, length - head.length))
    : listOf(gather(values, 0, length));
}

/** The `length` elements of all but the first `skip` values. */
function gather(values: readonly Value[], skip: number, length: number): Value[] {
  reserveList(length);
  const elements = roomFor(length);
  for (let index = skip, filled = 0; index < values.length; index++) {
    const value = values[index];
    if (!(value instanceof TclList)) {
      if (value !== '') elements[filled++] = value;
      continue;
    }
    const { items, start } = value;
    for (let at = start; at < items.length; at++) elements[filled++] = items[at];
  }
  return elements;
}

function trim(text: string): string {
  spendOn(text);
  let start = 0;
  let end = text.length;
  while (start < end && isListSpace(text.charCodeAt(start))) start++;
  while (end > start && isListSpace(text.charCodeAt(end - 1))) end--;
  // A space that a backslash quotes belongs to the last word.
  if (end < text.length && text[end - 1] === '\\') end++;
  return text.slice(start, end);
}
