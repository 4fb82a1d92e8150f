/** What is known of a locale without a message catalogue: words and formats from `Intl`, and its history. */

import { listOf } from '../../../runtime/values/list.ts';
import type { Value } from '../../../runtime/values/value.ts';
import { ALWAYS_GREGORIAN, DAY, EPOCH_DAY, dayOfDate } from '../calendar.ts';
import type { Messages } from './locale.ts';

/** The Julian Day on which tclsh takes each place to have adopted the Gregorian calendar, if after 1582. */
const CHANGES: Readonly<Record<string, number>> = {
  da: 2342032,
  de_at: 2299527,
  el: 2423480,
  en: 2361222,
  fr: 2299227,
  fr_be: 2299238,
  hu: 2301004,
  it_ch: 2361342,
  nb: 2342032,
  nl: 2342165,
  nl_be: 2299238,
  nn: 2342032,
  no: 2342032,
  ro: 2422063,
  ru: 2421639,
  sv: 2361390,
};

/** `name` is in lower case, such as `de_at`. */
export function builtinMessages(name: string): Messages {
  const [language, region] = name.split('_');
  if (!/^[a-z]{2,3}$/.test(language)) return {};
  const tag = /^[a-z]{2}$/.test(region ?? '') ? `${language}-${region}` : language;
  const messages: Messages = { GREGORIAN_CHANGE_DATE: CHANGES[tag.replace('-', '_')] ?? CHANGES[language] };
  if (tag === 'en' || tag === 'en-us' || Intl.DateTimeFormat.supportedLocalesOf(tag).length === 0)
    return messages;
  Object.assign(messages, formats(tag));
  if (language !== 'en') Object.assign(messages, words(tag));
  if (language === 'ja') Object.assign(messages, japaneseCalendar());
  if (language === 'zh') Object.assign(messages, chineseCalendar());
  return messages;
}

function formatter(tag: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat(tag, {
    timeZone: 'UTC',
    calendar: 'gregory',
    numberingSystem: 'latn',
    ...options,
  });
}

function words(tag: string): Messages {
  const series = (options: Intl.DateTimeFormatOptions, times: number[]): Value => {
    const format = formatter(tag, options);
    return listOf(times.map((time) => format.format(time)));
  };
  const part = (type: string, options: Intl.DateTimeFormatOptions, time: number): string | undefined =>
    formatter(tag, options)
      .formatToParts(time)
      .find((found) => found.type === type)?.value;
  // 1 January 2023 was a Sunday.
  const days = Array.from({ length: 7 }, (_, day) => Date.UTC(2023, 0, day + 1));
  const months = Array.from({ length: 12 }, (_, month) => Date.UTC(2023, month));
  return {
    DAYS_OF_WEEK_ABBREV: series({ weekday: 'short' }, days),
    DAYS_OF_WEEK_FULL: series({ weekday: 'long' }, days),
    MONTHS_ABBREV: series({ month: 'short' }, months),
    MONTHS_FULL: series({ month: 'long' }, months),
    AM: part('dayPeriod', { hour: 'numeric', hour12: true }, Date.UTC(2023, 0, 1, 9)),
    PM: part('dayPeriod', { hour: 'numeric', hour12: true }, Date.UTC(2023, 0, 1, 15)),
    BCE: part('era', { era: 'short' }, Date.UTC(-100, 0)),
    CE: part('era', { era: 'short' }, 0),
  };
}

function formats(tag: string): Messages {
  const groups: Record<string, string | undefined> = { year: '%Y', month: '%m', day: '%d' };
  const date = formatter(tag, { year: 'numeric', month: '2-digit', day: '2-digit' })
    .formatToParts(0)
    .map(({ type, value }) => groups[type] ?? value)
    .join('');
  return { DATE_FORMAT: date, DATE_TIME_FORMAT: `${date} %H:%M:%S %z` };
}

function japaneseCalendar(): Messages {
  const era = (name: string, firstYear: number, year: number, month: number, day: number): Value =>
    listOf([(dayOfDate(year, month, day, ALWAYS_GREGORIAN) - EPOCH_DAY) * DAY, name, firstYear - 1]);
  return {
    LOCALE_ERAS: listOf([
      listOf([Number.MIN_SAFE_INTEGER, '西暦', 0]),
      // Dates before this one were reckoned by the moon.
      era('明治', 1868, 1873, 1, 1),
      era('大正', 1912, 1912, 7, 30),
      era('昭和', 1926, 1926, 12, 25),
      era('平成', 1989, 1989, 1, 8),
      era('令和', 2019, 2019, 5, 1),
    ]),
    LOCALE_DATE_FORMAT: '%EY年%m月%d日',
    LOCALE_TIME_FORMAT: '%H時%M分%S秒',
    LOCALE_DATE_TIME_FORMAT: '%Ex (%a) %EX %z',
    TIME_FORMAT_12: '%P %I:%M:%S',
  };
}

function chineseCalendar(): Messages {
  const digits = '〇一二三四五六七八九';
  const numeral = (count: number): string =>
    (count >= 20 ? digits[Math.floor(count / 10)] : '') +
    (count >= 10 ? '十' : '') +
    (count % 10 !== 0 || count === 0 ? digits[count % 10] : '');
  return {
    LOCALE_NUMERALS: listOf(Array.from({ length: 100 }, (_, count) => numeral(count))),
    LOCALE_DATE_FORMAT: '公元%Y年%B%Od日',
    LOCALE_TIME_FORMAT: '%OH时%OM分%OS秒',
    LOCALE_DATE_TIME_FORMAT: '%A %Y年%B%Od日%EX %z',
  };
}
