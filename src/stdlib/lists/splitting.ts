/** Between lists and delimited text: `split` and `join`. */

import { pure } from '../../runtime/commands/define.ts';
import { reserveList, reserveText, spend, spendOn } from '../../runtime/meter.ts';
import { SURROGATE } from '../../runtime/values/code-units.ts';
import { joinTexts } from '../../runtime/values/joining.ts';
import { listOf, toList, type TclList } from '../../runtime/values/list.ts';
import { TclText } from '../../runtime/values/text.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { roomFor } from '../../runtime/values/words.ts';

const BLANKS = ' \t\n\r';
const OTHER_BLANK = /[\t\n\r]/;

/** Adding up this many words is quicker than having V8 join them. */
const FEW = 10;
const LONG_WORD = 64;

export const join = pure('list ?joinString?', (list, separator: Value = ' ') => {
  const { items, start } = toList(list);
  if (items.length - start === 1) return items[start];
  const glue = toText(separator);
  return items.length - start <= FEW ? joinFew(items, start, glue) : joinTexts(items, start, glue, toText);
});

function joinFew(items: readonly Value[], start: number, glue: string): string {
  let text = '';
  for (let at = start; at < items.length; at++) {
    const word = at === start ? toText(items[at]) : glue + toText(items[at]);
    if (word.length > LONG_WORD) reserveText(text.length + word.length, word.length);
    text += word;
  }
  return text;
}

export const split = pure('string ?splitChars?', (string, splitChars: Value = BLANKS) => {
  const text = toText(string);
  const separators = toText(splitChars);
  if (text === '') return '';
  if (separators === '') {
    reserveList(text.length);
    return listOf(SURROGATE.test(text) ? Array.from(text) : text.split(''));
  }
  reserveText(text.length);
  if (separators.length === 1) return splitAtOne(text, separators);
  spendOn(separators);
  if (splitChars === BLANKS && !OTHER_BLANK.test(text)) return splitAtOne(text, ' ');
  return splitChars !== BLANKS && SURROGATE.test(separators)
    ? splitAtCodePoints(text, separators)
    : splitAtAny(text, separators);
});

const LONGEST_DECIMAL = 24;

/**
 * A field such as `12.5` is likely to be computed with, and needs somewhere to keep its value.
 *
 * Do not first ask whether the whole text `includes` a point: V8 moves that search into the loop that uses its answer.
 */
function fieldOf(field: string): Value {
  return startsAsDecimal(field) ? new TclText(field) : field;
}

function startsAsDecimal(field: string): boolean {
  if (field.length < 3 || field.length > LONGEST_DECIMAL) return false;
  let at = field.charCodeAt(0) === 45 ? 1 : 0;
  while (at < field.length - 1 && field.charCodeAt(at) >= 48 && field.charCodeAt(at) <= 57) at++;
  return at > 0 && field.charCodeAt(at) === 46;
}

/** Most texts have few fields. Counting them first spares growing the list. */
const fieldEnds = new Int32Array(16);

function endOfField(text: string, separator: string, from: number): number {
  const at = text.indexOf(separator, from);
  return at < 0 ? text.length : at;
}

function splitAtOne(text: string, separator: string): TclList {
  let count = 0;
  for (let from = 0; from <= text.length && count < fieldEnds.length; from = fieldEnds[count++] + 1)
    fieldEnds[count] = endOfField(text, separator, from);
  const fields = roomFor(count);
  let from = 0;
  for (let at = 0; at < count; from = fieldEnds[at++] + 1)
    fields[at] = fieldOf(text.slice(from, fieldEnds[at]));
  const pieces = listOf(fields);
  while (from <= text.length) {
    const end = endOfField(text, separator, from);
    pieces.push(fieldOf(text.slice(from, end)));
    from = end + 1;
  }
  return pieces;
}

function splitAtAny(text: string, separators: string): TclList {
  // One bit for each code modulo 32 rules out most characters without a search.
  let filter = 0;
  for (let at = 0; at < separators.length; at++) filter |= 1 << separators.charCodeAt(at);
  const pieces = listOf([]);
  for (let from = 0; from <= text.length;) {
    const end = nextSeparator(text, from, separators, filter);
    pieces.push(fieldOf(text.slice(from, end)));
    from = end + 1;
  }
  return pieces;
}

function nextSeparator(text: string, from: number, separators: string, filter: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if ((filter & (1 << code)) !== 0 && hasCode(separators, code)) break;
  }
  return at;
}

function hasCode(text: string, code: number): boolean {
  if (text.length > 64) spend(text.length);
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) === code) return true;
  return false;
}

function splitAtCodePoints(text: string, separators: string): TclList {
  const wanted = new Set(separators);
  const pieces = listOf([]);
  let from = 0;
  let at = 0;
  for (const character of text) {
    if (wanted.has(character)) {
      pieces.push(text.slice(from, at));
      from = at + character.length;
    }
    at += character.length;
  }
  pieces.push(text.slice(from));
  return pieces;
}
