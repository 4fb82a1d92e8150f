/** Reads a free-form date into its parts: dates, times, zones, weekdays and offsets. */

import { tclError, type Completion } from '../../../runtime/completion.ts';
import { DAY, isLeapYear } from '../calendar.ts';
import { STARDATE_EPOCH } from '../format.ts';
import { tokenize, type Kind, type Token, type Unit } from './tokens.ts';

/** Each list may hold one item at most, once the text has been accepted. */
export interface Parts {
  readonly dates: { year: number | undefined; month: number; day: number }[];
  /** Seconds since midnight. */
  readonly times: number[];
  /** Seconds east of Greenwich. */
  readonly zones: number[];
  /** As in `next monday`. */
  readonly weekdays: { count: number; weekday: number }[];
  /** As in `next march`. */
  readonly months: { count: number; month: number }[];
  offset: Record<Unit, number> | undefined;
}

export function parseFreeForm(text: string): Parts {
  const parts = new Parser(text).parse();
  const { dates, times, zones, weekdays, months } = parts;
  const lists = {
    date: dates,
    'time of day': times,
    'time zone': zones,
    weekday: weekdays,
    'ordinal month': months,
  };
  for (const [noun, list] of Object.entries(lists))
    if (list.length > 1) throw cannotConvert(text, `more than one ${noun} in string`);
  return parts;
}

function cannotConvert(text: string, reason: string): Completion {
  return tclError(`unable to convert date-time string "${text}": ${reason}`);
}

class Parser {
  private readonly parts: Parts = {
    dates: [],
    times: [],
    zones: [],
    weekdays: [],
    months: [],
    offset: undefined,
  };
  private readonly tokens: Token[];
  private at = 0;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text);
  }

  parse(): Parts {
    while (!this.accept('end')) this.item();
    return this.parts;
  }

  private accept(...kinds: Kind[]): Token | undefined {
    return kinds.includes(this.tokens[this.at].kind) ? this.tokens[this.at++] : undefined;
  }

  private expect(kind: Kind): number {
    return (this.accept(kind) ?? this.fail()).value;
  }

  private fail(): never {
    const { first, last } = this.tokens[this.at];
    throw cannotConvert(this.text, `syntax error (characters ${first}-${last})`);
  }

  private item(): void {
    if (this.offset(1)) return;
    const { parts } = this;
    const { kind, value } = this.tokens[this.at++];
    switch (kind) {
      case 'number':
        return this.afterNumber(value);
      case 'packed':
        return this.afterPackedDate(value);
      case '+':
      case '-':
        return this.afterSign(kind === '-' ? -1 : 1);
      case 'next':
        return this.afterNext();
      case 'month': {
        const day = this.expect('number');
        return this.date(this.accept(',') && this.expect('number'), value, day);
      }
      case 'weekday':
        this.accept(',');
        parts.weekdays.push({ count: 1, weekday: value });
        return;
      case 'zone':
      case 'summerZone':
        parts.zones.push(value + (kind === 'zone' && this.accept('dst') ? 3600 : 0));
        return;
      case 'epoch':
        return this.date(1970, 1, 1);
      case 'stardate':
        return this.stardate();
    }
    this.at--;
    this.fail();
  }

  private afterNumber(number: number): void {
    if (this.offset(number) || this.weekday(number)) return;
    const token = this.accept('meridian', ':', '/', '-', 'month');
    switch (token?.kind) {
      case 'meridian':
        return this.time(number, 0, 0, token);
      case ':': {
        const minute = this.expect('number');
        return this.time(
          number,
          minute,
          this.accept(':') ? this.expect('number') : 0,
          this.accept('meridian'),
        );
      }
      case '/': {
        const day = this.expect('number');
        return this.date(this.accept('/') && this.expect('number'), number, day);
      }
      case '-':
        return this.dashedDate(number);
      case 'month':
        return this.date(this.accept('number')?.value, token.value, number);
    }
    const { dates, times, offset } = this.parts;
    if (dates.length > 0 && times.length > 0 && offset === undefined) dates[dates.length - 1].year = number;
    else if (this.tokens[this.at - 1].text.length <= 2) this.time(number, 0, 0);
    else this.time(Math.floor(number / 100), number % 100, 0);
  }

  /** `3-Feb-2004`, or `2004-02-03` with perhaps `T12:30:10`. */
  private dashedDate(first: number): void {
    const named = this.accept('month');
    const month = named?.value ?? this.expect('number');
    this.expect('-');
    const last = this.expect('number');
    if (named) return this.date(last, month, first);
    this.date(first, month, last);
    if (this.acceptTimeMark()) this.fullTime();
  }

  private afterPackedDate(digits: number): void {
    const split = (packed: number) =>
      [Math.floor(packed / 10_000), Math.floor(packed / 100) % 100, packed % 100] as const;
    this.date(...split(digits));
    const marked = this.acceptTimeMark();
    const time = this.accept('packed');
    if (time) this.time(...split(time.value));
    else if (marked) this.fullTime();
  }

  /** The `T` of ISO 8601. */
  private acceptTimeMark(): boolean {
    return this.tokens[this.at].text === 't' && this.accept('zone') !== undefined;
  }

  private fullTime(): void {
    const hour = this.expect('number');
    this.expect(':');
    const minute = this.expect('number');
    this.expect(':');
    this.time(hour, minute, this.expect('number'));
  }

  private afterSign(sign: number): void {
    const number = this.expect('number');
    if (this.offset(sign * number) || this.weekday(sign * number)) return;
    this.parts.zones.push(sign * (3600 * Math.trunc(number / 100) + 60 * (number % 100)));
  }

  private afterNext(): void {
    if (this.weekday(2)) return;
    const count = this.accept('number')?.value ?? 1;
    if (!this.offset(count)) this.parts.months.push({ count, month: this.expect('month') });
  }

  private stardate(): void {
    const whole = this.expect('number');
    this.expect('.');
    const tenths = this.expect('number');
    const year = Math.floor(whole / 1000) + STARDATE_EPOCH;
    this.date(year, 1, 1);
    this.time(0, 0, 0);
    const offset = (this.parts.offset ??= { months: 0, days: 0, seconds: 0 });
    offset.days += Math.floor(((whole % 1000) * (isLeapYear(year, true) ? 366 : 365)) / 1000);
    offset.seconds += (tenths * DAY) / 10;
  }

  /** Reads a unit if one is next. `ago` turns round all the offsets so far. */
  private offset(count: number): boolean {
    const unit = this.accept('months', 'days', 'seconds');
    if (unit === undefined) return false;
    const offset = (this.parts.offset ??= { months: 0, days: 0, seconds: 0 });
    offset[unit.kind as Unit] += count * unit.value;
    if (this.accept('ago'))
      this.parts.offset = { months: -offset.months, days: -offset.days, seconds: -offset.seconds };
    return true;
  }

  private weekday(count: number): boolean {
    const token = this.accept('weekday');
    if (token) this.parts.weekdays.push({ count, weekday: token.value });
    return token !== undefined;
  }

  private date(year: number | undefined, month: number, day: number): void {
    this.parts.dates.push({ year, month, day });
  }

  /** As in tclsh, a time that no clock shows means the second before midnight. */
  private time(hour: number, minute: number, second: number, meridian?: Token): void {
    const hourFits = meridian ? hour >= 1 && hour <= 12 : hour >= 0 && hour <= 23;
    const fits = hourFits && minute >= 0 && minute <= 59 && second >= 0 && second <= 59;
    const hours = meridian ? (hour % 12) + meridian.value : hour;
    this.parts.times.push(fits ? 3600 * hours + 60 * minute + second : -1);
  }
}
