/** Joining the strings of many values, within the limits on size. */

import { reserveText, spend } from '../meter.ts';
import type { Value } from './value.ts';

/** V8 asks the system for fresh pages for a long array, which takes longer than joining it. */
const WORDS_PER_BATCH = 2048;
const LONG_WORD = 1024;

/** The items from `start` on, each as `spell` gives it. */
export function joinTexts(
  items: readonly Value[],
  start: number,
  glue: string,
  spell: (item: Value, isFirst: boolean) => string,
): string {
  let text = '';
  let length = -glue.length;
  for (let from = start; from < items.length; from += WORDS_PER_BATCH) {
    const words = items.slice(from, from + WORDS_PER_BATCH);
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
    spend(words.length);
    // Adding shares a word's text where `join` copies it, which would make deep nesting quadratic.
    const batch = hasLongWord ? words.reduce((head, word) => `${head}${glue}${word}`) : words.join(glue);
    text = from === start ? (batch as string) : text + glue + batch;
  }
  return text;
}
