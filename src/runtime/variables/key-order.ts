/**
 * An array's keys in tclsh's order, kept from one `array names` to the next.
 *
 * Scripts that work through an array list it again after every few changes. Unless tclsh's table would have grown
 * meanwhile, each of those only takes a key out, or puts one at the front of its bucket.
 */

import { spend } from '../meter.ts';
import type { Key } from '../values/value.ts';
import { bucketCount, bucketOf } from './hash-order.ts';

/** One change costs about as much as putting this many keys in order afresh. */
const KEYS_PER_CHANGE = 8;
const MOST_CHANGES = 64;

interface Change {
  readonly key: Key;
  readonly hasCome: boolean;
}

export class KeyOrder {
  /** Since the keys were last asked for. */
  private changes: Change[] | undefined = undefined;

  constructor(
    private readonly keys: Key[],
    private readonly growths: number,
  ) {}

  /** Call when a key comes or goes. Gives the order to keep from then on. */
  afterChange(key: Key, hasCome: boolean): KeyOrder | undefined {
    const count = (this.changes ??= []).push({ key, hasCome });
    return count > MOST_CHANGES || count * KEYS_PER_CHANGE > this.keys.length ? undefined : this;
  }

  /** The keys, if the table has still grown that many times. */
  keysAfter(growths: number): readonly Key[] | undefined {
    if (growths !== this.growths) return undefined;
    // A limit may stop the script at any of them, and the rest are then still to do.
    for (const { changes } = this; changes !== undefined && changes.length > 0; changes.shift())
      this.apply(changes[0]);
    return this.keys;
  }

  private apply({ key, hasCome }: Change): void {
    const { keys } = this;
    const buckets = bucketCount(this.growths);
    const bucket = bucketOf(key, buckets);
    let start = 0;
    for (let end = keys.length; start < end;) {
      const middle = (start + end) >> 1;
      if (bucketOf(keys[middle], buckets) < bucket) start = middle + 1;
      else end = middle;
    }
    let at = start;
    while (at < keys.length && keys[at] !== key && bucketOf(keys[at], buckets) === bucket) at++;
    spend(at - start + (keys.length >> 4));
    const isThere = at < keys.length && keys[at] === key;
    if (hasCome && !isThere) keys.splice(start, 0, key);
    else if (!hasCome && isThere) keys.splice(at, 1);
  }
}
