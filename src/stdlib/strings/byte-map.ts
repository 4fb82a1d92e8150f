/** `string map` on the bytes of a long Latin-1 text. Where matches are many, a string for each piece would cost far more. */

import { spend } from '../../runtime/meter.ts';
import { hasWideCharacter } from '../../runtime/values/bytes.ts';
import { latin1Converter } from '../../runtime/values/code-units.ts';
import type { TextOutput } from '../../runtime/values/text-output.ts';

const CODES = 256;
/** These bound the work for one byte of the text, and what it can become. */
const MOST_KEY_BYTES = 1024;
const LONGEST_REPLACEMENT = 32;
/** How much is read between two calls of the platform. */
const WINDOW = 4096;

const IDENTITY = Array.from({ length: CODES }, (_, code) => code);
const NO_PAIRS = IDENTITY.map(() => 0);

let room: Uint8Array | undefined;

export class ByteMap {
  /** For each pair: the place of the next to try or 0, the key's length, the replacement's, and the codes of both. */
  private readonly pairs = [0];
  /** By code: the place of the first pair whose key starts so, or 0. */
  private readonly firsts = NO_PAIRS.slice();
  /** By code: the one code that it always becomes, or -1. */
  private readonly images = IDENTITY.slice();

  /** The pairs come last first. `undefined` if they do not suit. */
  static of(keys: readonly string[], replacements: readonly string[]): ByteMap | undefined {
    const isFit = (text: string): boolean => text.length <= LONGEST_REPLACEMENT && !hasWideCharacter(text);
    const keyBytes = keys.reduce((sum, { length }) => sum + length, 0);
    if (keyBytes > MOST_KEY_BYTES || !replacements.every(isFit)) return undefined;
    const map = new ByteMap();
    keys.forEach((key, at) => map.putFirst(key, replacements[at]));
    return map;
  }

  private putFirst(key: string, replacement: string): void {
    const { pairs, firsts } = this;
    const first = key.charCodeAt(0);
    if (first >= CODES) return;
    const place = pairs.length;
    pairs.push(firsts[first], key.length, replacement.length);
    firsts[first] = place;
    for (let at = 0; at < key.length; at++) pairs.push(key.charCodeAt(at));
    for (let at = 0; at < replacement.length; at++) pairs.push(replacement.charCodeAt(at));
    this.images[first] = key.length === 1 && replacement.length === 1 ? replacement.charCodeAt(0) : -1;
  }

  apply(text: Uint8Array, output: TextOutput): void {
    room ??= new Uint8Array(WINDOW * LONGEST_REPLACEMENT);
    for (let at = 0; at < text.length;) at = this.applyToWindow(text, at, room, output);
  }

  private applyToWindow(text: Uint8Array, from: number, mapped: Uint8Array, output: TextOutput): number {
    const { pairs, firsts, images } = this;
    const end = Math.min(from + WINDOW, text.length) | 0;
    let at = from | 0;
    let count = 0;
    let tries = 0;
    for (;;) {
      for (let image; at < end && (image = images[text[at]]) >= 0; at++) mapped[count++] = image;
      if (at >= end) break;
      const code = text[at];
      let pair = firsts[code];
      for (; pair !== 0; pair = pairs[pair]) {
        const length = pairs[pair + 1];
        let same = 1;
        if (at + length <= text.length)
          while (same < length && text[at + same] === pairs[pair + 3 + same]) same++;
        if (same === length) break;
        tries += same;
      }
      if (pair === 0) {
        mapped[count++] = code;
        at++;
        continue;
      }
      const replacement = pair + 3 + pairs[pair + 1];
      for (let place = 0; place < pairs[pair + 2]; place++) mapped[count++] = pairs[replacement + place];
      at += pairs[pair + 1];
    }
    spend(tries);
    output.add(latin1Converter.read(mapped, 0, count));
    return at;
  }
}
