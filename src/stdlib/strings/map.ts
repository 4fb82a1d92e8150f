/** `string map`. */

import { pureVariadic } from '../../runtime/commands/define.ts';
import { tclError } from '../../runtime/completion.ts';
import { foldCase } from '../../runtime/folding.ts';
import { hasAt } from '../../runtime/glob.ts';
import { spend } from '../../runtime/meter.ts';
import { toList } from '../../runtime/values/list.ts';
import { TextOutput } from '../../runtime/values/text-output.ts';
import { findText } from '../../runtime/values/text-search.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { roomFor } from '../../runtime/values/words.ts';
import { utf8 } from '../encodings/unicode.ts';
import { asciiOf, LONG_TEXT } from './ascii.ts';
import { requireNocase } from './compare.ts';

const ASCII = 128;
const BUCKETS = 128;
const FEW_KEYS = 16;
const MOST_HASHED = 8;
const ONE_CHAIN = Array.from({ length: FEW_KEYS }, (_, at) => at);
const NO_HEADS = noHeads(BUCKETS);

function noHeads(buckets: number): number[] {
  return new Array<number>(buckets).fill(0);
}

/** The pairs of a mapping, chained by the first characters of their keys in the order that they are tried. */
class Mapping {
  /** Last first. */
  readonly keys: string[];
  readonly replacements: string[];
  /** Each link is the index of a pair plus one, or 0 at the end of a chain. */
  heads = NO_HEADS;
  links = ONE_CHAIN;
  /** How many characters choose a chain. No key is shorter. */
  hashed = 1;
  /** By first character: not 0 if any key may start so. */
  starts = NO_HEADS;
  /** What all the keys start with, as those of a template do. They are then one chain, with no head. */
  readonly stem: string = '';
  /** What each ASCII code becomes, if that is all that the mapping does. Made when a long text first asks. */
  table: Uint8Array | null | undefined = undefined;

  constructor(
    pairs: Value,
    readonly nocase: boolean,
  ) {
    const list = toList(pairs);
    if (list.length % 2 !== 0) {
      throw tclError('char map list unbalanced', 'TCL', 'OPERATION', 'MAP', 'UNBALANCED');
    }
    spend(list.length);
    const keys = (this.keys = roomFor(list.length >> 1) as string[]);
    const replacements = (this.replacements = roomFor(keys.length) as string[]);
    let count = 0;
    for (let at = list.length - 2; at >= 0; at -= 2) {
      const key = nocase ? foldCase(toText(list.at(at))) : toText(list.at(at));
      if (key === '') continue;
      this.stem = count === 0 ? key : this.stem.startsWith(key[0]) && count < FEW_KEYS ? key[0] : '';
      keys[count] = key;
      replacements[count++] = toText(list.at(at + 1));
    }
    if (count < keys.length) keys.length = replacements.length = count;
    if (this.stem === '') this.chain();
  }

  private chain(): void {
    const { keys } = this;
    const starts = (this.heads = this.starts = NO_HEADS.slice());
    if (keys.length > FEW_KEYS) {
      this.hashed = keys.reduce((least, { length }) => Math.min(least, length), MOST_HASHED);
      this.heads = noHeads(Math.max(2 ** (33 - Math.clz32(keys.length)), BUCKETS));
    }
    const { heads, hashed } = this;
    this.links = keys.map((key, at) => {
      const bucket = hashAt(key, 0, hashed) & (heads.length - 1);
      const link = heads[bucket];
      starts[key.charCodeAt(0) % BUCKETS] = heads[bucket] = at + 1;
      return link;
    });
  }
}

function hashAt(text: string, from: number, count: number): number {
  let hash = text.charCodeAt(from);
  for (let at = from + 1; at < from + count && at < text.length; at++)
    hash = (Math.imul(hash, 35) + text.charCodeAt(at)) | 0;
  return hash;
}

/** A mapping is cached on the list that its value is read as, so that the value stays good as a list too. */
function mappingOf(pairs: Value, nocase: boolean): Mapping {
  const list = toList(pairs);
  if (list.form instanceof Mapping && list.form.nocase === nocase) return list.form;
  const mapping = new Mapping(list, nocase);
  list.form ??= mapping;
  return mapping;
}

function tableOf({ keys, replacements, nocase }: Mapping): Uint8Array | null {
  const isOneCode = (text: string): boolean => text.length === 1 && text.charCodeAt(0) < ASCII;
  if (nocase || keys.length < 2 || !keys.every(isOneCode) || !replacements.every(isOneCode)) return null;
  const table = Uint8Array.from({ length: ASCII }, (_, code) => code);
  keys.forEach((key, at) => (table[key.charCodeAt(0)] = replacements[at].charCodeAt(0)));
  return table;
}

function applyMapping(mapping: Mapping, text: string): string {
  if (mapping.keys.length === 0) return text;
  if (text.length >= LONG_TEXT && mapping.table === undefined) mapping.table = tableOf(mapping);
  const { table } = mapping;
  const bytes = table && text.length >= LONG_TEXT ? asciiOf(text) : undefined;
  if (!table || bytes === undefined) return replaceKeys(mapping, text);
  for (let at = 0; at < bytes.length; at++) bytes[at] = table[bytes[at]];
  return utf8.decode(bytes);
}

function nextCandidate(text: string, from: number, starts: readonly number[]): number {
  let at = from;
  while (at < text.length && starts[text.charCodeAt(at) % BUCKETS] === 0) at++;
  return at;
}

function replaceKeys(mapping: Mapping, text: string): string {
  const { keys, replacements, heads, links, hashed, starts, stem, nocase } = mapping;
  const searched = nocase ? foldCase(text) : text;
  const output = new TextOutput();
  let copied = 0;
  let tries = text.length;
  for (let at = 0; at < text.length;) {
    at = stem === '' ? nextCandidate(searched, at, starts) : findText(searched, stem, at);
    if (at < 0 || at === text.length) break;
    let link = stem === '' ? heads[hashAt(searched, at, hashed) & (heads.length - 1)] : keys.length;
    for (; link !== 0 && keys.length > 1; link = links[link - 1]) {
      if (hasAt(searched, keys[link - 1], at)) break;
      if ((tries += keys[link - 1].length) < 0x10000) continue;
      spend(tries);
      tries = 0;
    }
    if (link === 0) {
      at++;
      continue;
    }
    if (at > copied) output.add(text.slice(copied, at));
    output.add(replacements[link - 1]);
    copied = at += keys[link - 1].length;
  }
  spend(tries);
  if (copied === 0) return text;
  output.add(text.slice(copied));
  return output.finish();
}

export const map = pureVariadic(
  '?-nocase? charMap string',
  (args) => {
    const nocase = args.length === 3;
    if (nocase) requireNocase(args[0]);
    return applyMapping(mappingOf(args[args.length - 2], nocase), toText(args[args.length - 1]));
  },
  { shortcuts: { 2: (pairs, text) => applyMapping(mappingOf(pairs, false), toText(text)) } },
);
