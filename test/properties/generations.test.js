// The cache under scripts, patterns, format strings and lambdas.

import { expect, test } from 'vitest';
import { Generations } from '../../src/runtime/generations.ts';

const textsOf = (count) => Array.from({ length: count }, (_, at) => `rule ${at}`);

/** Asks for each text in turn, and tells how many had to be made. */
function goRound(cache, texts) {
  return texts.filter((text) => {
    const entry = cache.get(text);
    expect(entry ?? cache.add(text, { text })).toEqual({ text });
    return entry === undefined;
  }).length;
}

/** How many of the latest texts it still has. */
function countKept(cache, texts) {
  return texts.toReversed().findIndex((text) => cache.get(text) === undefined);
}

test('a table that is larger than the cache comes to fit', () => {
  const cache = new Generations({ leastEntries: 10, mostEntries: 1000, mostSize: Infinity });
  const texts = textsOf(500);
  const made = Array.from({ length: 5 }, () => goRound(cache, texts));
  expect([made[0], made[4]]).toEqual([500, 0]);
});

test.each([
  ['ever-new texts', { mostEntries: 1000, mostSize: Infinity }, 1, 20],
  ['its most entries', { mostEntries: 30, mostSize: Infinity }, 5, 60],
  ['its most size', { mostEntries: 1000, mostSize: 200 }, 5, 50],
])('it is kept small by %s', (_, bounds, rounds, most) => {
  const cache = new Generations({ leastEntries: 10, ...bounds });
  const texts = textsOf(500);
  for (let round = 0; round < rounds; round++) goRound(cache, texts);
  const kept = countKept(cache, texts);
  expect(kept).toBeGreaterThan(0);
  expect(kept).toBeLessThanOrEqual(most);
});
