/** A bounded cache of what has been made of texts. */

import { Sightings } from './sightings.ts';
import { unshared } from './values/text.ts';

interface Bounds<Entry> {
  /** How many entries a generation holds at first, and at most. */
  readonly leastEntries: number;
  readonly mostEntries: number;
  /** What the sizes of a generation's entries may add up to. */
  readonly mostSize: number;
  /** By default, the length of the text. */
  sizeOf?(text: string, entry: Entry): number;
}

const caches: WeakRef<Generations<unknown>>[] = [];

/** For when the heap is full. An entry may hold far more than its size says, such as the last variable that it used. */
export function emptyCaches(): void {
  for (const cache of caches) cache.deref()?.empty();
}

/**
 * When the young generation is full the old one is dropped, and whatever is used moves to the young one. That
 * approximates "least recently used" with no bookkeeping on a hit.
 *
 * A long table of rules would go round such a cache and never hit. So it grows by each text that is added again after
 * it was dropped, while ever-new texts leave it small.
 */
export class Generations<Entry> {
  private young = new Map<string, Entry>();
  private old = new Map<string, Entry>();
  private size = 0;
  private room: number;
  private added: Sightings | undefined = undefined;

  constructor(private readonly bounds: Bounds<Entry>) {
    this.room = bounds.leastEntries;
    caches.push(new WeakRef(this));
  }

  empty(): void {
    this.young.clear();
    this.old.clear();
    this.size = 0;
  }

  get(text: string): Entry | undefined {
    const entry = this.young.get(text);
    if (entry !== undefined) return entry;
    const older = this.old.size > 0 ? this.old.get(text) : undefined;
    if (older !== undefined) this.put(unshared(text), older);
    return older;
  }

  obtain(text: string, make: (text: string) => Entry): Entry {
    const known = this.get(text);
    if (known !== undefined) return known;
    const copy = unshared(text);
    return this.add(copy, make(copy));
  }

  /** The text, and that from which the entry was made, should be `unshared`: the entry may outlive all else. */
  add(text: string, entry: Entry): Entry {
    const isBack = this.old.size > 0 && (this.added ??= new Sightings()).comesAgain(text);
    if (isBack && this.room < this.bounds.mostEntries) this.room++;
    this.put(text, entry);
    return entry;
  }

  private put(text: string, entry: Entry): void {
    const size = this.bounds.sizeOf?.(text, entry) ?? text.length;
    this.size += size;
    if (this.young.size >= this.room || this.size > this.bounds.mostSize) {
      this.old = this.young;
      this.young = new Map();
      this.size = size;
    }
    this.young.set(text, entry);
  }
}
