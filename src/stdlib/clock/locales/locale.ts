/** The words, formats and calendar of a locale, under the keys that message catalogues give them. */

import { elementsOf } from '../../../runtime/values/list.ts';
import { toInteger } from '../../../runtime/values/number.ts';
import { toText, type Value } from '../../../runtime/values/value.ts';

const ROOT = {
  AM: 'am',
  PM: 'pm',
  BCE: 'B.C.E.',
  CE: 'C.E.',
  DAYS_OF_WEEK_ABBREV: 'Sun Mon Tue Wed Thu Fri Sat',
  DAYS_OF_WEEK_FULL: 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday',
  MONTHS_ABBREV: 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec',
  MONTHS_FULL: 'January February March April May June July August September October November December',
  DATE_FORMAT: '%m/%d/%Y',
  DATE_TIME_FORMAT: '%a %b %e %H:%M:%S %Y',
  TIME_FORMAT: '%H:%M:%S',
  TIME_FORMAT_12: '%I:%M:%S %P',
  TIME_FORMAT_24: '%H:%M',
  TIME_FORMAT_24_SECS: '%H:%M:%S',
  LOCALE_DATE_FORMAT: '%m/%d/%Y',
  LOCALE_DATE_TIME_FORMAT: '%a %b %e %H:%M:%S %Y',
  LOCALE_TIME_FORMAT: '%H:%M:%S',
  LOCALE_YEAR_FORMAT: '%EC%Ey',
  LOCALE_ERAS: '',
  LOCALE_NUMERALS: '',
  GREGORIAN_CHANGE_DATE: '2299161',
};

export type MessageKey = keyof typeof ROOT;
export type Messages = Partial<Record<MessageKey, Value>>;

/** An era of the locale's alternative calendar. */
export interface Era {
  /** In seconds on the wall clock. */
  readonly start: number;
  readonly name: string;
  /** What to add to a year of the era to get the Gregorian year. */
  readonly yearZero: number;
}

export class Locale {
  /** The first day of the Gregorian calendar. */
  readonly change: number;
  private readonly lists = new Map<MessageKey, readonly string[]>();

  constructor(private readonly lookUp: (key: MessageKey) => Value | undefined) {
    this.change = Number(toInteger(this.text('GREGORIAN_CHANGE_DATE')));
  }

  text(key: MessageKey): string {
    return toText(this.lookUp(key) ?? ROOT[key]);
  }

  list(key: MessageKey): readonly string[] {
    let list = this.lists.get(key);
    if (list === undefined) this.lists.set(key, (list = elementsOf(this.text(key)).map(toText)));
    return list;
  }

  /** How the numbers from 0 to 99 are written. */
  get numerals(): readonly string[] {
    if (this.list('LOCALE_NUMERALS').length === 0) {
      const digits = Array.from({ length: 100 }, (_, count) => `${count}`.padStart(2, '0'));
      this.lists.set('LOCALE_NUMERALS', digits);
    }
    return this.list('LOCALE_NUMERALS');
  }

  /** Earliest first. */
  get eras(): Era[] {
    return this.list('LOCALE_ERAS').map((era) => {
      const [start = '', name = '', yearZero = ''] = elementsOf(era);
      return { start: Number(toInteger(start)), name: toText(name), yearZero: Number(toInteger(yearZero)) };
    });
  }
}
