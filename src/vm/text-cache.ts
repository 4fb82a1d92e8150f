/** A bounded cache by text, which keeps only what is asked for more than once. */

const ENTRIES = 1000;
const CHARACTERS = 1 << 20;

/**
 * It has two generations. When the young one is full the old one is dropped, and whatever is used moves
 * to the young one, which approximates "least recently used" with no bookkeeping on a hit.
 */
export class TextCache<Entry> {
  private young = new Map<string, Entry>();
  private old = new Map<string, Entry>();
  private characters = 0;
  /** The fingerprints of recent texts. One seen only once is not kept, so its entry dies young. */
  private readonly seen = new Int32Array(4 * ENTRIES);

  get(text: string): Entry | undefined {
    const entry = this.young.get(text);
    if (entry !== undefined) return entry;
    const older = this.old.size > 0 ? this.old.get(text) : undefined;
    if (older !== undefined) this.put(text, older);
    return older;
  }

  hasSeen(print: number): boolean {
    return this.seen[print % this.seen.length] === print;
  }

  see(print: number): void {
    this.seen[print % this.seen.length] = print;
  }

  /** Call after `get` has missed. */
  offer(text: string, entry: Entry): void {
    const print = fingerprint(text);
    if (this.hasSeen(print) && text.length <= CHARACTERS) this.put(text, entry);
    this.see(print);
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

export function fingerprint(text: string): number {
  let print = text.length;
  for (let at = 0; at < text.length; at++) print = (Math.imul(print, 31) + text.charCodeAt(at)) | 0;
  // The last character is all in the lowest bits, which are about to go.
  return Math.imul(print, 0x9e3779b1) >>> 2;
}
