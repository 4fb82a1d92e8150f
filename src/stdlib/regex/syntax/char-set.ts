/** Sets of UTF-16 units, and the named classes such as `[:alpha:]`. */

import { spend } from '../../../runtime/meter.ts';
import { CONNECTORS, DIGITS, LETTERS, SPACES } from './common-classes.ts';

/** Sorted bounds: the set holds `[0]` up to but not including `[1]`, then `[2]` up to `[3]`, and so on. */
export type CharSet = readonly number[];

export const UNITS = 0x10000;
export const NEWLINE = 10;

export function range(first: number, last = first): CharSet {
  return [first, last + 1];
}

/** How many of some sorted bounds are at or below a code. */
export function boundsUpTo(bounds: readonly number[], code: number): number {
  let low = 0;
  for (let high = bounds.length; low < high;) {
    const middle = (low + high) >> 1;
    if (bounds[middle] <= code) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function contains(set: CharSet, code: number): boolean {
  return (boundsUpTo(set, code) & 1) === 1;
}

export function union(sets: readonly CharSet[]): CharSet {
  if (sets.length === 1) return sets[0];
  const spans: [number, number][] = [];
  for (const set of new Set(sets))
    for (let at = 0; at < set.length; at += 2) spans.push([set[at], set[at + 1]]);
  spend(spans.length);
  const bounds: number[] = [];
  for (const [start, end] of spans.sort((left, right) => left[0] - right[0])) {
    const last = bounds.length - 1;
    if (last > 0 && start <= bounds[last]) bounds[last] = Math.max(bounds[last], end);
    else bounds.push(start, end);
  }
  return bounds;
}

export function complement(set: CharSet): CharSet {
  const bounds = set[0] === 0 ? set.slice(1) : [0].concat(set);
  if (bounds[bounds.length - 1] === UNITS) bounds.pop();
  else bounds.push(UNITS);
  return bounds;
}

export function overlap(left: CharSet, right: CharSet): boolean {
  for (let leftAt = 0, rightAt = 0; leftAt < left.length && rightAt < right.length;) {
    if (left[leftAt + 1] <= right[rightAt]) leftAt += 2;
    else if (right[rightAt + 1] <= left[leftAt]) rightAt += 2;
    else return true;
  }
  return false;
}

export function isEverything(set: CharSet): boolean {
  return set[0] === 0 && set[1] === UNITS;
}

/** The digraphs such as U+01C5, each between its upper and its lower case. */
const TITLE_CASES = [0x1c5, 0x1c8, 0x1cb, 0x1f2];

/** A range of characters together with their other cases. */
export function withAllCases(first: number, last = first): CharSet {
  const sets = [range(first, last)];
  spend(8 * (last - first));
  for (let code = first; code <= last; code++) {
    const character = String.fromCharCode(code);
    const upper = character.toUpperCase();
    const cases = [character.toLowerCase().charCodeAt(0), upper.length === 1 ? upper.charCodeAt(0) : code];
    cases.push(TITLE_CASES.find((title) => Math.abs(title - code) <= 1) ?? code);
    for (const other of cases) if (other < first || other > last) sets.push(range(other));
  }
  return union(sets);
}

/** Each rarer class as the inside of a JavaScript bracket, so that the engine's own Unicode tables define it. */
const CLASSES: Readonly<Record<string, string>> = {
  ascii: '\\0-\\x7f',
  blank: ' \\t',
  cntrl: '\\p{Cc}\\p{Cf}\\p{Co}',
  graph: '^\\p{C}\\p{Z}',
  lower: '\\p{Ll}',
  print: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Z}\\x85\\u180e\\u200b\\u2060\\ufeff',
  punct: '\\p{P}',
  upper: '\\p{Lu}',
};

const FIRST_SURROGATE = 0xd800;
const SURROGATES = 0x800;
const scanned = new Map<string, CharSet>();
let everyCharacter: string | undefined;

/** Every character but the surrogates, which belong to no class, in order. */
function listCharacters(): string {
  const codes = new Uint16Array(UNITS - SURROGATES);
  for (let at = 0; at < codes.length; at++) codes[at] = at < FIRST_SURROGATE ? at : at + SURROGATES;
  const pieces: string[] = [];
  for (let at = 0; at < codes.length; at += SURROGATES)
    pieces.push(Reflect.apply(String.fromCharCode, undefined, codes.subarray(at, at + SURROGATES)) as string);
  return pieces.join('');
}

function scan(bracket: string): CharSet {
  const known = scanned.get(bracket);
  if (known !== undefined) return known;
  const set: number[] = [];
  for (const [run] of (everyCharacter ??= listCharacters()).matchAll(new RegExp(`[${bracket}]+`, 'gu')))
    set.push(run.charCodeAt(0), run.charCodeAt(run.length - 1) + 1);
  scanned.set(bracket, set);
  return set;
}

let alphanumerics: CharSet | undefined;
let wordSet: CharSet | undefined;

export function namedClass(name: string): CharSet | undefined {
  if (name === 'alnum') return (alphanumerics ??= union([LETTERS, DIGITS]));
  if (name === 'alpha') return LETTERS;
  if (name === 'digit') return DIGITS;
  if (name === 'xdigit') return [0x30, 0x3a, 0x41, 0x47, 0x61, 0x67];
  if (name === 'space') return SPACES;
  return Object.hasOwn(CLASSES, name) ? scan(CLASSES[name]) : undefined;
}

export function wordCharacters(): CharSet {
  return (wordSet ??= union([LETTERS, DIGITS, CONNECTORS]));
}
