/**
 * Words such as `$node,weight` and `$from,$to`, which are nearly always keys.
 *
 * To look up a new string V8 has to flatten it, hash it, and compare it character by character. The parts have mostly
 * been hashed before. So a word finds the string by its parts, and a table then finds the very string that it holds.
 */

import { NameMap } from '../runtime/name-map.ts';
import { appendText } from '../runtime/values/builder.ts';
import { unshared } from '../runtime/values/text.ts';
import { toText, type Key, type Value } from '../runtime/values/value.ts';
import { isShort } from '../runtime/variables/member-name.ts';
import type { Source } from './bytecode.ts';
import type { Part } from './parser.ts';

const MOST_SUBSTITUTED = 3;
const LONGEST_TEXT = 32;
/** About what all words may keep together. Past it they all forget. */
const MOST_BYTES = 4 << 20;
const ENTRY_BYTES = 60;
const TABLE_BYTES = 200;
/** Keeping a string costs what this many hits save. A word that has used up its credit keeps only its latest. */
const MISS = 8;
const CREDIT = 1200 * MISS;

/** By a substituted value: the string, or a table for the next value. */
type Table = Map<Key, Table | string>;

const shapes = new NameMap<Shape>();
const filled: Table[] = [];
let bytes = 0;

/** What the words with the same texts share. Values that they do not have are empty. */
class Shape {
  private readonly strings: Table = new Map();
  private first: Key = '';
  private second: Key = '';
  private third: Key = '';
  private latestString: string;

  /** `texts` come before, between and after the values. */
  constructor(private readonly texts: readonly string[]) {
    this.latestString = texts.join('');
  }

  join(first: Value, second: Value, third: Value): Value {
    const { texts } = this;
    let rest = texts[1];
    if (texts.length > 2) rest += toText(second) + texts[2];
    if (texts.length > 3) rest += toText(third) + texts[3];
    return texts[0] === '' ? appendText(first, rest, 0) : appendText(texts[0], toText(first) + rest, 0);
  }

  /** A key is often tested and then used. */
  latest(first: Key, second: Key, third: Key): string {
    if (third === this.third && second === this.second && first === this.first) return this.latestString;
    this.first = first;
    this.second = second;
    this.third = third;
    return (this.latestString = toText(this.join(first, second, third)));
  }

  find(first: Key, second: Key, third: Key): string | undefined {
    const { length } = this.texts;
    let found = this.strings.get(first);
    if (length > 2) found = (found as Table | undefined)?.get(second);
    if (length > 3) found = (found as Table | undefined)?.get(third);
    return found as string | undefined;
  }

  keep(first: Key, second: Key, third: Key): string {
    if (bytes > MOST_BYTES) forgetAll();
    const { length } = this.texts;
    let table = this.strings;
    if (table.size === 0) filled.push(table);
    if (length > 2) table = tableIn(table, first);
    if (length > 3) table = tableIn(table, second);
    const last = length > 3 ? third : length > 2 ? second : first;
    return add(table, last, unshared(this.latest(first, second, third)));
  }
}

function add<Entry extends Table | string>(table: Table, key: Key, entry: Entry): Entry {
  bytes += typeof entry === 'string' ? ENTRY_BYTES + 2 * entry.length : TABLE_BYTES;
  table.set(typeof key === 'string' ? unshared(key) : key, entry);
  return entry;
}

function tableIn(table: Table, key: Key): Table {
  return (table.get(key) as Table | undefined) ?? add(table, key, new Map());
}

function forgetAll(): void {
  for (const table of filled.splice(0)) table.clear();
  bytes = 0;
}

/** `undefined` for a long value, which may be a text that is being built up. */
function partOf(value: Value): Key | undefined {
  return typeof value === 'number' ? value : isShort(value) ? toText(value) : undefined;
}

export type Join = (first: Value, second?: Value, third?: Value) => Value;

export function joinerOf(texts: readonly string[]): Join {
  const name = texts.join(' ');
  const shape = shapes.get(name) ?? shapes.add(name, new Shape(texts.map(unshared)));
  let credit = CREDIT;
  return function joinKey(first, second = '', third = '') {
    const a = partOf(first);
    const b = partOf(second);
    const c = partOf(third);
    if (a === undefined || b === undefined || c === undefined) return shape.join(first, second, third);
    if (credit <= 0) return shape.latest(a, b, c);
    const found = shape.find(a, b, c);
    if (found === undefined) credit -= MISS;
    else if (credit < CREDIT) credit++;
    return found ?? shape.keep(a, b, c);
  };
}

/** The substitutions of a word and what joins them, if it looks like a key. Unless `isKey`, that takes a comma. */
export function joinedKey(
  parts: readonly Part[],
  source: Source,
  isKey: boolean,
): { substituted: Part[]; join: Join } | undefined {
  if (parts.length < 2 || !(isKey || parts.some(hasComma))) return undefined;
  const texts = [''];
  const substituted: Part[] = [];
  for (const part of parts) {
    if (typeof part !== 'string') texts[substituted.push(part)] = '';
    else if (part.length > LONGEST_TEXT || /\s/.test(part)) return undefined;
    else texts[substituted.length] += source.piece(part);
  }
  return substituted.length > MOST_SUBSTITUTED ? undefined : { substituted, join: joinerOf(texts) };
}

function hasComma(part: Part): boolean {
  return typeof part === 'string' && part.includes(',');
}
