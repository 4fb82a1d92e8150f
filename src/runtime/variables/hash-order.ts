/**
 * The order in which tclsh lists the keys of a hash table.
 *
 * The manual promises no order, yet programs print `array names` and their output is expected to stay
 * the same. Tables here keep their keys in order of creation, and this works out from that where tclsh
 * would have put them: by bucket, and within a bucket newest first, except that each growth of the
 * table reverses the keys that it had by then.
 */

import { attempt, Completion } from '../completion.ts';
import { reserveList, spend } from '../meter.ts';
import type { Key } from '../values/value.ts';
import { roomFor, wordsOf } from '../values/words.ts';
import { GROWTH, Growths } from './growths.ts';
import type { VariableTable } from './table.ts';
import type { Variable } from './variable.ts';

const FIRST_BUCKETS = 4;
/** Up to this many keys are put in order without an array of buckets. */
const FEW = 24;

/** For each time that the table has grown, how many of its keys were there by then. */
export function growthsOf(table: VariableTable, variables = table.all()): number[] {
  return (table.growths ?? Growths.NONE).countsAmong(variables.values(), variables.size);
}

/** Of a table that has grown so many times. */
export function bucketCount(growths: number): number {
  let buckets = FIRST_BUCKETS;
  for (let left = growths; left > 0; left--) buckets *= GROWTH;
  return buckets;
}

/** Hashes the key's UTF-8, in which NUL takes two bytes. */
export function bucketOf(key: Key, buckets: number): number {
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
  return sum & (buckets - 1);
}

/** `keys` are in order of creation. Only those that pass `wanted` are returned. */
export function inHashOrder<Name extends Key>(
  keys: readonly Name[],
  wanted?: (key: Name) => boolean,
  growths = Growths.NONE.countsAmong(keys, keys.length),
): Name[] {
  reserveList(keys.length);
  const chained = inChainOrder(keys, wanted, growths);
  const buckets = bucketCount(growths.length);
  return chained.length <= FEW ? insertByBucket(chained, buckets) : dealByBucket(chained, buckets);
}

/**
 * The order that the keys would have if they shared one bucket. Those added between two growths have all been reversed
 * equally often. Working back from the newest, such batches go in turn to the front, newest first, and to the back,
 * oldest first.
 */
function inChainOrder<Name extends Key>(
  keys: readonly Name[],
  wanted: ((key: Name) => boolean) | undefined,
  growths: readonly number[],
): Name[] {
  const chained = wordsOf() as Name[];
  const last = growths.length;
  for (let batch = last; batch >= 0; batch -= 2) {
    const start = batch === 0 ? 0 : growths[batch - 1];
    for (let at = (batch === last ? keys.length : growths[batch]) - 1; at >= start; at--)
      if (wanted === undefined || wanted(keys[at])) chained.push(keys[at]);
  }
  for (let batch = (last + 1) % 2; batch < last; batch += 2) {
    for (let at = batch === 0 ? 0 : growths[batch - 1]; at < growths[batch]; at++)
      if (wanted === undefined || wanted(keys[at])) chained.push(keys[at]);
  }
  return chained;
}

/** The bucket of each key that `insertByBucket` has placed. */
const placed = new Int32Array(FEW);

function insertByBucket<Name extends Key>(keys: Name[], buckets: number): Name[] {
  for (let next = 0; next < keys.length; next++) {
    const key = keys[next];
    const bucket = bucketOf(key, buckets);
    let place = next;
    for (; place > 0 && placed[place - 1] > bucket; place--) {
      placed[place] = placed[place - 1];
      keys[place] = keys[place - 1];
    }
    placed[place] = bucket;
    keys[place] = key;
  }
  return keys;
}

function dealByBucket<Name extends Key>(keys: readonly Name[], buckets: number): Name[] {
  reserveList(keys.length + buckets);
  const heads = new Array<number>(buckets).fill(-1);
  const next = new Array<number>(keys.length);
  for (let at = keys.length - 1; at >= 0; at--) {
    const bucket = bucketOf(keys[at], buckets);
    next[at] = heads[bucket];
    heads[bucket] = at;
  }
  const ordered = roomFor(keys.length) as Name[];
  for (let bucket = 0, filled = 0; bucket < buckets; bucket++) {
    for (let at = heads[bucket]; at >= 0; at = next[at]) ordered[filled++] = keys[at];
  }
  return ordered;
}

/**
 * `inHashOrder` for keys that are being deleted, which must not end half way. If a limit stops it they stay as they
 * are: only scripts could see the order, and no more of those will run.
 */
export function inDeletionOrder<Name extends Key>(keys: Name[], growths?: number[]): Name[] {
  const ordered = keys.length < 2 ? keys : attempt(() => inHashOrder(keys, undefined, growths));
  return ordered instanceof Completion ? keys : ordered;
}

/** The variables that a table has made so far. Traces would show the order in which they are unset. */
export function entriesToUnset(table: VariableTable): [Key, Variable][] {
  const { variables } = table;
  if (!table.hasTraces) return [...variables];
  const names = inDeletionOrder([...variables.keys()], growthsOf(table, variables));
  return names.map((name) => [name, variables.get(name) as Variable]);
}

const LONGEST_CHAIN_COUNTED = 10;

/** What `array statistics` and `dict info` say about such a table. */
export function hashStatistics(
  keys: readonly Key[],
  growths = Growths.NONE.countsAmong(keys, keys.length),
): string {
  const chains = new Array<number>(bucketCount(growths.length)).fill(0);
  spend(chains.length);
  let distance = 0;
  for (const key of keys) distance += ++chains[bucketOf(key, chains.length)];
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
