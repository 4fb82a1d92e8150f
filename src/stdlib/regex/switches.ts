/** The switches of `regexp` and `regsub`. */

import type { Positional } from '../../runtime/commands/command.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { attempt, Completion } from '../../runtime/completion.ts';
import { toIndex } from '../../runtime/values/position.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { Option } from './syntax/scanner.ts';

const HYPHEN = 45;

export class Switches {
  /** How many arguments they take up. */
  count = 0;
  /** A sum of `Option`s. */
  options: number = Option.None;
  all = false;
  about = false;
  indices = false;
  inline = false;
  /** The word after `-start`. */
  start: Value = 0;

  constructor(args: readonly Value[], allowed: readonly string[]) {
    while (this.count < args.length) {
      const word = toText(args[this.count]);
      if (word === '' || word.charCodeAt(0) !== HYPHEN) return;
      this.count++;
      if (word === '--') return;
      this.apply(allowed.includes(word) ? word : this.expand(word, args, allowed), args);
    }
  }

  /** tclsh takes one abbreviation, in a plain test such as `regexp -noc $pattern $text`. */
  private expand(word: string, args: readonly Value[], allowed: readonly string[]): string {
    const rest = args.slice(this.count).map(toText);
    const isPlainTest = this.count === 1 && rest.length === (rest[0] === '--' ? 3 : 2);
    if (isPlainTest && word.length > 1 && '-nocase'.startsWith(word)) return '-nocase';
    return choose(word, allowed, 'option', true);
  }

  private apply(name: string, args: readonly Value[]): void {
    if (name === '-all') this.all = true;
    else if (name === '-inline') this.inline = true;
    else if (name === '-nocase') this.options |= Option.NoCase;
    else if (name === '-indices') this.indices = true;
    else if (name === '-line') this.options |= Option.Line;
    else if (name === '-linestop') this.options |= Option.LineStop;
    else if (name === '-lineanchor') this.options |= Option.LineAnchor;
    else if (name === '-expanded') this.options |= Option.Expanded;
    else if (name === '-about') this.about = true;
    else if (this.count < args.length) {
      this.start = args[this.count++];
      toIndex(this.start, 0);
    }
  }
}

/** Where the search begins, which may be past the end. Here `end` is the length of the text. */
export function offsetIn(length: number, start: Value): number {
  return start === 0 ? 0 : Math.max(0, toIndex(start, length));
}

/** The switches of a call that is being compiled, and where those end that are of no more use. */
export interface PlannedSwitches {
  readonly switches: Switches;
  /** Either `switches.count`, or the place of a computed word after `-start`. At most `--` follows that. */
  readonly from: number;
  /** Whether the word after the switches is computed, and could turn out to be one more. */
  readonly isOpen: boolean;
}

export function planSwitches(
  literals: readonly (string | undefined)[],
  allowed: readonly string[],
): PlannedSwitches | undefined {
  const switches = attempt(
    () =>
      new Switches(
        literals.map((literal) => literal ?? 0),
        allowed,
      ),
  );
  if (switches instanceof Completion) return undefined;
  const { count } = switches;
  const isEnded = literals[count - 1] === '--';
  const computed = literals.indexOf(undefined);
  const from = computed < 0 ? count : Math.min(computed, count);
  return from + +isEnded + 1 < count
    ? undefined
    : { switches, from, isOpen: !isEnded && literals[count] === undefined };
}

/** A function of what follows `from`, made of one that takes the start and then the other words. */
export function startingAt({ switches, from }: PlannedSwitches, run: Positional): Positional {
  const { count, start } = switches;
  if (from === count) return (pattern, text, replacement) => run(start, pattern, text, replacement);
  const checked: Positional = (word, pattern, text, replacement) => {
    toIndex(word, 0);
    return run(word, pattern, text, replacement);
  };
  return from + 1 === count ? checked : (word, _end, pattern, text) => checked(word, pattern, text);
}
