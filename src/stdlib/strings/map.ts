/** `string map`. */

import { pureVariadic } from '../../runtime/commands/define.ts';
import { tclError } from '../../runtime/completion.ts';
import { foldCase } from '../../runtime/folding.ts';
import { hasAt } from '../../runtime/glob.ts';
import { spend } from '../../runtime/meter.ts';
import { copyLowBytes, hasWideCharacter } from '../../runtime/values/bytes.ts';
import { toList } from '../../runtime/values/list.ts';
import { TextOutput } from '../../runtime/values/text-output.ts';
import { findText } from '../../runtime/values/text-search.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { roomFor } from '../../runtime/values/words.ts';
import { ByteMap } from './byte-map.ts';
import { requireNocase } from './compare.ts';

const BUCKETS = 128;
const FEW_KEYS = 16;
const MOST_HASHED = 8;
/** After so many matches the rest of a long text is mapped as bytes. */
const RUN = 4;
const LONG_TEXT = 200;
/** Searching for a stem is faster still, unless it comes about this often. */
const DENSE = 10;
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
  /** Made when a text first asks for it. `null` if there can be none. */
  byteMap: ByteMap | null | undefined = undefined;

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

/** Adds the mapped text to `output`, if it can be mapped as bytes. */
function mapsAsBytes(mapping: Mapping, text: string, output: TextOutput): boolean {
  if (mapping.nocase || hasWideCharacter(text)) return false;
  if (mapping.byteMap === undefined) mapping.byteMap = ByteMap.of(mapping.keys, mapping.replacements) ?? null;
  mapping.byteMap?.apply(copyLowBytes(text), output);
  return mapping.byteMap !== null;
}

function nextCandidate(text: string, from: number, starts: readonly number[]): number {
  let at = from;
  while (at < text.length && starts[text.charCodeAt(at) % BUCKETS] === 0) at++;
  return at;
}

function applyMapping(mapping: Mapping, text: string): string {
  const { keys, replacements, heads, links, hashed, starts, stem, nocase } = mapping;
  if (keys.length === 0) return text;
  const searched = nocase ? foldCase(text) : text;
  const output = new TextOutput();
  let copied = 0;
  let tries = text.length;
  let matches = 0;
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
    if (++matches !== RUN || text.length - at < LONG_TEXT || (stem !== '' && at > RUN * DENSE)) continue;
    if (mapsAsBytes(mapping, text.slice(at), output)) copied = at = text.length;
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
