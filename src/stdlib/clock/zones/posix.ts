/** Zones given by a POSIX `TZ` string, such as `CET-1CEST,M3.5.0,M10.5.0/3`. */

import {
  ALWAYS_GREGORIAN,
  DAY,
  EPOCH_DAY,
  dateOfDay,
  dayOfDate,
  isLeapYear,
  weekdayOnOrAfter,
} from '../calendar.ts';
import { fixedZone, type Period, type Zone } from './zone.ts';

/** When the clocks change in a year, in seconds on the wall clock just before. */
type Rule = (year: number) => number;

// Like tclsh, apply the rules from the first year of summer time to the end of this century.
const FIRST_YEAR = 1916;
const LAST_YEAR = 2099;

const NAME = '([a-z]+|<[a-z\\d+-]+>)';
const TIME = '([+-]?\\d{1,3}(?::\\d\\d){0,2})';
const RULE = `,(J?\\d{1,3}|M\\d\\d?\\.\\d\\.\\d)(?:/${TIME})?`;

export function posixZone(text: string): Zone | undefined {
  const match = new RegExp(`^${NAME}${TIME}(?:${NAME}${TIME}?(?:${RULE}${RULE})?)?$`, 'i').exec(text);
  if (!match) return undefined;
  const [, standardName, standardWest, summerName, summerWest, startDay, startTime, endDay, endTime] = match;
  const standard = period(standardName, 0 - duration(standardWest));
  if (summerName === undefined) return fixedZone(standard.offset, standard.name);
  const summer = period(summerName, summerWest ? 0 - duration(summerWest) : standard.offset + 3600);
  const [start, end] = startDay
    ? [rule(startDay, duration(startTime ?? '2')), rule(endDay, duration(endTime ?? '2'))]
    : customaryRules(standard.offset);
  return { periodAt: (seconds) => (isSummer(seconds) ? summer : standard) };

  function isSummer(seconds: number): boolean {
    const { year } = dateOfDay(Math.floor((seconds + standard.offset) / DAY) + EPOCH_DAY, ALWAYS_GREGORIAN);
    if (year < FIRST_YEAR) return false;
    const starts = start(Math.min(year, LAST_YEAR)) - standard.offset;
    const ends = end(Math.min(year, LAST_YEAR)) - summer.offset;
    return starts < ends ? seconds >= starts && seconds < ends : seconds >= starts || seconds < ends;
  }
}

function period(name: string, offset: number): Period {
  return { offset, name: name.replace(/[<>]/g, '') };
}

function duration(text: string): number {
  const [hours, minutes = 0, seconds = 0] = text.split(':').map(Number);
  const size = 3600 * Math.abs(hours) + 60 * minutes + seconds;
  return text.startsWith('-') ? -size : size;
}

/** For a string without rules: those of Europe, Russia or the United States, by longitude. */
function customaryRules(offset: number): [Rule, Rule] {
  if (offset < 0 || offset > 12 * 3600) return [rule('M3.2.0', 7200), rule('M11.1.0', 7200)];
  const time = Math.min(offset, 2 * 3600) === offset ? offset + 3600 : 7200;
  return [rule('M3.5.0', time), rule('M10.5.0', time + 3600)];
}

function rule(day: string, time: number): Rule {
  const kind = day[0].toUpperCase();
  const [count, week, weekday] = day.replace(/^\D/, '').split('.').map(Number);
  const dayIn = (year: number): number => {
    if (kind === 'M') {
      const weekStart =
        week === 5
          ? dayOfDate(year, count + 1, -6, ALWAYS_GREGORIAN)
          : dayOfDate(year, count, 7 * week - 6, ALWAYS_GREGORIAN);
      return weekdayOnOrAfter(weekday, weekStart);
    }
    // `Jn` counts from 1 and never counts 29 February; a bare number counts every day from 0.
    const skipped = kind !== 'J' || (count >= 60 && isLeapYear(year, true));
    return dayOfDate(year, 1, count + (skipped ? 1 : 0), ALWAYS_GREGORIAN);
  };
  return (year) => (dayIn(year) - EPOCH_DAY) * DAY + time;
}
