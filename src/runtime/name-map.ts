/** A map for the few names that a hot path asks for. Comparing interned names one by one beats hashing them. */

const COMPARED = 6;
const MOST_NAMES = 2000;

/** It is a cache: past a bound it starts again, since a script can make up any number of names. */
export class NameMap<Entry> {
  private readonly names: string[] = [];
  private readonly entries: Entry[] = [];
  private others: Map<string, Entry> | undefined = undefined;

  get(name: string): Entry | undefined {
    const { names } = this;
    for (let at = 0; at < names.length; at++) if (names[at] === name) return this.entries[at];
    return this.others?.get(name);
  }

  /** Call after `get` has missed. */
  add(name: string, entry: Entry): Entry {
    if (this.names.length < COMPARED) {
      this.names.push(name);
      this.entries.push(entry);
    } else {
      if (this.others === undefined || this.others.size >= MOST_NAMES) this.others = new Map();
      this.others.set(name, entry);
    }
    return entry;
  }
}
