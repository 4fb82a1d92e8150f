/** Splits a format into literal text and format groups, for both formatting and scanning. */

import { tclError } from '../../runtime/completion.ts';
import { reserve } from '../../runtime/meter.ts';
import { cached } from './cache.ts';
import type { Locale, MessageKey } from './locales/locale.ts';

const LOCALE_FORMATS: Readonly<Record<string, MessageKey | undefined>> = {
  '%c': 'DATE_TIME_FORMAT',
  '%r': 'TIME_FORMAT_12',
  '%R': 'TIME_FORMAT_24',
  '%T': 'TIME_FORMAT_24_SECS',
  '%x': 'DATE_FORMAT',
  '%X': 'TIME_FORMAT',
  '%Ec': 'LOCALE_DATE_TIME_FORMAT',
  '%Ex': 'LOCALE_DATE_FORMAT',
  '%EX': 'LOCALE_TIME_FORMAT',
  '%EY': 'LOCALE_YEAR_FORMAT',
};

const SYNONYMS: Readonly<Record<string, string | undefined>> = {
  '%D': '%m/%d/%Y',
  '%+': '%a %b %e %H:%M:%S %Z %Y',
  '%h': '%b',
};

/** About what a piece takes once it is compiled. */
export const PIECE_BYTES = 500;

function meaningOf(group: string, locale: Locale): string | undefined {
  const key = LOCALE_FORMATS[group];
  return key === undefined ? SYNONYMS[group] : locale.text(key);
}

/** The pieces of a format, with shorthands such as `%c` spelled out. Only a group starts with `%`. */
export function* splitFormat(
  format: string,
  locale: Locale,
  enclosing: readonly string[] = [],
): Generator<string> {
  for (const [piece] of format.matchAll(/%[EO]?[^]?|[^%]+/g)) {
    reserve(PIECE_BYTES + piece.length);
    const meaning = piece[0] === '%' ? meaningOf(piece, locale) : undefined;
    if (meaning === undefined) yield piece;
    else if (!enclosing.includes(piece)) yield* splitFormat(meaning, locale, [...enclosing, piece]);
    else throw tclError(`the locale defines ${piece} in terms of itself`, 'CLOCK', 'badLocale', piece);
  }
}

/** Makes `compile` remember its results, for as long as their locale lives. */
export function perLocale<Compiled>(
  compile: (format: string, locale: Locale) => Compiled,
): (format: string, locale: Locale) => Compiled {
  const caches = new WeakMap<Locale, Map<string, Compiled>>();
  return (format, locale) => {
    let cache = caches.get(locale);
    if (cache === undefined) caches.set(locale, (cache = new Map()));
    return cached(cache, format, (copy) => compile(copy, locale));
  };
}
