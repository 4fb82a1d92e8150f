/** `string is`. */

import type { Definition, Positional } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { attempt, unlessFailing } from '../../runtime/completion.ts';
import { spendOn } from '../../runtime/meter.ts';
import { FIRST_WINDOW, isBeingBuilt } from '../../runtime/values/builder.ts';
import { hexEscape } from '../../runtime/values/code-units.ts';
import { parseList } from '../../runtime/values/list-syntax.ts';
import { toList } from '../../runtime/values/list.ts';
import { integerOf, numericOf, parseBooleanWord } from '../../runtime/values/number.ts';
import { isEmpty, toText, type Value } from '../../runtime/values/value.ts';
import { Trait, traitsOf } from './characters.ts';

/** A test gives this, or else the index at which the value fails. */
const PASSES = -2;
/** The failing index of an integer that is well formed but too large. */
const OVERFLOWS = -1;

type Test = (value: Value, wantsIndex: boolean) => number;

/** Beyond this length V8's search is quicker than a loop. */
const SHORT_TEXT = 32;

/** Finds the first character that is not ASCII with one of these traits. */
function patternOfOthers(traits: number): RegExp {
  const codes = Array.from({ length: 128 }, (_, code) => code).filter((code) => traitsOf(code) & traits);
  return new RegExp(`[^${codes.map(hexEscape).join('')}]`);
}

function everyCharacter(traits: number): Test {
  let others: RegExp | undefined;
  const testText = (text: string): number => {
    spendOn(text);
    const start = text.length > SHORT_TEXT ? text.search((others ??= patternOfOthers(traits))) : 0;
    if (start < 0) return PASSES;
    for (let at = start; at < text.length; at++)
      if ((traitsOf(text.charCodeAt(at)) & traits) === 0) return at;
    return text === '' ? 0 : PASSES;
  };
  return (value) => {
    const early = isBeingBuilt(value) ? testText(value.slice(0, FIRST_WINDOW)) : PASSES;
    return early === PASSES ? testText(toText(value)) : early;
  };
}

function truthOf(value: Value): boolean | undefined {
  const text = toText(value);
  return text === '1' ? true : text === '0' ? false : parseBooleanWord(text);
}

const INTEGER_PREFIX = /^[ \t-\r]*[+-]?(?:0x[\da-f]+|0b[01]+|0o[0-7]+|0[0-7]*|\d+)[ \t-\r]*/i;
const DOUBLE_PREFIX =
  /^[ \t-\r]*[+-]?(?:(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+|inf(?:inity)?|nan(?:\([\da-f \t-\r]+\))?)[ \t-\r]*/i;

function prefixLength(pattern: RegExp, value: Value): number {
  return pattern.exec(toText(value))?.[0].length ?? 0;
}

function integerWithin(limit: number): Test {
  return (value, wantsIndex) => {
    const integer = typeof value === 'number' ? value : integerOf(value);
    if (integer === undefined) return wantsIndex ? prefixLength(INTEGER_PREFIX, value) : 0;
    return integer < limit && integer > -limit ? PASSES : OVERFLOWS;
  };
}

function testDouble(value: Value, wantsIndex: boolean): number {
  if (numericOf(value) !== undefined) return PASSES;
  return wantsIndex ? prefixLength(DOUBLE_PREFIX, value) || prefixLength(INTEGER_PREFIX, value) : 0;
}

function testList(value: Value, wantsIndex: boolean): number {
  if (unlessFailing(() => toList(value)) !== undefined) return PASSES;
  if (!wantsIndex) return 0;
  const starts: number[] = [];
  attempt(() => parseList(toText(value), 'list', starts));
  return starts.at(-1) ?? 0;
}

function buildTests(): ReadonlyMap<string, Test> {
  return new Map<string, Test>([
    ['alnum', everyCharacter(Trait.Alpha | Trait.Digit)],
    ['alpha', everyCharacter(Trait.Alpha)],
    ['ascii', everyCharacter(Trait.Ascii)],
    ['control', everyCharacter(Trait.Control)],
    ['boolean', (value) => (truthOf(value) === undefined ? 0 : PASSES)],
    ['digit', everyCharacter(Trait.Digit)],
    ['double', testDouble],
    ['entier', integerWithin(Infinity)],
    ['false', (value) => (truthOf(value) === false ? PASSES : 0)],
    ['graph', everyCharacter(Trait.Graph)],
    ['integer', integerWithin(2 ** 32)],
    ['list', testList],
    ['lower', everyCharacter(Trait.Lower)],
    ['print', everyCharacter(Trait.Graph | Trait.Separator)],
    ['punct', everyCharacter(Trait.Punct)],
    ['space', everyCharacter(Trait.Space)],
    ['true', (value) => (truthOf(value) === true ? PASSES : 0)],
    ['upper', everyCharacter(Trait.Upper)],
    ['wideinteger', integerWithin(2 ** 64)],
    ['wordchar', everyCharacter(Trait.Word)],
    ['xdigit', everyCharacter(Trait.Hex)],
  ]);
}

let tests: ReadonlyMap<string, Test> | undefined;

function className(word: Value): string {
  return choose(word, [...(tests ??= buildTests()).keys()], 'class');
}

function testFor(word: Value): Test {
  tests ??= buildTests();
  return tests.get(toText(word)) ?? (tests.get(className(word)) as Test);
}

function failingIndex(test: Test, value: Value, strict: boolean, wantsIndex: boolean): number {
  const index = test(value, wantsIndex);
  return index === 0 && !strict && isEmpty(value) ? PASSES : index;
}

const OPTIONS = ['-strict', '-failindex'] as const;
const OPTION_USAGE = '?-strict? ?-failindex var? str';

/** `string is class ?-strict? str`, the forms that set no variable. */
function isInClass(name: Value, second: Value, third?: Value): Value {
  const test = testFor(name);
  if (third !== undefined && second !== '-strict' && choose(second, OPTIONS) !== '-strict') {
    throw wrongArgs('string', OPTION_USAGE, ['is', className(name)]);
  }
  return failingIndex(test, third ?? second, third !== undefined, false) === PASSES ? 1 : 0;
}

function specialised(count: number, test: Test | undefined): Positional {
  if (test === undefined) return isInClass;
  if (count === 2) return (_name, value) => (failingIndex(test, value, false, false) === PASSES ? 1 : 0);
  return (name, option, value) =>
    option === '-strict' ? +(test(value, false) === PASSES) : isInClass(name, option, value);
}

const general = command(`class ${OPTION_USAGE}`, (args, interp, name) => {
  const test = testFor(args[0]);
  const last = args.length - 1;
  let strict = false;
  let failVariable: Value | undefined;
  for (let at = 1; at < last; at++) {
    if (choose(args[at], OPTIONS) === '-strict') strict = true;
    else if (++at < last) failVariable = args[at];
    else throw wrongArgs(name, OPTION_USAGE, [className(args[0])]);
  }
  const index = failingIndex(test, args[last], strict, failVariable !== undefined);
  if (index === PASSES) return 1;
  if (failVariable !== undefined) interp.setVar(failVariable, index);
  return 0;
});

export const is: Definition = {
  run: general.run,
  inline: {
    kind: 'pure',
    arity: { min: 2, max: 3 },
    positional: (count, name = '') =>
      specialised(
        count,
        unlessFailing(() => testFor(name)),
      ),
    variadic: (args) => isInClass(args[0], args[1], args[2]),
    borrows: false,
  },
};
