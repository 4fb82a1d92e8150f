/**
 * The order in which tclsh lists the keys of a hash table.
 *
 * The manual promises no order, yet programs print `array names` and their output is expected to stay
 * the same. Tables here keep their keys in order of creation, and this works out from that where tclsh
 * would have put them: by bucket, and within a bucket newest first, except that each growth of the
 * table reverses the keys that it had by then.
 */

import { reserveList, spend } from '../meter.ts';
import type { Key } from '../values/value.ts';
import { GROWTH, Growths } from './growths.ts';
import type { VariableTable } from './table.ts';
import type { Variable } from './variable.ts';

const FIRST_BUCKETS = 4;

/** For each time that the table has grown, how many of its keys were there by then. */
export function growthsOf(table: VariableTable, variables = table.all()): number[] {
  return (table.growths ?? Growths.NONE).countsAmong(variables.values(), variables.size);
}

function bucketCount(growths: readonly number[]): number {
  return FIRST_BUCKETS * GROWTH ** growths.length;
}

/** Hashes the key's UTF-8, in which NUL takes two bytes. */
function hash(key: Key): number {
  const text = typeof key === 'string' ? key : `${key}`;
  if (text.length > 64) spend(text.length);
  let sum = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x80 && code > 0) {
      sum = (sum * 9 + code) | 0;
      continue;
    }
    if (code < 0x800) sum = sum * 9 + (0xc0 | (code >> 6));
    else sum = (sum * 9 + (0xe0 | (code >> 12))) * 9 + (0x80 | ((code >> 6) & 0x3f));
    sum = (sum * 9 + (0x80 | (code & 0x3f))) | 0;
  }
  return sum;
}

/** `keys` are in order of creation. Only those that pass `wanted` are returned. */
export function inHashOrder<Name extends Key>(
  keys: readonly Name[],
  wanted?: (key: Name) => boolean,
  growths = Growths.NONE.countsAmong(keys, keys.length),
): Name[] {
  const buckets = bucketCount(growths) | 0;
  reserveList(keys.length + buckets);
  const heads = new Array<number>(buckets);
  const next = new Array<number>(keys.length);
  // For the usual small table, `fill` would take longer than all the rest.
  for (let bucket = 0; bucket < buckets; bucket++) heads[bucket] = -1;
  const prepend = (at: number): void => {
    if (wanted !== undefined && !wanted(keys[at])) return;
    const bucket = hash(keys[at]) & (buckets - 1);
    next[at] = heads[bucket];
    heads[bucket] = at;
  };

  // The keys added between two growths have all been reversed equally often. Working back from the
  // newest, such batches go in turn to the front of a bucket, newest first, and to its back, oldest first.
  const bounds = [keys.length];
  for (let at = growths.length - 1; at >= 0; at--) bounds.push(growths[at]);
  const batches = bounds.push(0) - 1;
  for (let batch = 1; batch < batches; batch += 2) {
    for (let at = bounds[batch] - 1; at >= bounds[batch + 1]; at--) prepend(at);
  }
  for (let batch = (batches - 1) & ~1; batch >= 0; batch -= 2) {
    for (let at = bounds[batch + 1]; at < bounds[batch]; at++) prepend(at);
  }

  const ordered: Name[] = [];
  for (let bucket = 0; bucket < buckets; bucket++) {
    for (let at = heads[bucket]; at >= 0; at = next[at]) ordered.push(keys[at]);
  }
  return ordered;
}

/** The variables that a table has made so far. Traces would show the order in which they are unset. */
export function entriesToUnset(table: VariableTable): [Key, Variable][] {
  const { variables } = table;
  const entries = [...variables];
  if (!table.traced && !entries.some(([, { elements }]) => elements?.traced)) return entries;
  const names = inHashOrder([...variables.keys()], undefined, growthsOf(table, variables));
  return names.map((name) => [name, variables.get(name) as Variable]);
}

const LONGEST_CHAIN_COUNTED = 10;

/** What `array statistics` and `dict info` say about such a table. */
export function hashStatistics(
  keys: readonly Key[],
  growths = Growths.NONE.countsAmong(keys, keys.length),
): string {
  const chains = new Array<number>(bucketCount(growths)).fill(0);
  spend(chains.length);
  let distance = 0;
  for (const key of keys) distance += ++chains[hash(key) & (chains.length - 1)];
  const counts = new Array<number>(LONGEST_CHAIN_COUNTED + 1).fill(0);
  for (const length of chains) counts[Math.min(length, LONGEST_CHAIN_COUNTED)]++;
  const lines = counts.map((count, length) => {
    const orMore = length === LONGEST_CHAIN_COUNTED ? ' or more' : '';
    return `number of buckets with ${length}${orMore} entries: ${count}`;
  });
  return [
    `${keys.length} entries in table, ${chains.length} buckets`,
    ...lines,
    `average search distance for entry: ${(distance / Math.max(keys.length, 1)).toFixed(1)}`,
  ].join('\n');
}
