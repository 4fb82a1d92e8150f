/**
 * The civil calendar: Julian before a day of change that depends on the locale, Gregorian from it on.
 * Days are Julian Day Numbers. Years are astronomical, so year 0 is 1 B.C.E.
 */

export const DAY = 86_400;
/** 1 January 1970. */
export const EPOCH_DAY = 2_440_588;
/** A day of change that makes every date Gregorian. */
export const ALWAYS_GREGORIAN = -Infinity;

// Both calendars are simplest counted from 1 March of year 0, which puts the leap day last.
const GREGORIAN_ORIGIN = 1_721_120;
const JULIAN_ORIGIN = 1_721_118;

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly dayOfYear: number;
  readonly gregorian: boolean;
}

export function modulo(dividend: number, divisor: number): number {
  return dividend - Math.floor(dividend / divisor) * divisor;
}

export function isLeapYear(year: number, gregorian: boolean): boolean {
  return year % 4 === 0 && (!gregorian || year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number, gregorian: boolean): number {
  if (month === 2) return isLeapYear(year, gregorian) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

function firstOfMarch(year: number, gregorian: boolean): number {
  const days = 365 * year + Math.floor(year / 4);
  if (!gregorian) return JULIAN_ORIGIN + days;
  return GREGORIAN_ORIGIN + days - Math.floor(year / 100) + Math.floor(year / 400);
}

/** From March on, every five months have 153 days. */
function daysSinceMarch(months: number): number {
  return Math.floor((153 * months + 2) / 5);
}

/** A month or a day that is out of range carries over. */
export function dayOfDate(year: number, month: number, day: number, change: number): number {
  const marchYear = year + Math.floor((month - 3) / 12);
  const days = daysSinceMarch(modulo(month - 3, 12)) + day - 1;
  const gregorian = firstOfMarch(marchYear, true) + days;
  return gregorian >= change ? gregorian : firstOfMarch(marchYear, false) + days;
}

export function dateOfDay(julianDay: number, change: number): CivilDate {
  const gregorian = julianDay >= change;
  let marchYear = Math.floor((julianDay - JULIAN_ORIGIN) / (gregorian ? 365.2425 : 365.25)) + 1;
  while (firstOfMarch(marchYear, gregorian) > julianDay) marchYear--;
  const days = julianDay - firstOfMarch(marchYear, gregorian);
  const months = Math.floor((5 * days + 2) / 153);
  const day = days - daysSinceMarch(months) + 1;
  if (months >= 10) return { year: marchYear + 1, month: months - 9, day, dayOfYear: days - 305, gregorian };
  const dayOfYear = days + (isLeapYear(marchYear, gregorian) ? 61 : 60);
  return { year: marchYear, month: months + 3, day, dayOfYear, gregorian };
}

/** 1 for Monday to 7 for Sunday. */
export function weekdayOf(julianDay: number): number {
  return modulo(julianDay, 7) + 1;
}

/** Sunday may be 0 or 7. */
export function weekdayOnOrAfter(weekday: number, julianDay: number): number {
  return julianDay + modulo(weekday - weekdayOf(julianDay), 7);
}

/** In ISO 8601, week 1 is the one that holds 4 January. */
export function dayOfWeekDate(year: number, week: number, weekday: number, change: number): number {
  const firstMonday = weekdayOnOrAfter(1, dayOfDate(year, 1, 4, change) - 6);
  return firstMonday + 7 * (week - 1) + weekday - 1;
}

export function weekDateOfDay(julianDay: number, change: number): { year: number; week: number } {
  let year = dateOfDay(julianDay, change).year + 1;
  while (dayOfWeekDate(year, 1, 1, change) > julianDay) year--;
  return { year, week: Math.floor((julianDay - dayOfWeekDate(year, 1, 1, change)) / 7) + 1 };
}
