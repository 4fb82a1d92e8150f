/** The options of `interp limit`. */

import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toInt } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { limitsChanged, type Limit } from './limits.ts';
import { lineageOf } from './lineage.ts';

const OPTIONS = {
  commands: ['-command', '-granularity', '-value'],
  time: ['-command', '-granularity', '-milliseconds', '-seconds'],
} as const;
type Option = (typeof OPTIONS)[keyof typeof OPTIONS][number];

export function interpError(message: string, reason: string): Completion {
  return tclError(message, 'TCL', 'OPERATION', 'INTERP', reason);
}

function show({ handlers, granularity, value }: Limit, option: Option, owner: Interpreter): Value {
  if (option === '-command') return handlers.get(owner) ?? '';
  if (option === '-granularity') return granularity;
  if (value === undefined) return '';
  return option === '-value' ? value : option === '-seconds' ? Math.floor(value / 1000) : value % 1000;
}

function atLeast(minimum: number, value: Value, noun: string): number {
  const number = toInt(value);
  if (number < minimum) throw interpError(`${noun} must be at least ${minimum}`, 'BADVALUE');
  return number;
}

/** `null` for a value that resets the option. */
function parseCount(value: Value | undefined, noun: string): number | null | undefined {
  if (value === undefined) return undefined;
  return toText(value) === '' ? null : atLeast(0, value, noun);
}

function parseDeadline(given: ReadonlyMap<Option, Value>, old: number): number | null | undefined {
  const milliseconds = parseCount(given.get('-milliseconds'), 'milliseconds');
  const seconds = parseCount(given.get('-seconds'), 'seconds');
  if (seconds === null && typeof milliseconds === 'number') {
    throw interpError('may only set -milliseconds if -seconds is not also being reset', 'BADUSAGE');
  }
  if (milliseconds === null && seconds !== null) {
    throw interpError('may only reset -milliseconds if -seconds is also being reset', 'BADUSAGE');
  }
  if (seconds === null || (seconds === undefined && milliseconds === undefined)) return seconds;
  return (seconds ?? Math.floor(old / 1000)) * 1000 + (milliseconds ?? old % 1000);
}

/** `name` is the command as written so far, for the usage. */
export function configureLimit(
  owner: Interpreter,
  target: Interpreter,
  name: Value,
  [type, ...args]: Value[],
): Value {
  const kind = choose(type, ['commands', 'time'], 'limit type');
  const limit = owner === target ? undefined : lineageOf(target).limits?.[kind];
  if (limit === undefined) throw interpError('limits on current interpreter inaccessible', 'SELF');
  const options: readonly Option[] = OPTIONS[kind];
  if (args.length === 0) return listOf(options.flatMap((option) => [option, show(limit, option, owner)]));
  if (args.length === 1) return show(limit, choose(args[0], options), owner);
  if (args.length % 2 === 1) throw wrongArgs(name, '?-option value ...?', [kind]);

  const given = new Map<Option, Value>();
  for (let at = 0; at < args.length; at += 2) given.set(choose(args[at], options), args[at + 1]);
  const granularity = atLeast(1, given.get('-granularity') ?? limit.granularity, 'granularity');
  const value =
    kind === 'time'
      ? parseDeadline(given, limit.value ?? 0)
      : parseCount(given.get('-value'), 'command limit value');
  const handler = given.get('-command');
  limit.granularity = granularity;
  if (value !== undefined) limit.value = value ?? undefined;
  if (handler !== undefined) limit.handlers.delete(owner);
  if (handler !== undefined && toText(handler) !== '') limit.handlers.set(owner, handler);
  limitsChanged();
  return '';
}
