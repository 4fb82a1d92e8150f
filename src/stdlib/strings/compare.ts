/** `string compare`, `equal` and `match`. */

import { pureVariadic } from '../../runtime/commands/define.ts';
import { CalledAs, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import { matchGlob } from '../../runtime/glob.ts';
import { textEqual } from '../../runtime/math/comparison.ts';
import { spend } from '../../runtime/meter.ts';
import { toInt } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { foldCase } from './case.ts';

const COMPARE_USAGE = '?-nocase? ?-length int? string1 string2';

function abbreviates(word: string, option: string): boolean {
  return word === option || (word.length > 1 && option.startsWith(word));
}

function badOption(word: string, choices: string): Completion {
  return tclError(`bad option "${word}": must be ${choices}`, 'TCL', 'LOOKUP', 'INDEX', 'option', word);
}

export function requireNocase(option: Value): void {
  if (!abbreviates(toText(option), '-nocase')) throw badOption(toText(option), '-nocase');
}

function compareTexts(left: string, right: string): number {
  if (left.length > 256) spend(Math.min(left.length, right.length));
  return left === right ? 0 : left < right ? -1 : 1;
}

function compareWithOptions(subcommand: string, args: Value[]): number {
  let nocase = false;
  let length = -1;
  const count = args.length - 2;
  for (let at = 0; at < count; at++) {
    const word = toText(args[at]);
    if (abbreviates(word, '-nocase')) nocase = true;
    else if (!abbreviates(word, '-length')) throw badOption(word, '-nocase or -length');
    else if (++at < count) length = toInt(args[at]);
    else throw wrongArgs(new CalledAs(subcommand, ['string', subcommand]), COMPARE_USAGE);
  }
  let left = toText(args[count]);
  let right = toText(args[count + 1]);
  if (length >= 0) {
    left = left.slice(0, length);
    right = right.slice(0, length);
  }
  return nocase ? compareTexts(foldCase(left), foldCase(right)) : compareTexts(left, right);
}

export const compare = pureVariadic(COMPARE_USAGE, (args) => compareWithOptions('compare', args), {
  shortcuts: { 2: (left, right) => compareTexts(toText(left), toText(right)) },
});

export const equal = pureVariadic(
  COMPARE_USAGE,
  (args) => (compareWithOptions('equal', args) === 0 ? 1 : 0),
  {
    shortcuts: { 2: textEqual },
  },
);

function matches(pattern: Value, value: Value, nocase: boolean): number {
  const text = toText(value);
  if (text.length > 256) spend(text.length);
  return matchGlob(toText(pattern), text, nocase) ? 1 : 0;
}

export const match = pureVariadic(
  '?-nocase? pattern string',
  (args) => {
    if (args.length === 2) return matches(args[0], args[1], false);
    requireNocase(args[0]);
    return matches(args[1], args[2], true);
  },
  { shortcuts: { 2: (pattern, text) => matches(pattern, text, false) } },
);
