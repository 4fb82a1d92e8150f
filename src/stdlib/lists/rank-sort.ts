/**
 * Sorting positions by a double each, their *rank*. Those of equal rank stay in their order.
 *
 * The ranks of a block are dealt into buckets by size until each bucket holds few, and one insertion sort then finishes
 * them all. Blocks are merged.
 */

import { spend } from '../../runtime/meter.ts';

/** The ranks move along with the positions in `order`. */
export interface Ranking {
  readonly order: Int32Array;
  readonly ranks: Float64Array;
}

const BLOCK = 65_536;
/** Up to this many ranks are sorted by insertion. */
const FEW = 16;
/** Up to this many ranks that come too late are inserted, as when a sorted queue has been added to. */
const FEW_STRAYS = 4;
/** Ranks that have not come apart after so many rounds are too unevenly spread, and are merged. */
const MOST_ROUNDS = 4;

// V8 works three times as fast on a typed array that it knows for a constant, so every block is sorted in these.
const ORDER = new Int32Array(BLOCK);
const RANKS = new Float64Array(BLOCK);
const DEALT_ORDER = new Int32Array(BLOCK);
const DEALT_RANKS = new Float64Array(BLOCK);
/** By bucket. */
const STARTS = new Int32Array(BLOCK);
/** What `measure` found. */
const BOUNDS = new Float64Array(2);

const IN_PLACE: Ranking = { order: ORDER, ranks: RANKS };

/** It may be longer than was asked for, and is good until the next is. */
export function newRanking(length: number): Ranking {
  const ranking = length <= BLOCK ? IN_PLACE : allocate(length);
  number(ranking.order, length);
  return ranking;
}

function allocate(length: number): Ranking {
  return { order: new Int32Array(length), ranks: new Float64Array(length) };
}

/** Sorts the part from `from` up to `to`. */
export function sortByRank(ranking: Ranking, from: number, to: number): void {
  if (ranking === IN_PLACE) return sortBlock(from, to);
  for (let start = from; start < to; start += BLOCK) {
    const length = Math.min(to - start, BLOCK);
    copy(ranking, start, IN_PLACE, 0, length);
    sortBlock(0, length);
    copy(IN_PLACE, 0, ranking, start, length);
  }
  if (to - from > BLOCK) mergeRuns(ranking, from, to, BLOCK);
}

function copy(source: Ranking, from: number, target: Ranking, to: number, length: number): void {
  // V8 takes as long to make the views as to copy a few dozen.
  if (length > 2 * FEW) {
    target.order.set(source.order.subarray(from, from + length), to);
    return target.ranks.set(source.ranks.subarray(from, from + length), to);
  }
  for (let at = 0; at < length; at++) {
    target.order[to + at] = source.order[from + at];
    target.ranks[to + at] = source.ranks[from + at];
  }
}

function sortBlock(from: number, to: number): void {
  if (to - from > FEW) spread(from, to, 0);
  insert(from, to);
}

/** Leaves little for an insertion sort to do. */
function spread(from: number, to: number, round: number): void {
  const buckets = to - from;
  spend(buckets);
  if (measure(from, to) <= FEW_STRAYS) return;
  const factor = (buckets - 1) / (BOUNDS[1] - BOUNDS[0]);
  if (round === MOST_ROUNDS || factor === 0 || !Number.isFinite(factor))
    return mergeRuns(IN_PLACE, from, to, 1);
  count(from, to, factor);
  const crowded = layOut(from, buckets);
  deal(from, to, factor);
  gather(from, to);
  for (let at = 0; at < crowded.length; at += 2) spread(crowded[at], crowded[at + 1], round + 1);
}

/** Merges sorted runs of `width`, two at a time. */
function mergeRuns(ranking: Ranking, from: number, to: number, width: number): void {
  const { ranks } = ranking;
  const spare = allocate(to - from);
  for (; width < to - from; width *= 2) {
    spend(to - from);
    for (let middle = from + width; middle < to; middle += 2 * width) {
      if (ranks[middle - 1] <= ranks[middle]) continue;
      copy(ranking, middle - width, spare, 0, width);
      merge(spare, width, ranking, middle, Math.min(middle + width, to));
    }
  }
}

// Each long loop is a function of its own, because V8 optimises a running loop without what comes after it.

function number(order: Int32Array, length: number): void {
  for (let at = 0; at < length; at++) order[at] = at;
}

/** Finds the least and the greatest rank, and counts those that come after a greater one. */
function measure(from: number, to: number): number {
  // Stores after the loop would throw V8 out of its optimised code on every call.
  let least = (BOUNDS[0] = RANKS[from]);
  let greatest = (BOUNDS[1] = least);
  let strays = 0;
  for (let at = from + 1; at < to; at++) {
    const rank = RANKS[at];
    if (rank >= greatest) BOUNDS[1] = greatest = rank;
    else strays++;
    if (rank < least) BOUNDS[0] = least = rank;
  }
  return strays;
}

function count(from: number, to: number, factor: number): void {
  const least = BOUNDS[0];
  for (let bucket = 0; bucket < to - from; bucket++) STARTS[bucket] = 0;
  for (let at = from; at < to; at++) STARTS[((RANKS[at] - least) * factor) | 0]++;
}

/** Turns the counts into places. Returns the start and the end of each bucket that holds more than a few. */
function layOut(from: number, buckets: number): number[] {
  const crowded: number[] = [];
  for (let bucket = 0, start = from; bucket < buckets; bucket++) {
    const size = STARTS[bucket];
    STARTS[bucket] = start;
    if (size > FEW) crowded.push(start, start + size);
    start += size;
  }
  return crowded;
}

function deal(from: number, to: number, factor: number): void {
  const least = BOUNDS[0];
  for (let at = from; at < to; at++) {
    const rank = RANKS[at];
    const place = STARTS[((rank - least) * factor) | 0]++;
    DEALT_RANKS[place] = rank;
    DEALT_ORDER[place] = ORDER[at];
  }
}

function gather(from: number, to: number): void {
  for (let at = from; at < to; at++) {
    RANKS[at] = DEALT_RANKS[at];
    ORDER[at] = DEALT_ORDER[at];
  }
}

function insert(from: number, to: number): void {
  for (let next = from + 1; next < to; next++) {
    const rank = RANKS[next];
    if (RANKS[next - 1] <= rank) continue;
    const position = ORDER[next];
    let place = next;
    for (; place > from && RANKS[place - 1] > rank; place--) {
      RANKS[place] = RANKS[place - 1];
      ORDER[place] = ORDER[place - 1];
    }
    RANKS[place] = rank;
    ORDER[place] = position;
  }
}

/** Merges the first `length` of `left` with the run from `from` up to `to`, which has room for them ahead of it. */
function merge(left: Ranking, length: number, { order, ranks }: Ranking, from: number, to: number): void {
  const { order: leftOrder, ranks: leftRanks } = left;
  for (let at = 0, place = from - length; at < length; place++) {
    const rank = leftRanks[at];
    if (from < to && ranks[from] < rank) {
      ranks[place] = ranks[from];
      order[place] = order[from++];
    } else {
      ranks[place] = rank;
      order[place] = leftOrder[at++];
    }
  }
}
