/**
 * Holders for the strings that are parsed in rounds, as the lines of a file are when they serve as records.
 *
 * Most strings come once, and keeping or even hashing each would slow them all. So just one is watched, each for
 * longer than the last. If it keeps coming back, those that came in between probably will too, and as many are kept.
 */

import { TclText, unshared } from './text.ts';

/** All amounts are in characters, and a string counts for this many beside its own. */
const OVERHEAD = 100;
const ROOM = 4 << 20;
const LONGEST_KEPT = ROOM >> 4;
const FIRST_WATCH = 32 * OVERHEAD;
/** Keeping a string costs as much as parsing it this many times. */
const RETURNS = 5;
/** After so much has been missed, what is kept is probably out of use. */
const MOST_MISSED = 16 * ROOM;

class Recurring {
  private readonly holders = new Map<string, TclText>();
  private kept = 0;
  private missed = 0;
  private toKeep = 0;
  private watched = '';
  private returns = 0;
  /** Since it last came. */
  private watchedFor = 0;
  private watchLimit = FIRST_WATCH;

  holderOf(text: string): TclText {
    if (text.length > LONGEST_KEPT) return new TclText(text);
    const known = this.kept > 0 ? this.holders.get(text) : undefined;
    if (known !== undefined) return known;
    const size = text.length + OVERHEAD;
    this.watch(text, size);
    if (this.toKeep <= 0) return new TclText(text);
    this.toKeep -= size;
    this.kept += size;
    const copy = unshared(text);
    const holder = new TclText(copy);
    this.holders.set(copy, holder);
    return holder;
  }

  private watch(text: string, size: number): void {
    if (text !== this.watched) {
      if ((this.watchedFor += size) < this.watchLimit) return;
      this.watchLimit = Math.min(2 * (this.watchLimit + size), ROOM);
      this.watched = text;
      this.returns = 0;
    } else if (++this.returns >= RETURNS) {
      if (this.kept + this.watchedFor > ROOM) this.forget();
      this.toKeep = this.watchedFor;
      this.watchLimit = FIRST_WATCH;
    }
    if ((this.missed += this.watchedFor) > MOST_MISSED) this.forget();
    this.watchedFor = size;
  }

  private forget(): void {
    this.holders.clear();
    this.kept = this.missed = 0;
  }
}

export const recurring = new Recurring();
