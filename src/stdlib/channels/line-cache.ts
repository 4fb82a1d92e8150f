/**
 * Lines that have been decoded ahead of `gets`.
 *
 * Decoding each line by itself costs several times more than finding it. So a run of whole lines is
 * decoded at once, and the position in bytes is worked out only when something asks for it.
 */

import type { Encoding } from '../encodings/encoding.ts';
import type { Translation } from './channel.ts';

const LINE_FEED = 10;
const RETURN = 13;
const SMALLEST_RUN = 128;
/** A line that a script keeps may keep its whole run alive, so runs stay small. */
const LARGEST_RUN = 8192;

/** Whether byte 10 is always a line feed, and what follows it does not depend on what came before. */
export function splitsAtLineFeeds({ name }: Encoding): boolean {
  return /^(?:utf-8|ascii|identity|iso8859|cp\d|koi8|euc-|shiftjis|big5)/.test(name);
}

export class LineCache {
  private text = '';
  private at = 0;
  private stripsReturn = false;
  /** How many lines have been taken since the position was last worked out. */
  private taken = 0;
  private end = 0;
  /** Runs grow while `gets` is all that reads, so that mixing it with `read` wastes little. */
  private runSize = SMALLEST_RUN;

  next(): string | undefined {
    const { text, at } = this;
    if (at === text.length) return undefined;
    const end = text.indexOf('\n', at);
    this.at = end + 1;
    this.taken++;
    return text.slice(at, this.stripsReturn && text.charCodeAt(end - 1) === RETURN ? end - 1 : end);
  }

  /** Decodes some whole lines from `start`, unless they hold anything that needs a closer look. */
  load(
    bytes: Uint8Array,
    start: number,
    encoding: Encoding,
    translation: Translation,
    eofChar: string,
  ): void {
    if (translation === 'cr') return;
    const window = bytes.subarray(start, start + this.runSize);
    const length = window.lastIndexOf(LINE_FEED) + 1;
    this.runSize = Math.min(2 * this.runSize, LARGEST_RUN);
    // Where carriage returns end the lines, a longer run would only be searched in vain for each of them.
    if (length === 0 && translation === 'auto' && window.includes(RETURN)) this.clear();
    if (length === 0) return;
    const text = encoding.decode(window.subarray(0, length));
    this.stripsReturn = translation !== 'lf' && text.includes('\r');
    const isIrregular =
      translation === 'crlf' ? /(?<!\r)\n/.test(text) : this.stripsReturn && /\r(?!\n)/.test(text);
    if (isIrregular || (eofChar !== '' && text.includes(eofChar))) return this.clear();
    this.text = text;
    this.at = 0;
    this.end = start + length;
  }

  /** The offset after the lines taken, given the offset that this last returned. */
  advance(bytes: Uint8Array, start: number): number {
    if (this.taken === 0) return start;
    if (this.at === this.text.length) start = this.end;
    else for (let line = 0; line < this.taken; line++) start = bytes.indexOf(LINE_FEED, start) + 1;
    this.taken = 0;
    return start;
  }

  /** Call `advance` first. */
  clear(): void {
    this.text = '';
    this.at = 0;
    this.runSize = SMALLEST_RUN;
  }
}
