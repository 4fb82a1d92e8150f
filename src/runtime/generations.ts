/** A bounded cache of what has been made of texts. */

import { Sightings } from './sightings.ts';

interface Bounds<Entry> {
  /** How many entries a generation holds at first, and at most. */
  readonly leastEntries: number;
  readonly mostEntries: number;
  /** What the sizes of a generation's entries may add up to. */
  readonly mostSize: number;
  /** By default, the length of the text. */
  sizeOf?(text: string, entry: Entry): number;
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
  }

  get(text: string): Entry | undefined {
    const entry = this.young.get(text);
    if (entry !== undefined) return entry;
    const older = this.old.size > 0 ? this.old.get(text) : undefined;
    if (older !== undefined) this.put(text, older);
    return older;
  }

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
