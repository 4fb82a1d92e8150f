/**
 * Maps in which names come and go.
 *
 * V8 leaves a deleted entry in its hash chain until the whole map is full. In a large map, a name that keeps being
 * deleted and added again therefore takes longer to look up each time. So once such a map has lost an entry, it keeps
 * its newest ones in a small map, which V8 soon tidies.
 */

const LARGE = 256;
const MOST_NEWEST = 64;

/** The parts of a `Map` that either kind has. Iterating goes in order of creation. */
export interface ReadonlyListing<Key, Item> extends Iterable<[Key, Item]> {
  readonly size: number;
  get(key: Key): Item | undefined;
  keys(): Iterable<Key>;
  values(): Iterable<Item>;
}

/** Take entries out through `without`. */
export interface Listing<Key, Item> extends ReadonlyListing<Key, Item> {
  set(key: Key, item: Item): unknown;
}

class SplitMap<Key, Item> implements Listing<Key, Item> {
  private readonly newest = new Map<Key, Item>();

  constructor(private readonly older: Map<Key, Item>) {}

  get size(): number {
    return this.older.size + this.newest.size;
  }

  get(key: Key): Item | undefined {
    const item = this.older.get(key);
    return item === undefined ? this.newest.get(key) : item;
  }

  set(key: Key, item: Item): void {
    if (this.older.has(key)) this.older.set(key, item);
    else if (this.newest.set(key, item).size > MOST_NEWEST) this.merged();
  }

  delete(key: Key): void {
    if (!this.newest.delete(key)) this.older.delete(key);
  }

  private merged(): Map<Key, Item> {
    this.newest.forEach((item, key) => this.older.set(key, item));
    if (this.newest.size > 0) this.newest.clear();
    return this.older;
  }

  keys(): Iterable<Key> {
    return this.merged().keys();
  }

  values(): Iterable<Item> {
    return this.merged().values();
  }

  [Symbol.iterator](): Iterator<[Key, Item]> {
    return this.merged().entries();
  }
}

/** Deletes an entry, and gives the listing to use from then on. */
export function without<Key, Item>(listing: Listing<Key, Item>, key: Key): Listing<Key, Item> {
  const map = listing as Map<Key, Item> | SplitMap<Key, Item>;
  map.delete(key);
  return map.size > LARGE && map instanceof Map ? new SplitMap(map) : map;
}
