/** Telling a text that has come again from a new one, without keeping either. A mistake costs only speed. */

const SETS = 1 << 12;
/** With one place to a set, two texts that came in turn would push each other out for ever. */
const WAYS = 4;
/** Of a long text, only this much is read at each end. */
const END = 1000;

function takeIn(print: number, text: string, from: number, to: number): number {
  for (let at = from; at < to; at++) print = (Math.imul(print, 31) + text.charCodeAt(at)) | 0;
  return print;
}

export function fingerprint(text: string): number {
  const { length } = text;
  let print = takeIn(length, text, 0, Math.min(length, END));
  if (length > END) print = takeIn(print, text, Math.max(END, length - END), length);
  // The last character is all in the lowest bits, which are about to go.
  return Math.imul(print, 0x9e3779b1) >>> 2;
}

/** The fingerprints of recent texts. */
export class Sightings {
  private readonly prints = new Int32Array(SETS * WAYS);

  has(print: number): boolean {
    const first = (print % SETS) * WAYS;
    for (let at = first; at < first + WAYS; at++) if (this.prints[at] === print) return true;
    return false;
  }

  /** Whether the text has been seen before. From now on it has. */
  comesAgain(text: string): boolean {
    const print = fingerprint(text);
    if (this.has(print)) return true;
    this.add(print);
    return false;
  }

  add(print: number): void {
    const { prints } = this;
    const first = (print % SETS) * WAYS;
    for (let at = first + WAYS - 1; at > first; at--) prints[at] = prints[at - 1];
    prints[first] = print;
  }
}
