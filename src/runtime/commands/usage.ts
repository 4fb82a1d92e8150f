/** The messages that all commands share: `wrong # args` and `bad option`. */

import { tclError, type Completion } from '../completion.ts';
import { hasAt } from '../glob.ts';
import { reserve, spendOn } from '../meter.ts';
import { quoteElement } from '../values/list-syntax.ts';
import { TclObject, toText, type Value } from '../values/value.ts';
import { joinWords, wordsAfter, wordsOf } from '../values/words.ts';
import type { Arity } from './command.ts';

/**
 * The name of a command that was reached through an ensemble, an alias or a method. It spells the real
 * name, and remembers what the script wrote, so that errors can say `string length`.
 */
export class CalledAs extends TclObject {
  constructor(
    name: string,
    /** The words that the script wrote. */
    readonly written: readonly Value[],
    /** How many arguments were put in ahead of the script's own. */
    readonly inserted = 0,
  ) {
    super();
    this.text = name;
  }

  protected render(): string {
    return this.text as string;
  }
}

/** The words that the script wrote to reach a command and its first arguments, `words`. */
export function writtenWords(name: Value, words: readonly Value[] = []): Value[] {
  if (!(name instanceof CalledAs) || name.inserted > words.length) return joinWords(wordsOf(name), words);
  const { written, inserted } = name;
  const [first] = written;
  return first instanceof CalledAs
    ? writtenWords(first, joinWords(wordsAfter(written, 1), words, inserted))
    : joinWords(written, words, inserted);
}

/** `words` are arguments to show as they are, ahead of the `usage`. */
export function wrongArgs(name: Value, usage: string, words: readonly Value[] = []): Completion {
  const shown = writtenWords(name, words).map((word, at) => {
    const text = toText(word);
    reserve(text.length);
    return quoteElement(text, at === 0);
  });
  if (usage !== '') shown.push(usage);
  return tclError(`wrong # args: should be "${shown.join(' ')}"`, 'TCL', 'WRONGARGS');
}

/** The number of arguments that a usage such as `list ?index ...?` allows. */
export function arityOf(usage: string): Arity {
  const count = (text: string): number => text.split(' ').filter((word) => word !== '').length;
  const min = count(usage.replace(/\?[^?]*\?|\.\.\./g, ''));
  return { min, max: usage.includes('...') ? Infinity : count(usage) };
}

/** `a, b, or c` */
export function alternatives(choices: readonly string[]): string {
  if (choices.length <= 2) return choices.join(' or ');
  return `${choices.slice(0, -1).join(', ')}, or ${choices[choices.length - 1]}`;
}

/** The choice that `word` is, or is a unique prefix of. */
export function matchChoice<Choice extends string>(
  word: string,
  choices: readonly Choice[],
): Choice | undefined {
  for (let at = 0; at < choices.length; at++) {
    spendOn(word);
    if (choices[at] === word) return choices[at];
  }
  return matchPrefix(word, choices);
}

function matchPrefix<Choice extends string>(word: string, choices: readonly Choice[]): Choice | undefined {
  let match: Choice | undefined;
  for (let at = 0; at < choices.length && word !== ''; at++) {
    if (!hasAt(choices[at], word, 0)) continue;
    if (match !== undefined) return undefined;
    match = choices[at];
  }
  return match;
}

/** Picks an option from a table, by unique prefix unless `exact`: `choose(word, ['-all', '-inline'])`. */
export function choose<const Choice extends string>(
  value: Value,
  choices: readonly Choice[],
  noun = 'option',
  exact = false,
): Choice {
  const word = toText(value);
  const match = matchChoice(word, choices);
  if (match !== undefined && (!exact || match === word)) return match;
  throw badChoice(word, choices, noun, exact);
}

function badChoice(word: string, choices: readonly string[], noun: string, exact: boolean): Completion {
  const ambiguous = !exact && choices.filter((choice) => choice.startsWith(word)).length > 1;
  const message = `${ambiguous ? 'ambiguous' : 'bad'} ${noun} "${word}": must be ${alternatives(choices)}`;
  return tclError(message, 'TCL', 'LOOKUP', 'INDEX', noun, word);
}
