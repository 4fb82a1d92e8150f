/**
 * Sorting keys that have been extracted. The result is their order: the keys' positions, least first.
 *
 * Every kind of key is given a *rank*, a double that never contradicts its order: a number is its own rank, and
 * text packs a few characters into one. Only keys whose ranks tie are compared, or ranked again from further on.
 */

import { reserve, spend, spendOn } from '../../runtime/meter.ts';
import { fromBigInt, numericToDouble, toBigInt, type Integer } from '../../runtime/values/number.ts';
import type { Value } from '../../runtime/values/value.ts';
import { DELETE, type Collation, type SortKey } from './collation.ts';
import { newRanking, sortByRank, type Ranking } from './rank-sort.ts';

/** Up to this many are put in place sooner than they are ranked. */
export const FEW_KEYS = 10;
/** An outline takes longer to make than the comparisons of this many keys. */
const FEW_OUTLINES = 16;
/** Up to this many keys that tie are compared, and not ranked again. */
const FEW_TIES = 4;
/** Keys that have not come apart after so many rounds are too unevenly spread, and are compared. */
const MOST_ROUNDS = 12;
const RANKED_CHARACTERS = 7;

/**
 * Equal keys stay in their order, in either `direction` (1 or -1). The result may be longer than `keys`, and is good
 * until the next sort.
 */
export function sortKeys(keys: readonly SortKey[], collation: Collation, direction: number): Int32Array {
  const { length } = keys;
  reserve(length * 24);
  const ranking = newRanking(length);
  const sort = new KeySort(keys, collation, direction, ranking);
  if (length <= (collation.outline ? FEW_OUTLINES : FEW_TIES)) sort.insertByKey(0, length);
  else sort.sort(0, length, 0);
  return ranking.order;
}

/** Sorts both arrays in place, for up to `FEW_KEYS`. Gives the first. */
export function sortFew(
  elements: Value[],
  keys: SortKey[],
  collation: Collation,
  direction: number,
): Value[] {
  for (let next = 1; next < keys.length; next++) {
    const key = keys[next];
    const element = elements[next];
    let low = 0;
    for (let high = next; low < high;) {
      const middle = (low + high) >> 1;
      const other = keys[middle];
      const order =
        typeof key === 'number' && typeof other === 'number' ? other - key : collation.compare(other, key);
      if (direction * order > 0) high = middle;
      else low = middle + 1;
    }
    for (let at = next; at > low; at--) {
      keys[at] = keys[at - 1];
      elements[at] = elements[at - 1];
    }
    keys[low] = key;
    elements[low] = element;
  }
  return elements;
}

/** Far quicker than comparing, for keys that are likely to be equal. */
export function isSameKey(left: SortKey, right: SortKey): boolean {
  if (typeof left !== 'string') return left === right;
  spendOn(left);
  return typeof right === 'string' && left === right;
}

/** Each method works on the part of the arrays from `from` up to `to`. */
class KeySort {
  /** For keys that are text: what is ranked. */
  private outlines: readonly string[] | undefined = undefined;

  constructor(
    private readonly keys: readonly SortKey[],
    private readonly collation: Collation,
    private readonly direction: number,
    private readonly ranking: Ranking,
  ) {}

  sort(from: number, to: number, round: number): void {
    const { ranking, keys, collation, direction } = this;
    spend((to - from) * 8);
    if (typeof keys[0] === 'string') {
      this.outlines ??= collation.outline ? (keys as string[]).map(collation.outline) : (keys as string[]);
      rankTexts(ranking, from, to, this.outlines, direction, collation.nulTiesWith ?? 0);
    } else rankNumbers(ranking, from, to, keys, direction);
    sortByRank(ranking, from, to);
    this.breakTies(from, to, round);
  }

  private breakTies(from: number, to: number, round: number): void {
    const { ranks } = this.ranking;
    for (let start = from, end = from + 1; start < to; start = end++) {
      while (end < to && ranks[end] === ranks[start]) end++;
      if (end - start === 1) continue;
      if (end - start <= FEW_TIES) this.insertByKey(start, end);
      // Keys that tie are mostly equal.
      else if (this.isInOrder(start, end)) continue;
      else if (end - start < to - from && round < MOST_ROUNDS) this.sort(start, end, round + 1);
      else this.sortByComparing(start, end);
    }
  }

  private compare(left: number, right: number): number {
    return this.direction * this.collation.compare(this.keys[left], this.keys[right]);
  }

  private isInOrder(from: number, to: number): boolean {
    const { order } = this.ranking;
    for (let at = from + 1; at < to; at++) {
      if (
        !isSameKey(this.keys[order[at - 1]], this.keys[order[at]]) &&
        this.compare(order[at - 1], order[at]) > 0
      )
        return false;
    }
    return true;
  }

  insertByKey(from: number, to: number): void {
    const { order } = this.ranking;
    for (let next = from + 1; next < to; next++) {
      const position = order[next];
      let place = next;
      for (; place > from && this.compare(order[place - 1], position) > 0; place--)
        order[place] = order[place - 1];
      order[place] = position;
    }
  }

  private sortByComparing(from: number, to: number): void {
    const { order } = this.ranking;
    const sorted = Array.from(order.subarray(from, to)).sort((left, right) => {
      spend(4);
      return this.compare(left, right);
    });
    order.set(sorted, from);
  }
}

function rankNumbers(
  { ranks, order }: Ranking,
  from: number,
  to: number,
  keys: readonly SortKey[],
  direction: number,
): void {
  const base = keys[order[from]];
  if (typeof base === 'bigint') {
    // Identifiers and times in nanoseconds differ in bits that a double would drop.
    for (let at = from; at < to; at++)
      ranks[at] = direction * numericToDouble(fromBigInt(toBigInt(keys[order[at]] as Integer) - base));
    return;
  }
  for (let at = from; at < to; at++) {
    const key = keys[order[at]];
    ranks[at] = direction * (typeof key === 'number' ? key : Number(key));
  }
}

function rankTexts(
  { ranks, order }: Ranking,
  from: number,
  to: number,
  texts: readonly string[],
  direction: number,
  nul: number,
): void {
  const shared = sharedLength(texts, order, from, to);
  for (let at = from; at < to; at++) ranks[at] = direction * rankOf(texts[order[at]], shared, nul);
}

/** The length of the prefix that the texts in a part of `order` share. */
function sharedLength(texts: readonly string[], order: Int32Array, from: number, to: number): number {
  const first = texts[order[from]];
  let shared = first.length;
  for (let at = to - 1; at > from && shared > 0; at--) {
    const text = texts[order[at]];
    const limit = Math.min(shared, text.length);
    for (shared = 0; shared < limit && text.charCodeAt(shared) === first.charCodeAt(shared);) shared++;
    if (shared > 64) spend(shared);
  }
  return shared;
}

/** Packs the first characters from `start` on into a fraction. It ends with any that is not ASCII. */
function rankOf(text: string, start: number, nul: number): number {
  const end = Math.min(text.length, start + RANKED_CHARACTERS);
  let rank = 0;
  for (let at = start, weight = 1; at < end; at++) {
    const code = text.charCodeAt(at) || nul;
    weight *= 1 / (DELETE + 1);
    if (code >= DELETE) return rank + (DELETE + code / 0x10000) * weight;
    rank += code * weight;
  }
  return rank;
}
