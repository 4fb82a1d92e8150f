/** Joining the strings of many values, within the limits on size. */

import { reserveText, spend } from '../meter.ts';
import { latin1Converter } from './code-units.ts';
import type { Value } from './value.ts';

/** V8 asks the system for fresh pages for a long array, which takes longer than joining it. */
const WORDS_PER_BATCH = 2048;
const LONG_WORD = 1024;

type Spell = (item: Value, isFirst: boolean) => string;

/** The items from `start` on, each as `spell` gives it. That must not change an integer. */
export function joinTexts(items: readonly Value[], start: number, glue: string, spell: Spell): string {
  let text = '';
  let length = -glue.length;
  for (let from = start; from < items.length; from += WORDS_PER_BATCH) {
    const words = items.slice(from, from + WORDS_PER_BATCH);
    spend(words.length);
    const tiny = joinTiny(words, glue, spell, from === start);
    if (tiny !== undefined) {
      reserveText((length += glue.length + tiny.length), tiny.length);
      text = from === start ? tiny : text + glue + tiny;
      continue;
    }
    let added = 0;
    let hasLongWord = false;
    for (let at = 0; at < words.length; at++) {
      const word = (words[at] = spell(words[at], from + at === start));
      added += glue.length + word.length;
      if (word.length <= LONG_WORD) continue;
      hasLongWord = true;
      reserveText((length += added), added);
      added = 0;
    }
    reserveText((length += added), added);
    // Adding shares a word's text where `join` copies it, which would make deep nesting quadratic.
    const batch = hasLongWord ? words.reduce((head, word) => `${head}${glue}${word}`) : words.join(glue);
    text = from === start ? (batch as string) : text + glue + batch;
  }
  return text;
}

/** A loop copies this many characters in half the time that V8's `join` takes over a word. */
const TINY = 3;
/** Fewer words do not pay for making a string of bytes. */
const FEWEST_WORDS = 16;
/** For a 32-bit integer with its sign, or a tiny word with its quoting; and the glue. */
const BYTES_PER_WORD = 11 + TINY;

let room: Uint8Array | undefined;

/** Joins integers and tiny strings as bytes, with no string for each. `undefined` if there is anything else. */
function joinTiny(words: readonly Value[], glue: string, spell: Spell, isFirst: boolean): string | undefined {
  if (words.length < FEWEST_WORDS || glue.length > TINY) return undefined;
  const bytes = (room ??= new Uint8Array(BYTES_PER_WORD * WORDS_PER_BATCH));
  let count = 0;
  let bits = 0;
  for (let at = 0; at < words.length; at++) {
    const item = words[at];
    if (typeof item === 'number' && (item | 0) === item) count = writeInteger(item, bytes, count);
    else if (typeof item !== 'string' || item.length > TINY || bits > 0xff) return undefined;
    else {
      const word = spell(item, isFirst && at === 0);
      for (let place = 0; place < word.length; place++) bits |= bytes[count++] = word.charCodeAt(place);
    }
    for (let place = 0; place < glue.length; place++) bits |= bytes[count++] = glue.charCodeAt(place);
  }
  return bits > 0xff ? undefined : latin1Converter.read(bytes, 0, count - glue.length);
}

/** Gives the offset after it. */
function writeInteger(integer: number, bytes: Uint8Array, offset: number): number {
  if (integer < 0) bytes[offset++] = 45;
  let rest = Math.abs(integer);
  let end = offset + 1;
  for (let power = 10; power <= rest; power *= 10) end++;
  for (let at = end - 1; at >= offset; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = 48 + rest - 10 * tens;
    rest = tens;
  }
  return end;
}
