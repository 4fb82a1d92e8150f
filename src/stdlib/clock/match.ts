/**
 * Matches text against a format, and gives the fields that its groups read.
 *
 * Groups such as `%m%d` can divide their digits in several ways, so the match backtracks, longest first.
 * It remembers where it has failed, so no format can make it take exponential time.
 */

import { reserve, spend } from '../../runtime/meter.ts';
import { perLocale, PIECE_BYTES, splitFormat } from './groups.ts';
import type { Locale, MessageKey } from './locales/locale.ts';

export type FieldName =
  | 'seconds'
  | 'julianDay'
  | 'beforeEra'
  | 'yearZero'
  | 'yearOfEra'
  | 'century'
  | 'year'
  | 'weekCentury'
  | 'weekYear'
  | 'month'
  | 'day'
  | 'dayOfYear'
  | 'week'
  | 'weekday'
  | 'hour'
  | 'hourOfTwelve'
  | 'afternoon'
  | 'minute'
  | 'second'
  | 'zone';

/** Each field's text, a decimal number for all but the zone, and how far right its last group stands. */
export type Fields = Map<FieldName, { readonly text: string; readonly position: number }>;

interface Step {
  readonly field?: FieldName;
  /** The end of the longest match that starts at `start` and ends by `limit`, or -1. */
  match(text: string, start: number, limit: number): number;
  /** The field's text, if it is not what was matched. */
  meaning?(matched: string): string;
}

const compile = perLocale((format, locale) => [
  blanks(0),
  ...Array.from(splitFormat(format, locale), (piece) => stepsOf(piece, locale)).flat(),
  blanks(0),
]);

export function matchFormat(input: string, format: string, locale: Locale): Fields | undefined {
  const steps = compile(format, locale);
  const text = input.toLowerCase();
  // Step `at` has matched from `bounds[at]` to `bounds[at + 1]`.
  const bounds = [0];
  const failed = new Set<number>();
  const place = (at: number, start: number): number => at * (text.length + 1) + start;
  let limit = text.length;
  for (let at = 0; at < steps.length || bounds[at] < text.length;) {
    const start = bounds[at];
    const end = at === steps.length || limit < start ? -1 : steps[at].match(text, start, limit);
    spend(Math.max(end - start, 1));
    if (end < 0) {
      if (at === 0) return undefined;
      failed.add(place(at--, start));
      limit = start - 1;
    } else if (failed.has(place(at + 1, end))) {
      limit = end - 1;
    } else {
      bounds[++at] = end;
      limit = text.length;
    }
  }
  const fields: Fields = new Map();
  steps.forEach(({ field, meaning }, position) => {
    if (field === undefined) return;
    const matched = text.slice(bounds[position], bounds[position + 1]);
    fields.set(field, { text: meaning?.(matched) ?? matched, position });
  });
  return fields;
}

/** From `min` to `max` characters of one kind. */
function run(accepts: (code: number) => boolean, min: number, max: number, field?: FieldName): Step {
  return {
    field,
    match(text, start, limit) {
      let end = start;
      while (end < limit && end - start < max && accepts(text.charCodeAt(end))) end++;
      return end - start >= min ? end : -1;
    },
  };
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isBlank = (code: number): boolean =>
  code === 32 || (code >= 9 && code <= 13) || (code > 127 && /\s/.test(String.fromCharCode(code)));

function blanks(min: number): Step {
  return run(isBlank, min, Infinity);
}

function digits(field: FieldName | undefined, min: number, max: number): Step[] {
  return [blanks(0), run(isDigit, min, max, field)];
}

/** `pattern` starts with `^`. */
function matching(pattern: RegExp, field: FieldName): Step {
  return {
    field,
    match(text, start, limit) {
      const found = pattern.exec(text.slice(start, limit));
      return found === null ? -1 : start + found[0].length;
    },
  };
}

function literal(expected: string): Step {
  const lower = expected.toLowerCase();
  return {
    match: (text, start, limit) =>
      start + lower.length <= limit && text.startsWith(lower, start) ? start + lower.length : -1,
  };
}

/** One of some words, each of which stands for a number. With `prefixes`, any prefix that is not ambiguous will do. */
function choice(field: FieldName, words: readonly (readonly [string, number])[], prefixes = true): Step[] {
  const meanings = new Map<string, number>();
  for (const [word, meaning] of prefixes ? words : []) {
    for (let length = 1; length <= word.length; length++) {
      const prefix = word.slice(0, length).toLowerCase();
      meanings.set(prefix, (meanings.get(prefix) ?? meaning) === meaning ? meaning : NaN);
    }
  }
  for (const [word, meaning] of words) if (word !== '') meanings.set(word.toLowerCase(), meaning);
  const longest = words.reduce((length, [word]) => Math.max(length, word.length), 0);
  const step: Step = {
    field,
    match(text, start, limit) {
      for (let end = Math.min(limit, start + longest); end > start; end--)
        if (!Number.isNaN(meanings.get(text.slice(start, end)) ?? NaN)) return end;
      return -1;
    },
    meaning: (matched) => `${meanings.get(matched)}`,
  };
  return [step];
}

/** The groups that are one or two digits, or with `%O` one of the locale's numerals. */
const SHORT_NUMBERS: Readonly<Record<string, FieldName | undefined>> = {
  C: 'century',
  d: 'day',
  e: 'day',
  H: 'hour',
  k: 'hour',
  I: 'hourOfTwelve',
  l: 'hourOfTwelve',
  m: 'month',
  N: 'month',
  M: 'minute',
  S: 'second',
  V: 'week',
  y: 'year',
};

function stepsOf(piece: string, locale: Locale): Step[] {
  if (piece[0] !== '%') {
    return Array.from(piece.matchAll(/\s+|\S+/g), ([part]) => {
      reserve(PIECE_BYTES);
      return part.trim() === '' ? blanks(1) : literal(part);
    });
  }
  const numbered = (words: readonly string[], first: number): (readonly [string, number])[] =>
    words.map((word, at) => [word, first + at] as const);
  const names = (field: FieldName, first: number, ...keys: MessageKey[]): Step[] =>
    choice(
      field,
      keys.flatMap((key) => numbered(locale.list(key), first)),
    );
  const numeral = (field: FieldName): Step[] => choice(field, numbered(locale.numerals, 0), false);

  const short = SHORT_NUMBERS[piece[piece.length - 1]];
  if (short !== undefined && piece.length === 2) return digits(short, 1, 2);
  if (short !== undefined && piece[1] === 'O') return numeral(short);
  switch (piece) {
    case '%a':
    case '%A':
      return names('weekday', 0, 'DAYS_OF_WEEK_ABBREV', 'DAYS_OF_WEEK_FULL');
    case '%b':
    case '%B':
      return names('month', 1, 'MONTHS_ABBREV', 'MONTHS_FULL');
    case '%g':
      return digits('weekYear', 2, 2);
    case '%G':
      return [...digits('weekCentury', 2, 2), run(isDigit, 2, 2, 'weekYear')];
    case '%Y':
      return [...digits('century', 2, 2), run(isDigit, 2, 2, 'year')];
    case '%j':
      return digits('dayOfYear', 1, 3);
    case '%J':
      return digits('julianDay', 1, Infinity);
    case '%s':
      return [blanks(0), matching(/^[+-]?\d+/, 'seconds')];
    case '%u':
    case '%w':
      return digits('weekday', 1, 1);
    case '%Ou':
    case '%Ow':
      return numeral('weekday');
    case '%U':
    case '%W':
      return digits(undefined, 1, 2);
    case '%p':
    case '%P':
      return choice('afternoon', numbered([locale.text('AM'), locale.text('PM')], 0));
    case '%z':
    case '%Z':
      return [matching(/^(?:[+-]\d\d(?::?\d\d){0,2}|[a-z\d]{1,4})/, 'zone')];
    case '%EC':
      if (locale.eras.length === 0) return digits('century', 1, 2);
      return choice(
        'yearZero',
        locale.eras.map(({ name, yearZero }) => [name, yearZero]),
      );
    case '%Ey':
      return numeral(locale.eras.length === 0 ? 'year' : 'yearOfEra');
    case '%EE':
      return choice('beforeEra', [
        ...numbered(['C.E.', 'B.C.E.'], 0),
        ...numbered(['A.D.', 'B.C.'], 0),
        ...numbered([locale.text('CE'), locale.text('BCE')], 0),
      ]);
    case '%n':
      return [literal('\n')];
    case '%t':
      return [literal('\t')];
    case '%%':
      return [literal('%')];
  }
  return [literal(piece)];
}
