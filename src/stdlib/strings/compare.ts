/** `string compare`, `equal` and `match`. */

import type { Definition, Positional } from '../../runtime/commands/command.ts';
import { pureVariadic } from '../../runtime/commands/define.ts';
import { CalledAs, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import { foldCase, lowerCode } from '../../runtime/folding.ts';
import { compileGlob, hasWildcards, matchGlob } from '../../runtime/glob.ts';
import { textEqual } from '../../runtime/math/comparison.ts';
import { spend, spendOn, UNMETERED_LENGTH } from '../../runtime/meter.ts';
import { isBeingBuilt, sliceText, textLength, type TclBuilder } from '../../runtime/values/builder.ts';
import { toInt } from '../../runtime/values/number.ts';
import { isEmpty, toText, type Value } from '../../runtime/values/value.ts';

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
  if (left.length > UNMETERED_LENGTH) spend(Math.min(left.length, right.length));
  return left === right ? 0 : left < right ? -1 : 1;
}

/** Most texts differ within this many characters, and then need not be folded. */
const COMPARED_ONE_BY_ONE = 64;

function compareFolded(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let at = 0; at < shared; at++) {
    if (at === COMPARED_ONE_BY_ONE)
      return compareTexts(left, right) && compareTexts(foldCase(left), foldCase(right));
    const difference = lowerCode(left.charCodeAt(at)) - lowerCode(right.charCodeAt(at));
    if (difference !== 0) return difference < 0 ? -1 : 1;
  }
  return Math.sign(left.length - right.length);
}

/** At most `length` characters, unless that is negative. One past the end of `other` is enough to order them. */
function partToCompare(value: Value, other: Value, length: number): string {
  // Any character will do to come after nothing.
  if (length !== 0 && isEmpty(other)) return isEmpty(value) ? '' : ' ';
  if (length < 0 && !isBeingBuilt(value)) return toText(value);
  if (isEmpty(value)) return '';
  const needed = Math.min(textLength(value), textLength(other) + 1);
  return sliceText(value, 0, length < 0 ? needed : Math.min(length, needed));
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
  const left = partToCompare(args[count], args[count + 1], length);
  const right = partToCompare(args[count + 1], args[count], length);
  return nocase ? compareFolded(left, right) : compareTexts(left, right);
}

export const compare = pureVariadic(COMPARE_USAGE, (args) => compareWithOptions('compare', args), {
  shortcuts: {
    2: (left, right) =>
      left === right ? 0 : compareTexts(partToCompare(left, right, -1), partToCompare(right, left, -1)),
  },
});

export const equal = pureVariadic(
  COMPARE_USAGE,
  (args) => (compareWithOptions('equal', args) === 0 ? 1 : 0),
  {
    shortcuts: { 2: textEqual },
  },
);

/** A pattern with a star at just one end, and nothing else special, looks only at the other end of a text. */
function partToMatch(pattern: string, builder: TclBuilder): string {
  const { length } = builder;
  const count = Math.min(pattern.length, length);
  if (pattern.endsWith('*') && !hasWildcards(pattern.slice(0, -1))) return builder.slice(0, count);
  if (pattern.startsWith('*') && !hasWildcards(pattern.slice(1)))
    return builder.slice(length - count, length);
  return toText(builder);
}

function matches(pattern: Value, value: Value, nocase: boolean): number {
  const text = isBeingBuilt(value) ? partToMatch(toText(pattern), value) : toText(value);
  spendOn(text);
  return matchGlob(toText(pattern), text, nocase) ? 1 : 0;
}

const matchAny = pureVariadic(
  '?-nocase? pattern string',
  (args) => {
    if (args.length === 2) return matches(args[0], args[1], false);
    requireNocase(args[0]);
    return matches(args[1], args[2], true);
  },
  { shortcuts: { 2: (pattern, text) => matches(pattern, text, false) } },
);

export const match: Definition = {
  ...matchAny,
  plan(literals) {
    const [pattern, nocase] = [literals.at(-2), literals.length === 3];
    if (pattern === undefined || literals.length > 3 || (nocase && literals[0] !== '-nocase'))
      return undefined;
    const test = compileGlob(pattern, nocase);
    const apply: Positional = function match(value) {
      if (typeof value !== 'string' || value.length > UNMETERED_LENGTH)
        return matches(pattern, value, nocase);
      return test(value) ? 1 : 0;
    };
    return { from: literals.length - 1, to: literals.length, apply };
  },
};
