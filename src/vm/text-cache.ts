/** A bounded cache by text, which keeps only what is asked for more than once. */

import { fingerprint, Sightings } from '../runtime/sightings.ts';

const ENTRIES = 4000;
const CHARACTERS = 1 << 20;

/**
 * It has two generations. When the young one is full the old one is dropped, and whatever is used moves
 * to the young one, which approximates "least recently used" with no bookkeeping on a hit.
 */
export class TextCache<Entry> {
  private young = new Map<string, Entry>();
  private old = new Map<string, Entry>();
  private characters = 0;
  /** A text that is seen only once is not kept, so its entry dies young. */
  readonly seen = new Sightings();

  get(text: string): Entry | undefined {
    const entry = this.young.get(text);
    if (entry !== undefined) return entry;
    const older = this.old.size > 0 ? this.old.get(text) : undefined;
    if (older !== undefined) this.put(text, older);
    return older;
  }

  /** Call after `get` has missed. */
  offer(text: string, entry: Entry): void {
    const print = fingerprint(text);
    if (!this.seen.has(print)) this.seen.add(print);
    else if (text.length <= CHARACTERS) this.put(text, entry);
  }

  private put(text: string, entry: Entry): void {
    this.characters += text.length;
    if (this.young.size >= ENTRIES || this.characters > CHARACTERS) {
      this.old = this.young;
      this.young = new Map();
      this.characters = text.length;
    }
    this.young.set(text, entry);
  }
}
