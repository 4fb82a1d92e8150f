/** The switches of `regexp` and `regsub`. */

import { choose } from '../../runtime/commands/usage.ts';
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
  private start: Value = 0;

  constructor(args: readonly Value[], allowed: readonly string[]) {
    while (this.count < args.length) {
      const word = toText(args[this.count]);
      if (word === '' || word.charCodeAt(0) !== HYPHEN) return;
      this.count++;
      if (word === '--') return;
      this.apply(allowed.includes(word) ? word : this.expand(word, args, allowed), args);
    }
  }

  /** Where the search begins, which may be past the end. Here `end` is the length of the text. */
  offsetIn(text: string): number {
    return this.start === 0 ? 0 : Math.max(0, toIndex(this.start, text.length));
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
