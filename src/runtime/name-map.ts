/** A map for the names that a hot path asks for. While they are few, comparing them one by one beats hashing them. */

const COMPARED = 4;
const MOST_NAMES = 2000;

/** It is a cache: past a bound it starts again, since a script can make up any number of names. */
export class NameMap<Entry> {
  private readonly names: string[] = [];
  private readonly entries: Entry[] = [];
  private hashed: Map<string, Entry> | undefined = undefined;

  get(name: string): Entry | undefined {
    const { names, hashed } = this;
    if (hashed !== undefined) return hashed.get(name);
    for (let at = 0; at < names.length; at++) if (names[at] === name) return this.entries[at];
    return undefined;
  }

  /** Call after `get` has missed. */
  add(name: string, entry: Entry): Entry {
    if (this.names.length < COMPARED) {
      this.names.push(name);
      this.entries.push(entry);
      return entry;
    }
    if (this.hashed === undefined || this.hashed.size >= MOST_NAMES)
      this.hashed = new Map(this.names.map((known, at) => [known, this.entries[at]]));
    this.hashed.set(name, entry);
    return entry;
  }
}
