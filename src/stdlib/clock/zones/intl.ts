/** Zones from the JavaScript engine's own database, for hosts that grant no time zone files. */

import { DAY } from '../calendar.ts';
import { offsetZone, spellOffset, type Period, type Zone } from './zone.ts';

/** A `Date` reaches no further from the epoch. */
const DATE_RANGE = 8.6e12;
const CACHED_DAYS = 4096;

/** `Intl` knows a zone's abbreviation only in the locales where it is in common use. */
const NAMING_LOCALES = ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-CA', 'en-ZA', 'en-SG', 'en-HK', 'ja-JP'];

/** The zone of that name, or with no name the engine's local zone. */
export function intlZone(name: string | undefined): Zone | undefined {
  try {
    return new IntlZone(name);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function zoneName(format: Intl.DateTimeFormat, seconds: number): string {
  const time = 1000 * Math.max(-DATE_RANGE, Math.min(seconds, DATE_RANGE));
  return format.formatToParts(time).find((part) => part.type === 'timeZoneName')?.value ?? '';
}

class IntlZone implements Zone {
  private readonly offsets: Intl.DateTimeFormat;
  private readonly names: Intl.DateTimeFormat[] = [];
  /** Asking `Intl` is slow. These are the days without a change of clocks that have been asked about. */
  private readonly steadyDays = new Map<number, Period>();

  constructor(private readonly timeZone: string | undefined) {
    this.offsets = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  }

  periodAt(seconds: number): Period {
    const day = Math.floor(seconds / DAY);
    const known = this.steadyDays.get(day);
    if (known !== undefined) return known;
    const offset = this.offsetAt(seconds);
    const period = { offset, name: this.nameAt(seconds, offset) };
    if (this.offsetAt(day * DAY) === offset && this.offsetAt((day + 1) * DAY - 1) === offset) {
      if (this.steadyDays.size >= CACHED_DAYS) this.steadyDays.clear();
      this.steadyDays.set(day, period);
    }
    return period;
  }

  private offsetAt(seconds: number): number {
    return offsetZone(zoneName(this.offsets, seconds).slice('GMT'.length))?.periodAt(0).offset ?? 0;
  }

  private nameAt(seconds: number, offset: number): string {
    for (const [at, locale] of NAMING_LOCALES.entries()) {
      this.names[at] ??= new Intl.DateTimeFormat(locale, { timeZone: this.timeZone, timeZoneName: 'short' });
      const name = zoneName(this.names[at], seconds);
      if (/^[A-Za-z]+$/.test(name)) return name;
    }
    return spellOffset(offset).replace(/^(...)00$/, '$1');
  }
}
