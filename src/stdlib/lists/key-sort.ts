/**
 * Sorting keys that have been extracted. The result is their order: the keys' positions, least first.
 *
 * Every kind of key is given a *rank*, a double that never contradicts its order: a number is its own rank, and
 * text packs its first few characters into one. Ranks are scaled to small integers and sorted by radix, with no
 * comparison at all. Each run of keys that then tie is ranked afresh, more finely; short runs are compared.
 */

import { reserve, spend } from '../../runtime/meter.ts';
import { roomFor } from '../../runtime/values/words.ts';
import type { Collation, SortKey } from './collation.ts';

/** Up to this many keys are sorted by insertion. */
const FEW = 24;
const MOST_RANKINGS = 12;
const RANKED_CHARACTERS = 7;
const DELETE = 127;
const DIGITS = 3;
const WIDEST_DIGIT = 10;

/** How the keys at two positions stand. */
type Comparison = (left: number, right: number) => number;

export type Order = number[] | Int32Array;

/** Equal keys stay in their order, in either `direction` (1 or -1). The result is good until the next sort. */
export function sortKeys(keys: readonly SortKey[], collation: Collation, direction: number): Order {
  reserve(keys.length * 40);
  if (keys.length <= FEW) return sortFew(keys, collation, direction);
  const compare: Comparison = (left, right) => direction * collation.compare(keys[left], keys[right]);
  return new RadixSort(keys, collation, direction, compare).run();
}

const fewRanks = new Float64Array(FEW);

/** An insertion sort that looks at a key itself only when its rank ties. */
function sortFew(keys: readonly SortKey[], collation: Collation, direction: number): Order {
  const order = roomFor(keys.length) as number[];
  for (let next = 0; next < keys.length; next++) {
    const key = keys[next];
    const rank =
      direction * (typeof key !== 'string' ? Number(key) : collation.outline ? 0 : rankOf(key, 0, 2));
    let place = next;
    for (; place > 0 && fewRanks[place - 1] >= rank; place--) {
      if (fewRanks[place - 1] === rank && direction * collation.compare(keys[order[place - 1]], key) <= 0)
        break;
      fewRanks[place] = fewRanks[place - 1];
      order[place] = order[place - 1];
    }
    fewRanks[place] = rank;
    order[place] = next;
  }
  return order;
}

function insertionSort(order: Order, from: number, to: number, compare: Comparison): void {
  for (let next = from + 1; next < to; next++) {
    const position = order[next];
    let place = from;
    // The first question is about the last key, since lists are often nearly in order.
    for (let high = next, middle = next - 1; place < high; middle = (place + high) >> 1) {
      if (compare(order[middle], position) > 0) high = middle;
      else place = middle + 1;
    }
    for (let at = next; at > place; at--) order[at] = order[at - 1];
    order[place] = position;
  }
}

function isInOrder(order: Order, from: number, to: number, compare: Comparison): boolean {
  for (let at = from + 1; at < to; at++) if (compare(order[at - 1], order[at]) > 0) return false;
  return true;
}

class Workspace {
  readonly order: Int32Array;
  /** By position. */
  readonly ranks: Float64Array;
  /** The scaled ranks, which move along with `order`. */
  readonly words: Int32Array;
  /** Room for a word and a position for each key. */
  readonly spare: Int32Array;
  readonly starts = new Int32Array(1 + (1 << WIDEST_DIGIT));

  constructor(size: number) {
    this.order = new Int32Array(size);
    this.ranks = new Float64Array(size);
    this.words = new Int32Array(size);
    this.spare = new Int32Array(2 * size);
  }
}

/** Making typed arrays takes longer than a short sort, so those share one set. */
const SHARED_SIZE = 2048;
let sharedSpace: Workspace | undefined;

/** Each method works on the part of the arrays from `from` up to `to`. */
class RadixSort {
  private readonly space: Workspace;
  /** For keys that are text: what is ranked. */
  private readonly outlines: readonly string[] | undefined;
  /** For keys that were last ranked together. Their ranks are nearer at hand than they are. */
  private readonly compare: Comparison;

  constructor(
    private readonly keys: readonly SortKey[],
    collation: Collation,
    private readonly direction: number,
    compare: Comparison,
  ) {
    this.space =
      keys.length > SHARED_SIZE ? new Workspace(keys.length) : (sharedSpace ??= new Workspace(SHARED_SIZE));
    const texts = typeof keys[0] === 'string' ? (keys as string[]) : undefined;
    this.outlines = collation.outline ? texts?.map(collation.outline) : texts;
    const ranks = this.space.ranks.fill(0, 0, keys.length);
    this.compare = (left, right) => {
      const difference = ranks[left] - ranks[right];
      return difference < 0 ? -direction : difference > 0 ? direction : compare(left, right);
    };
  }

  run(): Int32Array {
    const { order } = this.space;
    const { length } = this.keys;
    for (let at = 0; at < length; at++) order[at] = at;
    this.sort(0, length, 0);
    return order.subarray(0, length);
  }

  private sort(from: number, to: number, rankings: number): void {
    const { outlines, compare } = this;
    const { order, words } = this.space;
    if (to - from <= FEW) return insertionSort(order, from, to, compare);
    spend((to - from) * 8);
    // Keys that tie are mostly equal, and lists are often sorted already.
    if (isInOrder(order, from, to, compare)) return;
    if (outlines === undefined) this.rankNumbers(from, to);
    else this.rankTexts(from, to, outlines);
    const bits = digitBits(to - from);
    if (rankings === MOST_RANKINGS || !this.scale(from, to, DIGITS * bits))
      return this.sortByComparing(from, to);
    for (let digit = 0; digit < DIGITS; digit++) this.sortByDigit(from, to, digit * bits, (1 << bits) - 1);
    for (let start = from, end = from + 1; start < to; start = end++) {
      while (end < to && words[end] === words[start]) end++;
      if (end - start > 1) this.sort(start, end, rankings + 1);
    }
  }

  private sortByComparing(from: number, to: number): void {
    const sorted = Array.from(this.space.order.subarray(from, to)).sort((left, right) => {
      spend(4);
      return this.compare(left, right);
    });
    this.space.order.set(sorted, from);
  }

  private rankNumbers(from: number, to: number): void {
    const { keys } = this;
    const { ranks, order } = this.space;
    for (let at = from; at < to; at++) ranks[order[at]] = Number(keys[order[at]]);
  }

  private rankTexts(from: number, to: number, outlines: readonly string[]): void {
    const { ranks, order } = this.space;
    const shared = sharedLength(outlines, order, from, to);
    for (let at = from; at < to; at++)
      ranks[order[at]] = rankOf(outlines[order[at]], shared, RANKED_CHARACTERS);
  }

  /** Spreads the ranks over the words of so many bits. False if they have no spread to speak of. */
  private scale(from: number, to: number, bits: number): boolean {
    const { ranks, words, order } = this.space;
    const { direction } = this;
    const first = direction * least(this.space, from, to, direction);
    const factor = (2 ** bits - 1) / (-direction * least(this.space, from, to, -direction) - first);
    if (factor === 0 || !Number.isFinite(factor)) return false;
    for (let at = from; at < to; at++) words[at] = (ranks[order[at]] - first) * factor;
    return true;
  }

  private sortByDigit(from: number, to: number, shift: number, mask: number): void {
    const { starts } = this.space;
    spend(to - from);
    starts.fill(0, 0, mask + 2);
    count(this.space, from, to, shift, mask);
    for (let digit = 0; digit < mask; digit++) starts[digit + 1] += starts[digit];
    deal(this.space, from, to, shift, mask);
    gather(this.space, from, to);
  }
}

// Each long loop is a function of its own, because V8 optimises a running loop without what comes after it.

/** The least of the ranks, each times `sign`. */
function least({ ranks, order }: Workspace, from: number, to: number, sign: number): number {
  let found = Infinity;
  for (let at = from; at < to; at++) found = Math.min(found, sign * ranks[order[at]]);
  return found;
}

function count({ words, starts }: Workspace, from: number, to: number, shift: number, mask: number): void {
  for (let at = from; at < to; at++) starts[((words[at] >> shift) & mask) + 1]++;
}

function deal(
  { order, words, spare, starts }: Workspace,
  from: number,
  to: number,
  shift: number,
  mask: number,
): void {
  for (let at = from; at < to; at++) {
    const place = 2 * starts[(words[at] >> shift) & mask]++;
    spare[place] = words[at];
    spare[place + 1] = order[at];
  }
}

function gather({ order, words, spare }: Workspace, from: number, to: number): void {
  for (let at = from, place = 0; at < to; at++, place += 2) {
    words[at] = spare[place];
    order[at] = spare[place + 1];
  }
}

/** A digit has no more values than there are keys, so that counting them is never the larger cost. */
function digitBits(count: number): number {
  return Math.min(31 - Math.clz32(count), WIDEST_DIGIT);
}

/** The length of the prefix that the texts in a part of `order` share. */
function sharedLength(texts: readonly string[], order: Int32Array, from: number, to: number): number {
  const first = texts[order[from]];
  let shared = first.length;
  for (let at = from + 1; at < to && shared > 0; at++) {
    const text = texts[order[at]];
    const limit = Math.min(shared, text.length);
    for (shared = 0; shared < limit && text.charCodeAt(shared) === first.charCodeAt(shared);) shared++;
    if (shared > 64) spend(shared);
  }
  return shared;
}

/** Packs the first characters from `start` on, as far as they are ASCII. */
function rankOf(text: string, start: number, count: number): number {
  let rank = 0;
  let end = text.length;
  for (let at = start; at < start + count; at++) {
    const code = at < end ? Math.min(text.charCodeAt(at), DELETE) : 0;
    if (code === DELETE) end = 0;
    rank = rank * (DELETE + 1) + code;
  }
  return rank;
}
