/** Lists. */

import { isMilestone, MILE, reserveList, spend } from '../meter.ts';
import { newStamp } from './editable.ts';
import { Searched } from './list-search.ts';
import { parseList } from './list-syntax.ts';
import { flattenLatest } from './ropes.ts';
import { Sequence, SMALL, type History } from './sequence.ts';
import { formHolder } from './holders.ts';
import { toText, type Value } from './value.ts';
import { wordsAfter, wordsBetween, wordsOf } from './words.ts';

/** A list that has grown this long is likely to outlast a collection. It has its strings flattened, a batch at a time. */
const LASTING = 4096;
const BATCH = 256;

/** Shared by all empty lists, and never written to. Like the others it has V8's layout for any values. */
const NO_ITEMS = wordsOf();

/** `length` and `at` need a fresh list, as `toList` returns it. Only a draft may be changed. */
export class TclList extends Sequence<Value> {
  override text: string | undefined = undefined;
  override form: unknown = undefined;
  override stamp = 0;
  override start = 0;
  protected override history: History<Value> = undefined;

  /** Takes ownership of `items`. */
  constructor(items: Value[]) {
    super();
    this.items = items.length === 0 ? NO_ITEMS : items;
    // V8 has separate layouts for arrays of integers and of anything, and recompiles whatever meets a new
    // one. Storing a non-number once gives every list the general layout.
    if (items.length === 0 || typeof items[0] !== 'number') return;
    const first = items[0];
    items[0] = '';
    items[0] = first;
  }

  get length(): number {
    return this.items.length - this.start;
  }

  at(index: number): Value {
    return this.items[this.start + index];
  }

  /** All the elements, without a copy. See `elementsOf`. */
  elements(): readonly Value[] {
    if (this.start > 0) this.adopt(this.items.slice(this.start));
    return this.items;
  }

  /** All the elements of a list that is no draft, in an array that will never change. No version takes over a short one. */
  lasting(): readonly Value[] {
    return this.start === 0 && this.items.length <= SMALL ? this.items : wordsAfter(this.items, this.start);
  }

  override spells(text: string): boolean {
    if (this.text !== undefined) return this.text === text;
    const { length } = this.refresh();
    if (length === 0 || text === '') return length === 0 && text === '';
    return (length === 1 || text.includes(' ')) && this.toString() === text;
  }

  /** A new version with the same elements. */
  fork(stamp: number): TclList {
    const successor = new TclList(this.items);
    successor.stamp = stamp;
    this.handOver(successor);
    if (this.form instanceof Searched) {
      successor.form = this.form;
      this.form = undefined;
    }
    return successor;
  }

  set(index: number, element: Value): this {
    if (this.history !== undefined) this.preserve(this.start + index);
    this.items[this.start + index] = element;
    return this.changed();
  }

  push(element: Value): this {
    const { items } = this;
    // This comes first, since a limit may stop the script as the list grows.
    this.text = undefined;
    if (this.form !== undefined && !(this.form instanceof Searched)) this.form = undefined;
    // V8 would make room for seventeen more, and most lists stay short.
    if (items.length < 3 && this.history === undefined) this.items = longerByOne(items, element);
    else if (isMilestone(items.push(element), BATCH)) this.noteGrowth();
    return this;
  }

  private noteGrowth(): void {
    const { items } = this;
    if (isMilestone(items.length)) reserveList(items.length, Math.min(items.length, MILE));
    // A list that is no draft is being filled by a command such as `split`, whose strings are flat.
    if (this.stamp !== 0 && items.length > LASTING && items.length % BATCH === 0) flattenLatest(items, BATCH);
  }

  /** Pushes all but the first `skip` of `added`. */
  pushAll(added: readonly Value[], skip: number): this {
    // V8 copies a whole array far faster than it grows one.
    if (added.length > SMALL && 4 * added.length > this.length) {
      reserveList(this.length + added.length);
      this.adopt(this.elements().concat(wordsAfter(added, skip)));
      return this.changed();
    }
    for (let at = skip; at < added.length; at++) this.push(added[at]);
    return this;
  }

  /** Puts a few elements in place of a few others. */
  splice(from: number, to: number, added: readonly Value[]): this {
    const { start, length } = this;
    reserveList(length + added.length, added.length);
    spend(length);
    this.preserveRange(start + from, start + to, added.length);
    this.items.splice(start + from, to - from, ...added);
    return this.changed();
  }

  /** The elements from `from` up to but not including `to`, both within the list. */
  slice(from: number, to: number): TclList {
    const dropped = this.length - (to - from);
    if (dropped > this.length >> 4) {
      reserveList(to - from);
      return new TclList(wordsBetween(this.items, this.start + from, this.start + to));
    }
    // Taking a few items off either end is how scripts use lists as stacks and queues.
    const rest = this.fork(0).changed();
    while (rest.length > to) {
      rest.preserve(rest.items.length - 1);
      rest.items.pop();
    }
    rest.start += from;
    if (rest.start > rest.length) rest.elements();
    return rest;
  }
}

// V8 takes a field that has never changed for a constant, and discards all code that relied on that when it does.
Object.assign(new TclList([]), { items: wordsOf(''), text: '', form: {}, stamp: 1, start: 1, history: {} });

function longerByOne(items: readonly Value[], element: Value): Value[] {
  if (items.length === 0) return wordsOf(element);
  return items.length === 1 ? wordsOf(items[0], element) : wordsOf(items[0], items[1], element);
}

/** A list that takes ownership of `elements`: the caller must not use the array again. */
export function listOf(elements: Value[]): TclList {
  return new TclList(elements);
}

export function toList(value: Value): TclList {
  return value instanceof TclList ? value.refresh() : convert(value);
}

function convert(value: Value): TclList {
  const holder = formHolder(value);
  if (holder?.form instanceof TclList) return holder.form.refresh();
  const list = new TclList(splitValue(holder ?? value));
  if (holder) holder.form = list;
  return list;
}

function splitValue(value: Value): Value[] {
  if (value instanceof Sequence) {
    return (value.refresh().items as (Value | undefined)[]).filter((item) => item !== undefined);
  }
  return typeof value === 'number' || typeof value === 'bigint' ? [value] : parseList(toText(value));
}

/**
 * The elements of a list, without a copy. The array is good only until the next script runs or a list
 * is edited or sliced, because a newer version may take it over. Copy it to keep it for longer.
 */
export function elementsOf(value: Value): readonly Value[] {
  const elements = toList(value).elements();
  // Nearly every caller goes through them.
  spend(elements.length);
  return elements;
}

/** The list as a draft that may be changed: itself if it bears `stamp`, otherwise a new version. */
export function editableList(value: Value, stamp: number): TclList {
  return value instanceof TclList && value.stamp === stamp ? value : toList(value).fork(stamp);
}

/** A value with the string that `value` has now, though that may be a borrowed draft. Copying is far cheaper than spelling. */
export function frozen(value: Value): Value {
  if (!(value instanceof Sequence) || value.text !== undefined) return toText(value);
  // Its pieces now have a second holder.
  value.stamp = newStamp();
  const items = value instanceof TclList ? wordsAfter(value.refresh().items, value.start) : splitValue(value);
  reserveList(items.length);
  return new TclList(items);
}

/** Whether `added` elements are so few that a list had better be `extended` than copied. */
export function isWorthExtending({ length }: TclList, added: number): boolean {
  return length > 64 + 4 * added;
}

/** A new version of a fresh list, with more elements. */
export function extended(list: TclList, added: readonly Value[]): TclList {
  return list.fork(0).pushAll(added, 0);
}
