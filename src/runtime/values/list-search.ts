/** Finding an element by its string, for `in` and `lsearch`. Scripts use lists as sets, so a long one earns a hash table. */

import { reserveList, spend, spendOn } from '../meter.ts';
import type { TclList } from './list.ts';
import { sameText, toKey, toText, type Key, type Value } from './value.ts';

/** Comparing this many elements costs no more than looking for a table. */
const SHORT_SCAN = 24;
/** Hashing an element costs about as much as comparing it this many times. */
const SCANS_PER_TABLE = 32;
const LONGEST_HASHED = 1 << 22;

/** The cached form of a list that has been searched. Adding to the end of the list leaves it true. */
export class Searched {
  /** How many elements the searches have compared. */
  compared = 0;
  private positions: Map<Key, number> | undefined = undefined;
  private hashed = 0;

  find(list: TclList, key: Key): number {
    const positions = (this.positions ??= new Map<Key, number>());
    if (this.hashed < list.length) reserveList(list.length * 4, (list.length - this.hashed) * 4);
    for (; this.hashed < list.length; this.hashed++) {
      const element = toKey(list.at(this.hashed));
      spend(typeof element === 'string' ? element.length : 1);
      if (!positions.has(element)) positions.set(element, this.hashed);
    }
    return positions.get(key) ?? -1;
  }

  /** Whether scanning has cost more than hashing the rest of the list would. */
  isWorthHashing({ length }: TclList): boolean {
    return this.compared > SCANS_PER_TABLE * (length - this.hashed) && length <= LONGEST_HASHED;
  }
}

/** `sameText`, in a way that V8 can do in place. A key that spells an integer is a number, so none need be spelled. */
export function spellsKey(item: Value, key: Key): boolean {
  if (typeof item === 'number') return item === key;
  spendOn(key);
  return typeof item === 'string' && typeof key === 'string' ? item === key : sameText(key, item);
}

/** The index of the first element that has the string of `wanted`, or -1. */
export function indexOfText(list: TclList, wanted: Value): number {
  const { items, start, form } = list;
  if (items.length === start) return -1;
  const key = toKey(wanted);
  if (form instanceof Searched && form.isWorthHashing(list)) return form.find(list, key);
  const at = typeof key === 'number' ? scanForInteger(items, start, key) : scanForText(items, start, key);
  if (at - start > SHORT_SCAN) noteScan(list, at - start);
  return at < items.length ? at - start : -1;
}

/** What comes from `split` or a file holds its integers as strings. */
function scanForInteger(items: readonly Value[], at: number, integer: number): number {
  for (let text = ''; at < items.length; at++) {
    const item = items[at];
    if (typeof item === 'number') {
      if (item === integer) break;
    } else if (hasText(item, (text ||= toText(integer)))) break;
  }
  return at;
}

/** `spellsKey` would do, but is slower for having to take both kinds of key. */
function scanForText(items: readonly Value[], at: number, text: string): number {
  for (; at < items.length; at++) {
    const item = items[at];
    spendOn(text);
    if (typeof item !== 'number' && hasText(item, text)) break;
  }
  return at;
}

/** V8 compares lengths in place, and strings only by a call. */
function hasText(item: Value, text: string): boolean {
  return typeof item === 'string' ? item.length === text.length && item === text : sameText(text, item);
}

function noteScan(list: TclList, compared: number): void {
  spend(compared);
  const form = (list.form ??= new Searched());
  if (form instanceof Searched) form.compared += compared;
}
