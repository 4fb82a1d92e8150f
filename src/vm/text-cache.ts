/** A bounded cache by text, which keeps only what is asked for more than once. */

const ENTRIES = 1000;
const CHARACTERS = 1 << 20;

/**
 * It has two generations. When the young one is full the old one is dropped, and whatever is used moves
 * to the young one, which approximates "least recently used" with no bookkeeping on a hit.
 */
export class TextCache<Entry> {
  /** `null` marks a text that has been offered once. */
  private young = new Map<string, Entry | null>();
  private old = new Map<string, Entry | null>();
  private characters = 0;

  get(text: string): Entry | undefined {
    const entry = this.young.get(text);
    if (entry !== undefined) return entry ?? undefined;
    const older = this.old.get(text);
    if (older !== undefined) this.put(text, older);
    return older ?? undefined;
  }

  /** Call after `get` has missed. A text that is never seen again leaves only its key, so its entry dies young. */
  offer(text: string, entry: Entry): void {
    if (text.length <= CHARACTERS) this.put(text, this.young.has(text) ? entry : null);
  }

  private put(text: string, entry: Entry | null): void {
    this.characters += text.length;
    if (this.young.size >= ENTRIES || this.characters > CHARACTERS) {
      this.old = this.young;
      this.young = new Map();
      this.characters = text.length;
    }
    this.young.set(text, entry);
  }
}
