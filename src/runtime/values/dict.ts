/** Dictionaries: ordered pairs in one array, with a hash index once there are more than a few. */

import { tclError } from '../completion.ts';
import { isMilestone, MILE, reserveList, spendOn } from '../meter.ts';
import { parseList } from './list-syntax.ts';
import { TclList } from './list.ts';
import { Sequence, type History } from './sequence.ts';
import { formHolder } from './holders.ts';
import { toKey, toText, type Key, type Value } from './value.ts';
import { joinWords, wordsAfter, wordsOf } from './words.ts';

/** Up to this many items, comparing keys one by one beats building a hash table. */
const SEARCHED = 32;
/** Up to this many, copying them beats having to rebuild them. */
const COPIED = 128;

interface Index {
  /** A removed key stays, with -1. V8 would leave a dead entry in its hash chain each time that it came and went. */
  readonly positions: Map<Key, number>;
  lastFound: number;
  /** All the pairs before this position have been removed. */
  first: number;
  /** Set if it serves several dicts. One whose keys change does without it. */
  isShared: boolean;
}

/**
 * `items` alternates keys and values; a removed pair leaves two `undefined`s until the next sweep.
 * The methods need a fresh dict, as `toDict` returns it. Only a draft or a new dict may be changed.
 */
export class TclDict extends Sequence<Value | undefined> {
  override text: string | undefined = undefined;
  override form: unknown = undefined;
  override stamp = 0;
  override start = 0;
  protected override history: History<Value | undefined> = undefined;
  size = 0;
  private index: Index | undefined = undefined;

  constructor(items: (Value | undefined)[] = wordsOf()) {
    super();
    this.items = items;
  }

  /** The position of a key among the items, or -1. */
  find(key: Key): number {
    const items = this.items;
    if (items.length > SEARCHED) return this.lookUp(key);
    for (let at = 0; at < items.length; at += 2) if (isKey(items[at], key)) return at;
    return -1;
  }

  /** Scripts test a key, read it and write it in a row, and comparing it is far cheaper than hashing it again. */
  private lookUp(key: Key): number {
    const index = this.index ?? this.buildIndex();
    if (isKey(this.items[index.lastFound], key)) return index.lastFound;
    const at = index.positions.get(key) ?? -1;
    return at < 0 ? -1 : (index.lastFound = at);
  }

  private buildIndex(): Index {
    const positions = new Map<Key, number>();
    for (let at = 0; at < this.items.length; at += 2) {
      if (this.items[at] !== undefined) positions.set(this.items[at] as Key, at);
    }
    return (this.index = { positions, lastFound: 0, first: 0, isShared: false });
  }

  /** For `dictTaking`, which must then build the dict pair by pair. */
  repeatsKey(): boolean {
    const { items } = this;
    if (items.length > SEARCHED) return this.buildIndex().positions.size < this.size;
    for (let at = 2; at < items.length; at += 2) {
      const key = items[at] as Key;
      for (let earlier = 0; earlier < at; earlier += 2) if (isKey(items[earlier], key)) return true;
    }
    return false;
  }

  get(key: Value): Value | undefined {
    return this.valueAt(this.find(toKey(key)));
  }

  valueAt(position: number): Value | undefined {
    return position < 0 ? undefined : this.items[position + 1];
  }

  set(key: Value, value: Value): void {
    const plainKey = toKey(key);
    spendOn(plainKey);
    this.setAt(this.find(plainKey), plainKey, value);
  }

  /** `position` is what `find` gave for the key. */
  setAt(position: number, key: Key, value: Value): this {
    // This comes first, since a limit may stop the script as the dict grows.
    this.changed();
    if (position < 0) this.add(key, value);
    // A piece that has been changed in place is there already.
    else if (typeof value !== 'object' || this.items[position + 1] !== value) {
      if (this.history !== undefined) this.preserve(position + 1);
      this.items[position + 1] = value;
    }
    return this;
  }

  private add(key: Key, value: Value): void {
    const { items } = this;
    this.noteKey(key, items.length);
    // V8 would make room for seventeen more, and most records stay short.
    if (items.length < 6 && this.history === undefined)
      this.items = joinWords(items as Value[], wordsOf(key, value));
    else items.push(key, value);
    if (isMilestone(++this.size)) reserveList(this.size * 4, Math.min(this.size, MILE) * 4);
  }

  private noteKey(key: Key, position: number): void {
    if (this.index?.isShared) this.index = undefined;
    else this.index?.positions.set(key, position);
  }

  delete(key: Value): void {
    const plainKey = toKey(key);
    const at = this.find(plainKey);
    if (at < 0) return;
    this.preserve(at);
    this.preserve(at + 1);
    this.items[at] = this.items[at + 1] = undefined;
    this.noteKey(plainKey, -1);
    this.changed();
    if (4 * --this.size >= this.items.length) return;
    this.adopt(this.pairs());
    this.index = undefined;
  }

  override spells(text: string): boolean {
    if (this.text !== undefined) return this.text === text;
    return this.size === 0 ? text === '' : text.includes(' ') && this.toString() === text;
  }

  protected override joinItems(): string {
    return this.items.length === 2 * this.size ? super.joinItems() : toText(new TclList(this.pairs()));
  }

  /** A new array of the keys and values in turn. */
  pairs(): Value[] {
    reserveList(this.items.length);
    const dense = this.items.length === 2 * this.size;
    return dense ? (this.items.slice() as Value[]) : this.items.filter((item) => item !== undefined);
  }

  /** The position of the first pair. A dict that serves as a queue has lost many before it. */
  get firstPosition(): number {
    const { items, index } = this;
    let at = index?.first ?? 0;
    while (at < items.length && items[at] === undefined) at += 2;
    if (index !== undefined) index.first = at;
    return at;
  }

  /** A new version with the same pairs, which may be changed. */
  fork(stamp = 0): TclDict {
    const successor = new TclDict(this.items);
    successor.stamp = stamp;
    successor.size = this.size;
    successor.index = this.index;
    this.index = undefined;
    this.handOver(successor);
    return successor;
  }

  /** The same, for when this one is likely to be read again, as defaults are after `dict merge`. */
  variant(): TclDict {
    const { items } = this;
    if (items.length > COPIED) return this.fork();
    const copy = new TclDict(wordsAfter(items as Value[], 0));
    copy.size = this.size;
    if (items.length > SEARCHED) (copy.index = this.index ?? this.buildIndex()).isShared = true;
    return copy;
  }
}

/** V8 compares values in place only where it has seen one type. */
function isKey(item: Value | undefined, key: Key): boolean {
  if (typeof key === 'string') return typeof item === 'string' && item === key;
  return typeof item === 'number' && item === key;
}

/** A dict of the keys and values that alternate in `pairs`. */
export function dictOf(pairs: readonly Value[]): TclDict {
  return dictTaking(pairs.slice());
}

/** The same, for an array that the caller will not use again. It serves as it is, unless a key is repeated. */
export function dictTaking(pairs: Value[]): TclDict {
  if (pairs.length > SEARCHED) reserveList(2 * pairs.length);
  for (let at = 0; at < pairs.length; at += 2) pairs[at] = toKey(pairs[at]);
  const dict = new TclDict(pairs);
  dict.size = pairs.length >> 1;
  if (!dict.repeatsKey()) return dict;
  const built = new TclDict();
  for (let at = 0; at < pairs.length; at += 2) built.set(pairs[at], pairs[at + 1]);
  return built;
}

export function toDict(value: Value): TclDict {
  return value instanceof TclDict ? value.refresh() : convert(value);
}

function convert(value: Value): TclDict {
  const dict = dictIfEven(value);
  if (dict === undefined) throw tclError('missing value to go with key', 'TCL', 'VALUE', 'DICTIONARY');
  return dict;
}

/** `toDict`, but `undefined` for a list of odd length, such as a word. `dict exists` meets many, and throwing is slow. */
export function dictIfEven(value: Value): TclDict | undefined {
  const holder = formHolder(value);
  if (holder?.form instanceof TclDict) return holder.form.refresh();
  const list = value instanceof TclList ? value : holder?.form;
  const pairs =
    list instanceof TclList ? list.refresh().elements() : parseList(toText(holder ?? value), 'dict');
  if (pairs.length % 2 !== 0) return undefined;
  const dict = dictOf(pairs);
  if (holder) holder.form = dict;
  return dict;
}

/** The dict as a draft that may be changed: itself if it bears `stamp`, otherwise a new version. */
export function editableDict(value: Value, stamp: number): TclDict {
  return value instanceof TclDict && value.stamp === stamp ? value : toDict(value).fork(stamp);
}
