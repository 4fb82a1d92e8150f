/** A point in time as a wall clock shows it, and the arithmetic that goes through the calendar. */

import { tclError, type Completion } from '../../runtime/completion.ts';
import { add, divide, modulo as remainder } from '../../runtime/math/arithmetic.ts';
import type { Integer } from '../../runtime/values/number.ts';
import { DAY, EPOCH_DAY, dateOfDay, dayOfDate, daysInMonth, modulo, type CivilDate } from './calendar.ts';
import { toUniversal, type Period, type Zone } from './zones/zone.ts';

export function dateTooLarge(): Completion {
  return tclError('requested date too large to represent', 'CLOCK', 'dateTooLarge');
}

/** Passes on a count of seconds that is small enough to be exact. */
export function exactSeconds(seconds: number): number {
  if (!Number.isSafeInteger(seconds)) throw dateTooLarge();
  return seconds + 0;
}

export class Moment {
  readonly period: Period;
  readonly julianDay: number;
  readonly secondOfDay: number;
  readonly date: CivilDate;

  /** `change` is the first day of the Gregorian calendar. */
  constructor(
    readonly seconds: Integer,
    readonly zone: Zone,
    readonly change: number,
  ) {
    this.period = zone.periodAt(Number(seconds));
    // A double holds the day of any 64-bit time exactly, though not the time itself.
    const local = add(seconds, this.period.offset);
    this.julianDay = Number(divide(local, DAY)) + EPOCH_DAY;
    this.secondOfDay = Number(remainder(local, DAY));
    this.date = dateOfDay(this.julianDay, change);
  }

  /** When the wall clock shows this time on another day. */
  onDay(julianDay: number): number {
    return secondsAt(julianDay, this.secondOfDay, this.zone);
  }

  plusDays(days: number): number {
    return this.onDay(this.julianDay + days);
  }

  /** A day that the new month lacks becomes its last. */
  plusMonths(months: number): number {
    const count = this.date.month - 1 + months;
    const year = this.date.year + Math.floor(count / 12);
    const month = modulo(count, 12) + 1;
    const day = Math.min(this.date.day, daysInMonth(year, month, this.date.gregorian));
    return this.onDay(dayOfDate(year, month, day, this.change));
  }
}

/** When the wall clock of a zone shows a day and a time. */
export function secondsAt(julianDay: number, secondOfDay: number, zone: Zone): number {
  return toUniversal(zone, exactSeconds((julianDay - EPOCH_DAY) * DAY + secondOfDay));
}
