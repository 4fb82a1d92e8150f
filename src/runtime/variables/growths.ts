/**
 * When an array would have grown in tclsh, which decides the order of `array names` there.
 *
 * Its table grows on first coming to 12 elements, to 48, and so on, and never shrinks. While nothing has been removed,
 * an element's place in order of creation tells which growths it has been through. After that it takes a record.
 */

const FIRST_GROWTH = 12;
export const GROWTH = 4;

export class Growths {
  static readonly NONE = new Growths([], []);

  /** The size at which it grows next. */
  private readonly next: number;

  /** `witnesses` were there at the last growth, in order of creation; `counts` has how many of them were at each. */
  private constructor(
    private readonly witnesses: readonly unknown[],
    private readonly counts: readonly number[],
  ) {
    this.next = FIRST_GROWTH * GROWTH ** counts.length;
  }

  /** How often it has grown, now that it has `size` elements. */
  numberAt(size: number): number {
    let { length } = this.counts;
    for (let { next } = this; next <= size; next *= GROWTH) length++;
    return length;
  }

  /** For each growth, how many of the `size` elements were there by then. They come in order of creation. */
  countsAmong(elements: Iterable<unknown>, size: number): number[] {
    const counts = this.counts.length > 0 ? this.witnessesAmong([...elements]) : [];
    for (let { next } = this; next <= size; next *= GROWTH) counts.push(next);
    return counts;
  }

  private witnessesAmong(remaining: readonly unknown[]): number[] {
    let [at, found] = [0, 0];
    return this.counts.map((count) => {
      for (; at < count; at++) if (this.witnesses[at] === remaining[found]) found++;
      return found;
    });
  }

  /** Whether it must be `renewed` before a removal: for a new growth, or to let go of witnesses that have gone. */
  isOutdated(size: number): boolean {
    return size >= this.next || GROWTH * size < this.witnesses.length;
  }

  renewed(elements: readonly unknown[]): Growths {
    const counts = this.countsAmong(elements, elements.length);
    return new Growths(elements.slice(0, counts.at(-1)), counts);
  }
}
