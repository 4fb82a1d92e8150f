/**
 * Words such as `row$i` and `key[expr {$n % 100}]`.
 *
 * They are nearly always keys, and V8 has to hash each new string and compare it character by character. So a
 * word remembers the strings that it has made, and a table then finds the very string that it holds.
 */

import { appendText } from '../runtime/values/builder.ts';
import { toText, type Value } from '../runtime/values/value.ts';
import type { Source } from './bytecode.ts';
import type { Join } from './joined-keys.ts';
import type { Part } from './parser.ts';

const LONGEST_STEM = 32;
const LARGEST_NUMBER = 0x7fff;
/** Over all words. Past it they all forget. */
const MOST_ROOM = 1 << 18;

const tables: string[][] = [];
let room = 0;

function grow(names: string[], number: number): void {
  if ((room += number + 1 - names.length) > MOST_ROOM) {
    for (const table of tables.splice(0)) table.length = 0;
    room = number + 1;
  }
  if (names.length === 0) tables.push(names);
  while (names.length <= number) names.push('');
}

/** The function that spells a word from its second part, if the word is a short stem and one substitution. */
export function numberedName(
  parts: readonly Part[],
  source: Source,
  join?: Join,
): ((value: Value) => Value) | undefined {
  if (parts.length !== 2 || typeof parts[0] !== 'string' || parts[0].length > LONGEST_STEM) return undefined;
  const stem = source.piece(parts[0]);
  const names: string[] = [];
  return function spellNumbered(value) {
    if (typeof value !== 'number' || value < 0 || value > LARGEST_NUMBER)
      return join ? join(value) : appendText(stem, toText(value), 0);
    if (value >= names.length) grow(names, value);
    return names[value] || (names[value] = stem + toText(value));
  };
}
