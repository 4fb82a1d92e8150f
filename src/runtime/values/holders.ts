/**
 * The cache that lends a bare string somewhere to keep a form.
 *
 * Without one `lindex $text $i` in a loop would be quadratic. So the strings parsed most recently, or again and again,
 * are found here, however they arrived.
 */

import { recurring } from './recurring.ts';
import { TclText } from './text.ts';
import type { TclObject, Value } from './value.ts';

/** Shorter strings are too many to share a table with the others. */
export const LONG = 48;
const SETS = 64;
const SPARE_CHARACTERS = 4 << 20;

/** Strings and their holders, in sets of two with the newer first. */
const recentTexts = new Array<string>(2 * SETS).fill('');
const recentHolders = new Array<TclText | undefined>(2 * SETS).fill(undefined);
/** A script takes a short list apart in a few commands in a row, or goes round a few, such as the lines of a program. */
const recentShorts = new Array<TclText>(SETS).fill(new TclText(''));

/** The object that keeps this value's cached form, if it is worth keeping one. Parse its string, which may be a copy. */
export function formHolder(value: Value): TclObject | undefined {
  if (typeof value === 'object') return value;
  if (typeof value !== 'string') return undefined;
  return value.length < LONG ? shortHolder(value) : longHolder(value);
}

/** The form of a string, if it is among the very latest to be parsed. */
export function recentForm(text: string): unknown {
  const holder = text.length < LONG ? recentShorts[placeOf(text)] : recentHolders[setOf(text)];
  return holder?.text === text ? holder.form : undefined;
}

function setOf(text: string): number {
  const { length } = text;
  return 2 * ((length * 7 + text.charCodeAt(length >> 1) * 3 + text.charCodeAt(length - 3)) % SETS);
}

function longHolder(text: string): TclText | undefined {
  const set = setOf(text);
  if (recentTexts[set] === text) return recentHolders[set];
  const isSecond = recentTexts[set + 1] === text;
  if (!isSecond && text.length > SPARE_CHARACTERS / recentTexts.length) makeRoom();
  const holder = isSecond ? recentHolders[set + 1] : recurring.holderOf(text);
  recentTexts[set + 1] = recentTexts[set];
  recentHolders[set + 1] = recentHolders[set];
  recentTexts[set] = text;
  recentHolders[set] = holder;
  return holder;
}

function placeOf(text: string): number {
  const { length } = text;
  if (length === 0) return 0;
  return (
    (length * 11 + text.charCodeAt(0) * 5 + text.charCodeAt(length >> 1) * 3 + text.charCodeAt(length - 1)) %
    SETS
  );
}

function shortHolder(text: string): TclText {
  const place = placeOf(text);
  const known = recentShorts[place];
  return known.text === text ? known : (recentShorts[place] = recurring.holderOf(text));
}

/** Keeps the cache from pinning more than a few of the largest strings. */
function makeRoom(): void {
  const lengths = recentTexts.map(({ length }) => length);
  const total = lengths.reduce((sum, length) => sum + length);
  if (total <= SPARE_CHARACTERS + 4 * Math.max(...lengths)) return;
  recentTexts.fill('');
  recentHolders.fill(undefined);
}
