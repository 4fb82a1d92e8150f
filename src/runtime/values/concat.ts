/** Joining values the way `concat`, `eval` and `uplevel` do. */

import { reserveList, reserveText } from '../meter.ts';
import { isListSpace } from './list-syntax.ts';
import { listOf, TclList } from './list.ts';
import { toText, type Value } from './value.ts';
import { roomFor } from './words.ts';

export function concatValues(values: readonly Value[]): Value {
  for (let at = 0; at < values.length; at++) if (!joinsAsList(values[at], at)) return concatTexts(values);
  return concatLists(values);
}

function concatTexts(values: readonly Value[]): Value {
  const pieces = values.map((value) => trim(toText(value))).filter((piece) => piece !== '');
  reserveText(pieces.reduce((length, piece) => length + piece.length + 1, 0));
  return pieces.join(' ');
}

/** The script made of several arguments. A lone argument is left alone, with its cached bytecode. */
export function concatScript(values: readonly Value[]): Value {
  return values.length === 1 ? values[0] : concatValues(values);
}

/** A leading `#` is braced in a list of its own but not in the middle of a longer one. */
function joinsAsList(value: Value, position: number): boolean {
  if (!(value instanceof TclList)) return value === '' || typeof value === 'number';
  if (position === 0 || value.refresh().length === 0) return true;
  const first = value.at(0);
  return typeof first === 'number' || !toText(first).startsWith('#');
}

function concatLists(values: readonly Value[]): Value {
  let length = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    length += value instanceof TclList ? value.refresh().length : value === '' ? 0 : 1;
  }
  reserveList(length);
  const elements = roomFor(length);
  for (let index = 0, filled = 0; index < values.length; index++) {
    const value = values[index];
    if (!(value instanceof TclList)) {
      if (value !== '') elements[filled++] = value;
      continue;
    }
    const { items, start } = value;
    for (let at = start; at < items.length; at++) elements[filled++] = items[at];
  }
  return listOf(elements);
}

function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isListSpace(text.charCodeAt(start))) start++;
  while (end > start && isListSpace(text.charCodeAt(end - 1))) end--;
  // A space that a backslash quotes belongs to the last word.
  if (end < text.length && text[end - 1] === '\\') end++;
  return text.slice(start, end);
}
