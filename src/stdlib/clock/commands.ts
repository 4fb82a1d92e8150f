/** `clock format`, `clock scan` and `clock add`: their options and their errors. */

import { command } from '../../runtime/commands/define.ts';
import { alternatives, matchChoice } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { add as sum, multiply } from '../../runtime/math/arithmetic.ts';
import {
  booleanOf,
  expected,
  integerOf,
  numericOf,
  toBoolean,
  type Integer,
} from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { formatMoment } from './format.ts';
import { ENGLISH_CHANGE, scanFreeForm } from './free-form/scan.ts';
import { findLocale } from './locales/lookup.ts';
import { Moment } from './moment.ts';
import { inSeconds } from './readings.ts';
import { scanFormat } from './scan.ts';
import { findZone, GMT } from './zones/lookup.ts';
import type { Zone } from './zones/zone.ts';

type Option = '-base' | '-format' | '-gmt' | '-locale' | '-timezone';
type Options = Partial<Record<Option, Value>>;

const COMMON_USAGE = '?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?';

function wrongCount(usage: string): Completion {
  return tclError(`wrong # args: should be "clock ${usage} ${COMMON_USAGE}"`, 'CLOCK', 'wrongNumArgs');
}

/** Reads the pairs after the first argument. */
function readOptions(
  args: readonly Value[],
  names: readonly Option[],
  complaint: (word: string) => string,
): Options {
  const options: Options = {};
  for (let at = 1; at < args.length; at += 2) {
    const word = toText(args[at]);
    const name = matchChoice(word, names);
    if (name === undefined) throw tclError(complaint(word), 'CLOCK', 'badOption', word);
    options[name] = args[at + 1];
  }
  return options;
}

function checkOneZone(options: Options): void {
  if (options['-gmt'] !== undefined && options['-timezone'] !== undefined)
    throw tclError('cannot use -gmt and -timezone in same call', 'CLOCK', 'gmtWithTimezone');
}

function zoneOf(interp: Interpreter, options: Options): Zone {
  const gmt = options['-gmt'] ?? 0;
  if (booleanOf(gmt) === undefined) throw tclError(`expected boolean value but got "${toText(gmt)}"`);
  return toBoolean(gmt) ? GMT : findZone(interp, toText(options['-timezone'] ?? ''));
}

function toSeconds(value: Value): Integer {
  const seconds = integerOf(value);
  if (seconds === undefined) throw expected('integer', value);
  if (typeof seconds === 'bigint' && BigInt.asIntN(64, seconds) !== seconds)
    throw tclError('integer value too large to represent');
  return seconds;
}

const FORMAT_OPTIONS: readonly Option[] = ['-format', '-gmt', '-locale', '-timezone'];

function badFormatOption(word: string): string {
  const fault = word === '' || word === '-' ? 'ambiguous' : 'bad';
  return `${fault} option "${word}": must be ${alternatives(FORMAT_OPTIONS)}`;
}

export const format = command('?arg ...?', (args, interp) => {
  if (args.length % 2 === 0) throw wrongCount('format clockval ?-format string?');
  const options = readOptions(args, FORMAT_OPTIONS, badFormatOption);
  toBoolean(options['-gmt'] ?? 0);
  const seconds = toSeconds(args[0]);
  checkOneZone(options);
  const locale = findLocale(interp, toText(options['-locale'] ?? ''));
  const moment = new Moment(seconds, zoneOf(interp, options), locale.change);
  return formatMoment(moment, toText(options['-format'] ?? '%a %b %d %H:%M:%S %Z %Y'), locale);
});

export const scan = command('?arg ...?', (args, interp) => {
  if (args.length % 2 === 0) throw wrongCount('scan string ?-base seconds? ?-format string?');
  const options = readOptions(
    args,
    ['-base', ...FORMAT_OPTIONS],
    (word) => `bad option "${word}", must be -base, -format, -gmt, -locale or -timezone`,
  );
  checkOneZone(options);
  const given = options['-base'] ?? inSeconds();
  if (integerOf(given) === undefined) throw tclError(`expected integer but got "${toText(given)}"`);
  const [text, base, zone] = [toText(args[0]), toSeconds(given), zoneOf(interp, options)];
  if (options['-format'] !== undefined) {
    const locale = findLocale(interp, toText(options['-locale'] ?? ''));
    return scanFormat(text, toText(options['-format']), base, zone, locale);
  }
  if (options['-locale'] !== undefined)
    throw tclError('legacy [clock scan] does not support -locale', 'CLOCK', 'flagWithLegacyFormat');
  return scanFreeForm(text, new Moment(base, zone, ENGLISH_CHANGE));
});

const UNITS = ['years', 'months', 'weeks', 'days', 'hours', 'minutes', 'seconds'] as const;

export const add = command('clockval ?arg ...?', (args, interp) => {
  if (args.length % 2 === 0) throw wrongCount('add clockval ?number units?...');
  const steps: [count: number, unit: string][] = [];
  const others = [args[0]];
  for (let at = 1; at < args.length; at += 2) {
    const count = integerOf(args[at]);
    if (typeof count === 'number') steps.push([count, toText(args[at + 1])]);
    else others.push(args[at], args[at + 1]);
  }
  const options = readOptions(
    others,
    ['-gmt', '-locale', '-timezone'],
    (word) => `bad option "${word}", must be -gmt, -locale or -timezone`,
  );
  if (numericOf(args[0]) === undefined) throw tclError(`expected number but got "${toText(args[0])}"`);
  checkOneZone(options);
  const zone = zoneOf(interp, options);
  const { change } = findLocale(interp, toText(options['-locale'] ?? ''));

  let time = args[0];
  for (const [count, word] of steps) {
    const unit = UNITS.find((plural) => plural === word || plural === `${word}s`);
    if (unit === undefined) {
      const advice = 'must be  years, months, weeks, days, hours, minutes or seconds';
      throw tclError(`unknown unit "${word}", ${advice}`, 'CLOCK', 'badUnit', word);
    }
    if (unit === 'years' || unit === 'months')
      time = new Moment(toSeconds(time), zone, change).plusMonths(unit === 'years' ? 12 * count : count);
    else if (unit === 'weeks' || unit === 'days')
      time = new Moment(toSeconds(time), zone, change).plusDays(unit === 'weeks' ? 7 * count : count);
    else time = sum(time, multiply(count, unit === 'hours' ? 3600 : unit === 'minutes' ? 60 : 1));
  }
  return time;
});
