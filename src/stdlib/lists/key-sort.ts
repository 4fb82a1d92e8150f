/**
 * Sorting keys that have been extracted. The result is their order: the keys' positions, least first.
 *
 * Every kind of key is given a *rank*, a double that never contradicts its order: a number is its own
 * rank, and text packs its first few characters into one. So a single merge sort, which compares
 * unboxed doubles, serves them all, and looks at the keys themselves only when two ranks are equal.
 */

import { reserve, spend } from '../../runtime/meter.ts';
import type { Collation, SortKey } from './collation.ts';

/** How the keys at two positions stand. */
type TieBreak = (left: number, right: number) => number;

/** Runs of this length are sorted by insertion. */
const RUN = 8;
const RANKED_CHARACTERS = 7;
const DELETE = 127;

/** Equal keys stay in their order, in either `direction` (1 or -1). */
export function sortKeys(keys: readonly SortKey[], collation: Collation, direction: number): number[] {
  reserve(keys.length * 32);
  const ranks = collation.outline ? rankTexts((keys as string[]).map(collation.outline)) : keys;
  const exact = ranks === keys && !keys.some((key) => typeof key === 'bigint');
  const signedRanks: number[] = [];
  const order: number[] = [];
  for (let at = 0; at < keys.length; at++) {
    // Starting with a fraction makes this an array of doubles always, so that the sort sees one layout.
    signedRanks.push(0.5);
    signedRanks[at] = direction * Number(ranks[at]);
    order.push(at);
  }
  const tieBreak: TieBreak = (left, right) => direction * collation.compare(keys[left], keys[right]);
  return mergeSort(signedRanks, order, exact ? undefined : tieBreak);
}

/** Packs the first characters after the prefix that all the texts share, as far as they are ASCII. */
function rankTexts(texts: readonly string[]): number[] {
  let shared = texts.length > 0 ? texts[0].length : 0;
  for (let at = 1; at < texts.length && shared > 0; at++) {
    const text = texts[at];
    const limit = Math.min(shared, text.length);
    shared = 0;
    while (shared < limit && text.charCodeAt(shared) === texts[0].charCodeAt(shared)) shared++;
    spend(shared);
  }
  return texts.map((text) => {
    let rank = 0;
    let end = text.length;
    for (let at = shared; at < shared + RANKED_CHARACTERS; at++) {
      const code = at < end ? Math.min(text.charCodeAt(at), DELETE) : 0;
      if (code === DELETE) end = 0;
      rank = rank * (DELETE + 1) + code;
    }
    return rank;
  });
}

function mergeSort(ranks: number[], order: number[], tieBreak: TieBreak | undefined): number[] {
  const count = order.length;
  for (let from = 0; from < count; from += RUN) {
    insertionSort(ranks, order, from, Math.min(from + RUN, count), tieBreak);
  }
  if (count <= RUN) return order;
  let spareRanks = ranks.slice();
  let spareOrder = order.slice();
  for (let width = RUN; width < count; width *= 2) {
    for (let from = 0; from < count; from += 2 * width) {
      spend(width);
      const middle = Math.min(from + width, count);
      merge(ranks, order, spareRanks, spareOrder, from, middle, Math.min(middle + width, count), tieBreak);
    }
    [ranks, spareRanks] = [spareRanks, ranks];
    [order, spareOrder] = [spareOrder, order];
  }
  return order;
}

function insertionSort(
  ranks: number[],
  order: number[],
  from: number,
  to: number,
  tieBreak: TieBreak | undefined,
): void {
  for (let next = from + 1; next < to; next++) {
    const rank = ranks[next];
    const position = order[next];
    let at = next;
    for (; at > from; at--) {
      const before = ranks[at - 1];
      if (before < rank) break;
      if (before === rank && (tieBreak === undefined || tieBreak(order[at - 1], position) <= 0)) break;
      ranks[at] = before;
      order[at] = order[at - 1];
    }
    ranks[at] = rank;
    order[at] = position;
  }
}

function merge(
  ranks: number[],
  order: number[],
  mergedRanks: number[],
  mergedOrder: number[],
  from: number,
  middle: number,
  to: number,
  tieBreak: TieBreak | undefined,
): void {
  let left = from;
  let right = middle;
  for (let at = from; at < to; at++) {
    const leftFirst =
      right === to ||
      (left < middle &&
        (ranks[left] < ranks[right] ||
          (ranks[left] === ranks[right] &&
            (tieBreak === undefined || tieBreak(order[left], order[right]) <= 0))));
    const taken = leftFirst ? left++ : right++;
    mergedRanks[at] = ranks[taken];
    mergedOrder[at] = order[taken];
  }
}
