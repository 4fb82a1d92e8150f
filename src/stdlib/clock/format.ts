/** Writes a time as a format describes it. */

import { reserveText, spend } from '../../runtime/meter.ts';
import { DAY, isLeapYear, weekDateOfDay, weekdayOf } from './calendar.ts';
import { perLocale, splitFormat } from './groups.ts';
import type { Era, Locale, MessageKey } from './locales/locale.ts';
import type { Moment } from './moment.ts';
import { spellOffset, twoDigits } from './zones/zone.ts';

type Writer = (moment: Moment) => string;
type Field = (moment: Moment) => number;

const PIECE_WORK = 10;

const compile = perLocale((format, locale) =>
  Array.from(splitFormat(format, locale), (piece) => (piece[0] === '%' ? writerOf(piece, locale) : piece)),
);

export function formatMoment(moment: Moment, format: string, locale: Locale): string {
  let text = '';
  for (const piece of compile(format, locale)) {
    spend(PIECE_WORK);
    text += typeof piece === 'string' ? piece : piece(moment);
  }
  reserveText(text.length);
  return text;
}

const withinEra = (year: number): number => (year > 0 ? year : 1 - year);
const year: Field = ({ date }) => withinEra(date.year);
const weekYear: Field = ({ julianDay, change }) => withinEra(weekDateOfDay(julianDay, change).year);
const month: Field = ({ date }) => date.month;
const day: Field = ({ date }) => date.day;
const weekday: Field = ({ julianDay }) => weekdayOf(julianDay);
const daysSinceSunday: Field = (moment) => weekday(moment) % 7;
const hour: Field = ({ secondOfDay }) => Math.floor(secondOfDay / 3600);
const hourOfTwelve: Field = (moment) => hour(moment) % 12 || 12;
const minute: Field = ({ secondOfDay }) => Math.floor(secondOfDay / 60) % 60;
const second: Field = ({ secondOfDay }) => secondOfDay % 60;
const century: Field = (moment) => Math.floor(year(moment) / 100);
const yearOfCentury: Field = (moment) => year(moment) % 100;

/** The groups that are a number, with its width and padding. `%O` writes the same in the locale's numerals. */
function numberOf(letter: string): [Field, number, string] | undefined {
  switch (letter) {
    case 'C':
      return [century, 2, '0'];
    case 'd':
      return [day, 2, '0'];
    case 'e':
      return [day, 2, ' '];
    case 'g':
      return [(moment) => weekYear(moment) % 100, 2, '0'];
    case 'G':
      return [weekYear, 2, '0'];
    case 'H':
      return [hour, 2, '0'];
    case 'I':
      return [hourOfTwelve, 2, '0'];
    case 'j':
      return [({ date }) => date.dayOfYear, 3, '0'];
    case 'J':
      return [({ julianDay }) => julianDay, 7, '0'];
    case 'k':
      return [hour, 2, ' '];
    case 'l':
      return [hourOfTwelve, 2, ' '];
    case 'm':
      return [month, 2, '0'];
    case 'M':
      return [minute, 2, '0'];
    case 'N':
      return [month, 2, ' '];
    case 'S':
      return [second, 2, '0'];
    case 'u':
      return [weekday, 1, '0'];
    case 'U':
      return [(moment) => Math.floor((moment.date.dayOfYear + 6 - daysSinceSunday(moment)) / 7), 2, '0'];
    case 'V':
      return [({ julianDay, change }) => weekDateOfDay(julianDay, change).week, 2, '0'];
    case 'w':
      return [daysSinceSunday, 1, '0'];
    case 'W':
      return [(moment) => Math.floor((moment.date.dayOfYear + 7 - weekday(moment)) / 7), 2, '0'];
    case 'y':
      return [yearOfCentury, 2, '0'];
    case 'Y':
      return [year, 4, '0'];
  }
  return undefined;
}

function pad(count: number, width: number, padding: string): string {
  return count < 0 ? `-${pad(-count, width - 1, padding)}` : `${count}`.padStart(width, padding);
}

function writerOf(group: string, locale: Locale): Writer | string {
  const number = numberOf(group[group.length - 1]);
  if (number !== undefined) {
    const [field, width, padding] = number;
    if (group.length === 2) return (moment) => pad(field(moment), width, padding);
    if (/%O[deHIklmMSuwy]/.test(group)) return (moment) => locale.numerals[field(moment)] ?? '';
  }
  const word = (key: MessageKey, index: Field): Writer => {
    const words = locale.list(key);
    return (moment) => words[index(moment)] ?? '';
  };
  const meridian: Writer = ({ secondOfDay }) => locale.text(secondOfDay < DAY / 2 ? 'AM' : 'PM');
  switch (group) {
    case '%a':
      return word('DAYS_OF_WEEK_ABBREV', daysSinceSunday);
    case '%A':
      return word('DAYS_OF_WEEK_FULL', daysSinceSunday);
    case '%b':
      return word('MONTHS_ABBREV', ({ date }) => date.month - 1);
    case '%B':
      return word('MONTHS_FULL', ({ date }) => date.month - 1);
    case '%p':
      return (moment) => meridian(moment).toUpperCase();
    case '%P':
      return meridian;
    case '%s':
      return ({ seconds }) => `${seconds}`;
    case '%z':
      return ({ period }) => spellOffset(period.offset);
    case '%Z':
      return ({ period }) => period.name;
    case '%EE':
      return ({ date }) => locale.text(date.year > 0 ? 'CE' : 'BCE');
    case '%EC':
    case '%Ey':
      return eraWriter(group, locale);
    case '%Q':
      return stardate;
    case '%n':
      return '\n';
    case '%t':
      return '\t';
    case '%%':
      return '%';
    case '%E':
    case '%O':
      return '';
  }
  return group;
}

/** Before the first era, and where there are none, centuries stand in for them. */
function eraWriter(group: '%EC' | '%Ey', locale: Locale): Writer {
  const latestFirst = locale.eras.reverse();
  const eraAt = ({ seconds, period }: Moment): Era | undefined =>
    latestFirst.find(({ start }) => start - period.offset <= seconds);
  if (group === '%EC') return (moment) => eraAt(moment)?.name ?? twoDigits(century(moment));
  return (moment) => {
    const era = eraAt(moment);
    const count = era === undefined ? yearOfCentury(moment) : year(moment) - era.yearZero;
    return locale.numerals[count] ?? `${count}`;
  };
}

/** The year that stardates count from. */
export const STARDATE_EPOCH = 1946;

function stardate({ date, secondOfDay }: Moment): string {
  const days = isLeapYear(date.year, date.gregorian) ? 366 : 365;
  const thousandths = pad(Math.floor((1000 * (date.dayOfYear - 1)) / days), 3, '0');
  return `Stardate ${pad(date.year - STARDATE_EPOCH, 2, '0')}${thousandths}.${Math.floor(secondOfDay / (DAY / 10))}`;
}
