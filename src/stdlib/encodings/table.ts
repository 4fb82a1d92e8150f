/** Encodings that look up each character, of one or two bytes, in a table. */

import { reserveText } from '../../runtime/meter.ts';
import { hexEscape, latin1Converter, roomForUnits, unitsToText } from '../../runtime/values/code-units.ts';
import { passingBytes } from '../../runtime/values/passing-bytes.ts';
import { statelessEncoding, type Encoding, type Progress } from './encoding.ts';

/** A *code* is one byte, or two with the first in the high half. Zero marks a gap, except that it is NUL's own code. */
export class CodeTable {
  readonly characters = new Uint16Array(0x10000);
  readonly codes = new Uint16Array(0x10000);
  /** Which bytes begin a code of two. */
  readonly leads = new Uint8Array(256);

  constructor(
    /** The code written for a character that has none. */
    readonly fallback = 63,
    /** Whether every code has two bytes. */
    readonly wide = false,
  ) {
    if (wide) this.leads.fill(1);
  }

  define(code: number, character: number): void {
    const displaced = this.characters[code];
    if (this.codes[displaced] === code) this.codes[displaced] = 0;
    this.characters[code] = character;
    this.codes[character] = code;
    if (code > 0xff) this.leads[code >> 8] = 1;
  }

  has(character: number): boolean {
    return character === 0 || this.codes[character] !== 0;
  }

  /** Writes a character at `at`, and returns the offset after it. */
  write(character: number, bytes: Uint8Array, at: number): number {
    const code = this.has(character) ? this.codes[character] : this.fallback;
    if (this.wide || code > 0xff) bytes[at++] = code >> 8;
    bytes[at] = code;
    return at + 1;
  }

  /** The character at `progress.consumed`, which moves past it; or -1 if its second byte is missing. */
  read(bytes: Uint8Array, progress: Progress): number {
    const first = bytes[progress.consumed];
    const paired = this.leads[first] === 1;
    if (paired && progress.consumed + 1 === bytes.length) return -1;
    const code = paired ? (first << 8) | bytes[progress.consumed + 1] : first;
    const known = code === 0 || this.characters[code] !== 0;
    progress.consumed += paired && known ? 2 : 1;
    return known ? this.characters[code] : first;
  }
}

/** Beyond this many bytes a search is quicker than a loop. */
const SHORT = 64;

/** Finds a byte that does not stand for the character with its own code. */
function patternOfOthers({ leads, characters }: CodeTable): RegExp {
  let others = '';
  for (let byte = 0; byte < 256; byte++)
    if (leads[byte] === 1 || (characters[byte] || byte) !== byte) others += hexEscape(byte);
  return new RegExp(`[${others}]`);
}

export function tableEncoding(name: string, table: CodeTable): Encoding {
  let others: RegExp | undefined;
  return statelessEncoding(
    name,
    (bytes, maxChars, final, progress) => {
      const most = Math.min(bytes.length, maxChars) | 0;
      reserveText(most);
      if (most > SHORT) {
        const text = latin1Converter.read(bytes, 0, most);
        progress.consumed = most;
        if (!(others ??= patternOfOthers(table)).test(text)) return text;
      }
      const units = roomForUnits(most);
      const { leads, characters } = table;
      let count = 0;
      // Most tables have no code of two bytes.
      for (; count < most && leads[bytes[count]] === 0; count++)
        units[count] = characters[bytes[count]] || bytes[count];
      for (progress.consumed = count; progress.consumed < bytes.length && count < most;) {
        const character = table.read(bytes, progress);
        if (character >= 0) units[count++] = character;
        else if (final) progress.consumed++;
        else break;
      }
      return unitsToText(units, count);
    },
    (text) => {
      reserveText(2 * text.length);
      const bytes = passingBytes(2 * text.length);
      let count = 0;
      for (let at = 0; at < text.length; at++) count = table.write(text.charCodeAt(at), bytes, count);
      return bytes.subarray(0, count);
    },
  );
}
