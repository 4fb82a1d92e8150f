/**
 * Sorting keys that have been extracted. The result is their order: the keys' positions, least first.
 *
 * Every kind of key is given a *rank*, a double that never contradicts its order: a number is its own rank, and
 * text packs a few characters into one. Ranks are dealt into buckets by size until each bucket holds few, and one
 * insertion sort then finishes them all. Only keys whose ranks tie are compared, or ranked again from further on.
 */

import { reserve, spend } from '../../runtime/meter.ts';
import type { Collation, SortKey } from './collation.ts';

/** Up to this many ranks are sorted by insertion. */
const FEW = 16;
/** Up to this many keys that tie are compared, and not ranked again. */
const FEW_TIES = 4;
/** Up to this many ranks that come too late are inserted, as when a sorted queue has been added to. */
const FEW_STRAYS = 4;
const MOST_BUCKETS = 2048;
/** Keys that have not come apart after so many rounds are too unevenly spread, and are compared. */
const MOST_ROUNDS = 12;
const RANKED_CHARACTERS = 7;
const DELETE = 127;

/**
 * Equal keys stay in their order, in either `direction` (1 or -1). The result may be longer than `keys`, and is good
 * until the next sort.
 */
export function sortKeys(keys: readonly SortKey[], collation: Collation, direction: number): Int32Array {
  const { length } = keys;
  reserve(length * 24);
  const space = length > SHARED_SIZE ? new Workspace(length) : (sharedSpace ??= new Workspace(SHARED_SIZE));
  number(space.order, length);
  const sort = new KeySort(keys, collation, direction, space);
  // An outline takes longer to make than a few comparisons.
  if (length <= (collation.outline ? FEW : FEW_TIES)) sort.insertByKey(0, length);
  else sort.sort(0, length, 0);
  return space.order;
}

/** The ranks move along with the positions in `order`. */
class Workspace {
  readonly order: Int32Array;
  readonly ranks: Float64Array;
  readonly dealtOrder: Int32Array;
  readonly dealtRanks: Float64Array;
  readonly starts = new Int32Array(MOST_BUCKETS + 1);
  /** What `measure` found. */
  readonly bounds = new Float64Array(2);

  constructor(size: number) {
    this.order = new Int32Array(size);
    this.ranks = new Float64Array(size);
    this.dealtOrder = new Int32Array(size);
    this.dealtRanks = new Float64Array(size);
  }
}

/** Making typed arrays takes longer than a short sort, so those share one set. */
const SHARED_SIZE = 2048;
let sharedSpace: Workspace | undefined;

/** Each method works on the part of the arrays from `from` up to `to`. */
class KeySort {
  /** For keys that are text: what is ranked. */
  private outlines: readonly string[] | undefined = undefined;

  constructor(
    private readonly keys: readonly SortKey[],
    private readonly collation: Collation,
    private readonly direction: number,
    private readonly space: Workspace,
  ) {}

  sort(from: number, to: number, round: number): void {
    const { space, keys, collation, direction } = this;
    spend((to - from) * 8);
    if (typeof keys[0] === 'string') {
      this.outlines ??= collation.outline ? (keys as string[]).map(collation.outline) : (keys as string[]);
      rankTexts(space, from, to, this.outlines, direction);
    } else rankNumbers(space, from, to, keys, direction);
    if (to - from > FEW) this.spread(from, to, 0);
    insertByRank(space, from, to);
    this.breakTies(from, to, round);
  }

  /** Leaves little for an insertion sort to do. */
  private spread(from: number, to: number, round: number): void {
    const { space } = this;
    spend(to - from);
    if (measure(space, from, to) <= FEW_STRAYS) return;
    const buckets = Math.min(2 * (to - from), MOST_BUCKETS);
    const factor = (buckets - 1) / (space.bounds[1] - space.bounds[0]);
    if (round === MOST_ROUNDS || factor === 0 || !Number.isFinite(factor))
      return this.sortByComparing(from, to);
    count(space, from, to, factor, buckets);
    const crowded = layOut(space, from, buckets);
    deal(space, from, to, factor);
    gather(space, from, to);
    for (let at = 0; at < crowded.length; at += 2) this.spread(crowded[at], crowded[at + 1], round + 1);
  }

  private breakTies(from: number, to: number, round: number): void {
    const { ranks } = this.space;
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
    const { order } = this.space;
    for (let at = from + 1; at < to; at++) if (this.compare(order[at - 1], order[at]) > 0) return false;
    return true;
  }

  insertByKey(from: number, to: number): void {
    const { order } = this.space;
    for (let next = from + 1; next < to; next++) {
      const position = order[next];
      let place = next;
      for (; place > from && this.compare(order[place - 1], position) > 0; place--)
        order[place] = order[place - 1];
      order[place] = position;
    }
  }

  private sortByComparing(from: number, to: number): void {
    const { order, ranks } = this.space;
    const sorted = Array.from(order.subarray(from, to)).sort((left, right) => {
      spend(4);
      return this.compare(left, right);
    });
    order.set(sorted, from);
    ranks.subarray(from, to).sort();
  }
}

// Each long loop is a function of its own, because V8 optimises a running loop without what comes after it.

function number(order: Int32Array, length: number): void {
  for (let at = 0; at < length; at++) order[at] = at;
}

function rankNumbers(
  { ranks, order }: Workspace,
  from: number,
  to: number,
  keys: readonly SortKey[],
  direction: number,
): void {
  for (let at = from; at < to; at++) {
    const key = keys[order[at]];
    ranks[at] = direction * (typeof key === 'number' ? key : Number(key));
  }
}

function rankTexts(
  { ranks, order }: Workspace,
  from: number,
  to: number,
  texts: readonly string[],
  direction: number,
): void {
  const shared = sharedLength(texts, order, from, to);
  for (let at = from; at < to; at++) ranks[at] = direction * rankOf(texts[order[at]], shared);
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
function rankOf(text: string, start: number): number {
  const end = Math.min(text.length, start + RANKED_CHARACTERS);
  let rank = 0;
  for (let at = start, weight = 1; at < end; at++) {
    const code = text.charCodeAt(at);
    weight *= 1 / (DELETE + 1);
    if (code >= DELETE) return rank + (DELETE + code / 0x10000) * weight;
    rank += code * weight;
  }
  return rank;
}

/** Finds the least and the greatest rank, and counts those that come after a greater one. */
function measure({ ranks, bounds }: Workspace, from: number, to: number): number {
  let least = ranks[from];
  let greatest = least;
  let strays = 0;
  for (let at = from + 1; at < to; at++) {
    const rank = ranks[at];
    if (rank >= greatest) greatest = rank;
    else strays++;
    if (rank < least) least = rank;
  }
  bounds[0] = least;
  bounds[1] = greatest;
  return strays;
}

function count(
  { ranks, starts, bounds }: Workspace,
  from: number,
  to: number,
  factor: number,
  buckets: number,
): void {
  const least = bounds[0];
  for (let bucket = 0; bucket < buckets; bucket++) starts[bucket] = 0;
  for (let at = from; at < to; at++) starts[((ranks[at] - least) * factor) | 0]++;
}

/** Turns the counts into places. Returns the start and the end of each bucket that holds more than a few. */
function layOut({ starts }: Workspace, from: number, buckets: number): number[] {
  const crowded: number[] = [];
  for (let bucket = 0, start = from; bucket < buckets; bucket++) {
    const size = starts[bucket];
    starts[bucket] = start;
    if (size > FEW) crowded.push(start, start + size);
    start += size;
  }
  return crowded;
}

function deal(space: Workspace, from: number, to: number, factor: number): void {
  const { order, ranks, dealtOrder, dealtRanks, starts } = space;
  const least = space.bounds[0];
  for (let at = from; at < to; at++) {
    const rank = ranks[at];
    const place = starts[((rank - least) * factor) | 0]++;
    dealtRanks[place] = rank;
    dealtOrder[place] = order[at];
  }
}

function gather({ order, ranks, dealtOrder, dealtRanks }: Workspace, from: number, to: number): void {
  for (let at = from; at < to; at++) {
    ranks[at] = dealtRanks[at];
    order[at] = dealtOrder[at];
  }
}

function insertByRank({ order, ranks }: Workspace, from: number, to: number): void {
  for (let next = from + 1; next < to; next++) {
    const rank = ranks[next];
    if (ranks[next - 1] <= rank) continue;
    const position = order[next];
    let place = next;
    for (; place > from && ranks[place - 1] > rank; place--) {
      ranks[place] = ranks[place - 1];
      order[place] = order[place - 1];
    }
    ranks[place] = rank;
    order[place] = position;
  }
}
