/**
 * Short arrays of values, such as the arguments of a call.
 *
 * Every call makes one, so these are worth more care than `slice` and `concat` take. They also give each array V8's
 * general layout: an array of integers would have its own, and slow down every command that has met both.
 */

import type { Value } from './value.ts';

/** V8 gives the array of a rest parameter that layout, even an empty one. */
export function wordsOf(...words: Value[]): Value[] {
  return words;
}

export const NO_WORDS: readonly Value[] = wordsOf();

const BLANKS = wordsOf('');
const LONGEST_BLANKS = 8192;

/** Room for so many values. `new Array` would have V8's layout for arrays with holes, which is yet another. */
export function roomFor(count: number): Value[] {
  if (count < 3) return count === 0 ? wordsOf() : count === 1 ? wordsOf('') : wordsOf('', '');
  return count <= BLANKS.length ? wordsBetween(BLANKS, 0, count) : roomForMany(count);
}

function roomForMany(count: number): Value[] {
  while (BLANKS.length < Math.min(count, LONGEST_BLANKS)) BLANKS.push(...BLANKS);
  const pieces = new Array<Value[]>(Math.floor(count / BLANKS.length)).fill(BLANKS);
  return BLANKS.slice(0, count % BLANKS.length).concat(...pieces);
}

/** What `slice` does. */
export function wordsBetween(words: readonly Value[], from: number, to: number): Value[] {
  const count = to - from;
  if (count < 2) return count < 1 ? wordsOf() : wordsOf(words[from]);
  if (count === 2) return wordsOf(words[from], words[from + 1]);
  return moreWords(words, from, to);
}

function moreWords(words: readonly Value[], from: number, to: number): Value[] {
  const count = to - from;
  if (count > 6) return words.slice(from, to);
  const first = words[from];
  const second = words[from + 1];
  const third = words[from + 2];
  if (count < 5)
    return count === 3 ? wordsOf(first, second, third) : wordsOf(first, second, third, words[from + 3]);
  return count === 5
    ? wordsOf(first, second, third, words[from + 3], words[from + 4])
    : wordsOf(first, second, third, words[from + 3], words[from + 4], words[from + 5]);
}

/** A new array of all but the first `skip` words. */
export function wordsAfter(words: readonly Value[], skip: number): Value[] {
  return wordsBetween(words, skip, words.length);
}

/** A new array of `head`, followed by all but the first `skip` of `tail`. */
export function joinWords(head: readonly Value[], tail: readonly Value[], skip = 0): Value[] {
  if (head.length === 0) return wordsAfter(tail, skip);
  const words = roomFor(head.length + tail.length - skip);
  for (let at = 0; at < head.length; at++) words[at] = head[at];
  for (let at = skip; at < tail.length; at++) words[head.length + at - skip] = tail[at];
  return words;
}
