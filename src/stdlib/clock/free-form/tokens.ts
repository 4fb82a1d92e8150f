/** The words and numbers of a free-form date. */

import { reserve, spend } from '../../../runtime/meter.ts';
import { findAbbreviation } from '../zones/abbreviations.ts';

export type Unit = 'months' | 'days' | 'seconds';

export type Kind =
  | Unit
  | 'number'
  /** Six digits or more, as in `20040203`. */
  | 'packed'
  | 'month'
  | 'weekday'
  | 'meridian'
  | 'zone'
  | 'summerZone'
  | 'dst'
  | 'next'
  | 'ago'
  | 'epoch'
  | 'stardate'
  | '+'
  | '-'
  | ':'
  | '/'
  | ','
  | '.'
  | 'unknown'
  | 'end';

export interface Token {
  readonly kind: Kind;
  readonly value: number;
  readonly text: string;
  /** The characters that an error blames, which include the blanks before the token. */
  readonly first: number;
  readonly last: number;
}

type Meaning = readonly [Kind, number];

const MONTHS = 'january february march april may june july august september october november december';
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday';

let vocabulary: Map<string, Meaning> | undefined;

function buildVocabulary(): Map<string, Meaning> {
  const words = new Map<string, Meaning>();
  const addNames = (kind: Kind, names: string, first: number): void =>
    names.split(' ').forEach((name, at) => {
      for (const word of [name, name.slice(0, 3), `${name.slice(0, 3)}.`])
        words.set(word, [kind, first + at]);
    });
  const add = (kind: Kind, values: Record<string, number>, endings = ['']): void => {
    for (const word in values) for (const ending of endings) words.set(word + ending, [kind, values[word]]);
  };
  addNames('month', MONTHS, 1);
  addNames('weekday', WEEKDAYS, 0);
  add('month', { sept: 9 });
  add('weekday', { tues: 2, wednes: 3, thur: 4, thurs: 4 });
  add('months', { year: 12, month: 1 }, ['', 's']);
  add('days', { fortnight: 14, week: 7, day: 1 }, ['', 's']);
  add('days', { tomorrow: 1, yesterday: -1, today: 0 });
  add('seconds', { hour: 3600, minute: 60, min: 60, second: 1, sec: 1 }, ['', 's']);
  add('seconds', { now: 0 });
  add('meridian', { am: 0, 'a.m.': 0, pm: 12, 'p.m.': 12 });
  add('number', { last: -1 });
  for (const kind of ['next', 'ago', 'epoch', 'stardate', 'dst'] as const) words.set(kind, [kind, 0]);
  return words;
}

function meaningOf(text: string): Meaning {
  if (text === '') return ['end', 0];
  if (/^\d/.test(text)) return [text.length >= 6 ? 'packed' : 'number', Number(text)];
  if ('+-:/,.'.includes(text)) return [text as Kind, 0];
  const known = (vocabulary ??= buildVocabulary()).get(text);
  if (known !== undefined) return known;
  const zone = findAbbreviation(text.replaceAll('.', ''));
  if (zone === undefined) return ['unknown', 0];
  // tclsh drops the half hours here, though not under `-format`.
  return [zone.summer ? 'summerZone' : 'zone', 3600 * Math.trunc(zone.hours)];
}

const TOKEN_BYTES = 64;

/** The last token is the end. Comments in parentheses, which may nest, are left out. */
export function tokenize(input: string): Token[] {
  spend(input.length);
  const tokens: Token[] = [];
  const pattern = /[ \t-\r]*(\d+|[a-z][a-z.]*|[^]?)/iy;
  for (let first = 0, depth = 0; ;) {
    const text = (pattern.exec(input) as RegExpExecArray)[1].toLowerCase();
    reserve(TOKEN_BYTES);
    if (text === '(') depth++;
    else if (depth > 0 && text !== '') depth -= text === ')' ? 1 : 0;
    else {
      const [kind, value] = meaningOf(text);
      tokens.push({ kind, value, text, first, last: pattern.lastIndex - (kind === 'end' ? 0 : 1) });
      if (kind === 'end') return tokens;
      first = pattern.lastIndex;
    }
  }
}
