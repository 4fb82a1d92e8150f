/** `string map`. */

import { pureVariadic } from '../../runtime/commands/define.ts';
import { tclError } from '../../runtime/completion.ts';
import { spend } from '../../runtime/meter.ts';
import { toList } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { utf8 } from '../encodings/unicode.ts';
import { asciiOf, LONG_TEXT } from './ascii.ts';
import { foldCase } from './case.ts';
import { requireNocase } from './compare.ts';
import { TextOutput } from './output.ts';

const ASCII = 128;
const BUCKETS = 128;
const NO_HEADS = Array.from({ length: BUCKETS }, () => 0);

/** The pairs of a mapping, chained by the first character of their keys in the order that they are tried. */
class Mapping {
  readonly keys: string[] = [];
  readonly replacements: string[] = [];
  /** Each link is the index of a pair plus one, or 0 at the end of a chain. */
  readonly heads = NO_HEADS.slice();
  readonly links: number[] = [];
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
    for (let at = list.length - 2; at >= 0; at -= 2) {
      const key = nocase ? foldCase(toText(list.at(at))) : toText(list.at(at));
      if (key === '') continue;
      const bucket = key.charCodeAt(0) % BUCKETS;
      this.links.push(this.heads[bucket]);
      this.replacements.push(toText(list.at(at + 1)));
      this.heads[bucket] = this.keys.push(key);
    }
  }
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
  if (text.length >= LONG_TEXT && mapping.table === undefined) mapping.table = tableOf(mapping);
  const { table } = mapping;
  const bytes = table && text.length >= LONG_TEXT ? asciiOf(text) : undefined;
  if (!table || bytes === undefined) return replaceKeys(mapping, text);
  for (let at = 0; at < bytes.length; at++) bytes[at] = table[bytes[at]];
  return utf8.decode(bytes);
}

function nextCandidate(text: string, from: number, heads: readonly number[]): number {
  let at = from;
  while (at < text.length && heads[text.charCodeAt(at) % BUCKETS] === 0) at++;
  return at;
}

function replaceKeys({ keys, replacements, heads, links, nocase }: Mapping, text: string): string {
  const searched = nocase ? foldCase(text) : text;
  const only = keys.length === 1 ? keys[0] : undefined;
  const output = new TextOutput();
  let copied = 0;
  let tries = text.length;
  for (let at = 0; at < text.length;) {
    let link = 1;
    if (only === undefined) {
      if ((at = nextCandidate(searched, at, heads)) === text.length) break;
      const code = searched.charCodeAt(at);
      for (link = heads[code % BUCKETS]; link !== 0; link = links[link - 1]) {
        const key = keys[link - 1];
        if (key.charCodeAt(0) === code && (key.length === 1 || searched.startsWith(key, at))) break;
        if ((tries += key.length) < 0x10000) continue;
        spend(tries);
        tries = 0;
      }
      if (link === 0) {
        at++;
        continue;
      }
    } else if ((at = searched.indexOf(only, at)) < 0) break;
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
