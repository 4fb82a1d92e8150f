/** `clock scan -format`: works out a time from whichever fields the text has. */

import { tclError } from '../../runtime/completion.ts';
import { fromBigInt, type Integer } from '../../runtime/values/number.ts';
import { dayOfDate, dayOfWeekDate, weekDateOfDay, weekdayOf } from './calendar.ts';
import type { Locale } from './locales/locale.ts';
import { matchFormat, type FieldName, type Fields } from './match.ts';
import { dateTooLarge, Moment, secondsAt } from './moment.ts';
import { findAbbreviation } from './zones/abbreviations.ts';
import { fixedZone, offsetZone, type Zone } from './zones/zone.ts';

/** 31 December 9999. */
const LAST_DAY = 5_373_484;

type Way = 'julianDay' | 'monthAndDay' | 'dayOfYear' | 'weekAndDay' | 'day' | 'weekday';

/** The sets of fields that fix a date, in order of preference. Within one rank, the rightmost set is used. */
const RANKS: readonly (readonly (readonly [Way, ...FieldName[]])[])[] = [
  [['julianDay', 'julianDay']],
  [
    ['monthAndDay', 'beforeEra', 'century', 'year', 'month', 'day'],
    ['dayOfYear', 'beforeEra', 'century', 'year', 'dayOfYear'],
  ],
  [
    ['monthAndDay', 'century', 'year', 'month', 'day'],
    ['dayOfYear', 'century', 'year', 'dayOfYear'],
    ['weekAndDay', 'weekCentury', 'weekYear', 'week', 'weekday'],
  ],
  [
    ['monthAndDay', 'year', 'month', 'day'],
    ['dayOfYear', 'year', 'dayOfYear'],
    ['weekAndDay', 'weekYear', 'week', 'weekday'],
  ],
  [
    ['monthAndDay', 'month', 'day'],
    ['dayOfYear', 'dayOfYear'],
    ['weekAndDay', 'week', 'weekday'],
  ],
  [['day', 'day']],
  [['weekday', 'weekday']],
];

export function scanFormat(text: string, format: string, base: Integer, zone: Zone, locale: Locale): Integer {
  const fields = matchFormat(text, format, locale);
  if (fields === undefined)
    throw tclError('input string does not match supplied format', 'CLOCK', 'badInputString');
  const seconds = fields.get('seconds');
  if (seconds !== undefined) return wideSeconds(seconds.text);
  if ((numberIn(fields, 'weekday') ?? 0) > 7)
    throw tclError('day of week is greater than 7', 'CLOCK', 'badDayOfWeek');
  const named = fields.get('zone');
  if (named !== undefined) zone = zoneNamed(named.text);
  const julianDay = dayOf(fields, new Moment(base, zone, locale.change));
  if (julianDay > LAST_DAY) throw dateTooLarge();
  return secondsAt(julianDay, secondOfDay(fields), zone);
}

function numberIn(fields: Fields, name: FieldName): number | undefined {
  const field = fields.get(name);
  return field && Number(field.text);
}

function wideSeconds(digits: string): Integer {
  const seconds = Math.abs(Number(digits)) < 1e19 ? BigInt(digits) : undefined;
  if (seconds !== undefined && BigInt.asIntN(64, seconds) === seconds) return fromBigInt(seconds);
  throw tclError('integer value too large to represent', 'CLOCK', 'integervalueTooLarge');
}

function zoneNamed(name: string): Zone {
  const abbreviation = findAbbreviation(name);
  const zone = abbreviation ? fixedZone(3600 * abbreviation.hours) : offsetZone(name);
  if (zone === undefined) throw tclError(`time zone "${name}" not found`, 'CLOCK', 'badTZName', name);
  return zone;
}

function bestSet(fields: Fields): readonly [Way, ...FieldName[]] | undefined {
  // Comparing these sums compares the rightmost fields of two sets, then the next, and so on.
  const reach = (set: readonly string[]): bigint =>
    set
      .slice(1)
      .reduce((sum, name) => sum + (1n << BigInt(fields.get(name as FieldName)?.position ?? 0)), 0n);
  for (const rank of RANKS) {
    const complete = rank.filter((set) => set.every((name, at) => at === 0 || fields.has(name as FieldName)));
    if (complete.length > 0) return complete.reduce((best, set) => (reach(set) > reach(best) ? set : best));
  }
  return undefined;
}

function dayOf(fields: Fields, base: Moment): number {
  const set = bestSet(fields);
  if (set === undefined) return base.julianDay;
  const { change } = base;
  const field = (name: FieldName): number => numberIn(fields, name) ?? 0;
  const fullYear = (century: FieldName, year: FieldName): number | undefined => {
    if (!set.includes(year)) return undefined;
    if (set.includes(century)) return 100 * field(century) + field(year);
    return field(year) + (field(year) <= 37 ? 2000 : 1900);
  };
  const inEra = fields.has('yearZero') && fields.has('yearOfEra');
  let year = fullYear('century', 'year') ?? (inEra ? field('yearZero') + field('yearOfEra') : base.date.year);
  if (set.includes('beforeEra') && field('beforeEra') === 1) year = 1 - year;
  const weekday = field('weekday') || 7;
  switch (set[0]) {
    case 'julianDay':
      return field('julianDay');
    case 'monthAndDay':
      return dayOfDate(year, field('month'), field('day'), change);
    case 'dayOfYear':
      return dayOfDate(year, 1, field('dayOfYear'), change);
    case 'weekAndDay':
      year = fullYear('weekCentury', 'weekYear') ?? weekDateOfDay(base.julianDay, change).year;
      return dayOfWeekDate(year, field('week'), weekday, change);
    case 'day':
      return dayOfDate(base.date.year, base.date.month, field('day'), change);
    case 'weekday':
      return base.julianDay - weekdayOf(base.julianDay) + weekday;
  }
}

function secondOfDay(fields: Fields): number {
  const ofTwelve = fields.get('hourOfTwelve');
  const afternoon = fields.get('afternoon');
  let hour = numberIn(fields, 'hour');
  if (
    ofTwelve &&
    afternoon &&
    Math.max(ofTwelve.position, afternoon.position) > (fields.get('hour')?.position ?? -1)
  )
    hour = (Number(ofTwelve.text) === 12 ? 0 : Number(ofTwelve.text)) + 12 * Number(afternoon.text);
  if (hour === undefined) return 0;
  const minute = numberIn(fields, 'minute');
  return 3600 * hour + (minute === undefined ? 0 : 60 * minute + (numberIn(fields, 'second') ?? 0));
}
