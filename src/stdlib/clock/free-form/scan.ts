/** `clock scan` without a format: applies the parts of a free-form date to the base time. */

import { dayOfDate, modulo, weekdayOnOrAfter } from '../calendar.ts';
import { exactSeconds, Moment, secondsAt } from '../moment.ts';
import { fixedZone } from '../zones/zone.ts';
import { parseFreeForm } from './parser.ts';

/** Free-form dates are English, so the Gregorian calendar starts on 14 September 1752. */
export const ENGLISH_CHANGE = 2_361_222;

export function scanFreeForm(text: string, base: Moment): number {
  const { dates, times, zones, weekdays, months, offset } = parseFreeForm(text);
  const zone = zones.length > 0 ? fixedZone(zones[0]) : base.zone;
  const at = (seconds: number): Moment => new Moment(seconds, zone, base.change);

  let { julianDay } = base;
  for (const { year = base.date.year, month, day } of dates)
    julianDay = dayOfDate(year < 100 ? year + (year <= 38 ? 2000 : 1900) : year, month, day, base.change);
  const namesDay = dates.length + weekdays.length + months.length > 0 || offset?.months || offset?.days;
  const time = times[0] ?? (namesDay ? 0 : base.secondOfDay);
  let seconds = secondsAt(julianDay, time, zone);

  if (offset !== undefined)
    seconds = exactSeconds(at(at(seconds).plusMonths(offset.months)).plusDays(offset.days) + offset.seconds);
  for (const { count, weekday } of dates.length > 0 ? [] : weekdays) {
    const day = weekdayOnOrAfter(weekday, at(seconds).julianDay) + 7 * (count > 0 ? count - 1 : count);
    seconds = secondsAt(day, time, zone);
  }
  for (const { count, month } of months) {
    const ahead = month - (dates[0] ?? base.date).month;
    const years = count > 0 ? count - 1 : count + 1;
    const rest = count > 0 ? modulo(ahead, 12) || 12 : modulo(-ahead, 12) || 12;
    seconds = at(at(seconds).plusMonths(12 * years)).plusMonths(rest);
  }
  return seconds;
}
