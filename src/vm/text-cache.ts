/** A bounded cache by text, which keeps only what is asked for more than once. */

import { Generations } from '../runtime/generations.ts';
import { Sightings } from '../runtime/sightings.ts';

const CHARACTERS = 1 << 20;

export class TextCache<Entry> extends Generations<Entry> {
  /** A text that is seen only once is not kept, so its entry dies young. */
  readonly seen = new Sightings();

  constructor() {
    super({ leastEntries: 4000, mostEntries: 32_000, mostSize: CHARACTERS });
  }

  /** Whether to add a text that `get` has missed. */
  admits(text: string): boolean {
    return this.seen.comesAgain(text) && text.length <= CHARACTERS;
  }
}
