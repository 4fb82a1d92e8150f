/** Sets of UTF-16 units, and the named classes such as `[:alpha:]`. */

import { spend } from '../../../runtime/meter.ts';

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

// The commonest classes are written out, which spares most scripts a scan of the Unicode tables.
const SPACES: CharSet = [
  0x9, 0xe, 0x20, 0x21, 0x85, 0x86, 0xa0, 0xa1, 0x1680, 0x1681, 0x180e, 0x180f, 0x2000, 0x200c, 0x2028,
  0x202a, 0x202f, 0x2030, 0x205f, 0x2061, 0x3000, 0x3001, 0xfeff, 0xff00,
];
const ZEROS = [
  0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6, 0xe50,
  0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90, 0x1b50, 0x1bb0, 0x1c40,
  0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10,
];
let digitSet: CharSet | undefined;

/** Each other class as the inside of a JavaScript bracket, so that the engine's own Unicode tables define it. */
const CLASSES: Readonly<Record<string, string>> = {
  alnum: '\\p{L}\\p{Nd}',
  alpha: '\\p{L}',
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

export function namedClass(name: string): CharSet | undefined {
  if (name === 'digit') return digits();
  if (name === 'xdigit') return [0x30, 0x3a, 0x41, 0x47, 0x61, 0x67];
  if (name === 'space') return SPACES;
  return Object.hasOwn(CLASSES, name) ? scan(CLASSES[name]) : undefined;
}

export function digits(): CharSet {
  return (digitSet ??= ZEROS.flatMap((zero) => range(zero, zero + 9)));
}

export function spaces(): CharSet {
  return SPACES;
}

export function wordCharacters(): CharSet {
  return scan('\\p{L}\\p{Nd}\\p{Pc}');
}
