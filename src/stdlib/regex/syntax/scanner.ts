/** A place in a pattern's text, with the options that decide how the text is read. */

import { spend } from '../../../runtime/meter.ts';
import { complement, contains, NEWLINE, range, union, withAllCases } from './char-set.ts';
import { LETTERS, SPACES } from './common-classes.ts';
import type { CharSet } from './char-set.ts';
import { badPattern } from './errors.ts';

export const enum Option {
  None = 0,
  NoCase = 1,
  Expanded = 2,
  /** `.` and `[^...]` do not match a newline. */
  LineStop = 4,
  /** `^` and `$` match at a newline. */
  LineAnchor = 8,
  Line = 12,
}

type Flavour = 'advanced' | 'extended' | 'basic' | 'literal';

/** What `regexp -about` can say of a pattern, in its order. */
export const REMARKS = [
  'BACKREF',
  'LOOKAHEAD',
  'BOUNDS',
  'BRACES',
  'BSALNUM',
  'PBOTCH',
  'BBS',
  'NONPOSIX',
  'UNSPEC',
  'UNPORT',
  'LOCALE',
  'EMPTYMATCH',
  'IMPOSSIBLE',
  'SHORTEST',
] as const;

export type Remark = (typeof REMARKS)[number];

/** For each embedded option, the options that it clears and those that it sets. */
const SWITCHES: Readonly<Record<string, readonly [Option, Option]>> = {
  c: [Option.NoCase, Option.None],
  i: [Option.None, Option.NoCase],
  m: [Option.None, Option.Line],
  n: [Option.None, Option.Line],
  p: [Option.LineAnchor, Option.LineStop],
  s: [Option.Line, Option.None],
  t: [Option.Expanded, Option.None],
  w: [Option.LineStop, Option.LineAnchor],
  x: [Option.None, Option.Expanded],
};

const FLAVOURS: Readonly<Record<string, Flavour>> = { b: 'basic', e: 'extended', q: 'literal' };

export function isDigit(character: string): boolean {
  return character >= '0' && character <= '9';
}

export function isLetter(character: string): boolean {
  return character !== '' && contains(LETTERS, character.charCodeAt(0));
}

export class Scanner {
  at = 0;
  flavour: Flavour = 'advanced';
  readonly remarks = new Set<Remark>();

  constructor(
    readonly text: string,
    /** A sum of `Option`s. */
    public options: number,
  ) {
    this.readDirector();
    if (this.flavour === 'advanced' && this.sees('(?') && isLetter(this.peek(2))) this.readEmbeddedOptions();
  }

  get ended(): boolean {
    return this.at >= this.text.length;
  }

  /** The character that many places ahead, or '' past the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.at + ahead);
  }

  next(): string {
    return this.text.charAt(this.at++);
  }

  sees(expected: string): boolean {
    return this.text.startsWith(expected, this.at);
  }

  take(expected: string): boolean {
    const seen = this.sees(expected);
    if (seen) this.at += expected.length;
    return seen;
  }

  note(...remarks: Remark[]): void {
    for (const remark of remarks) this.remarks.add(remark);
  }

  /** Passes the white space and comments of the expanded syntax. */
  skipBlanks(): void {
    while (this.options & Option.Expanded && !this.ended) {
      if (this.sees('#')) this.skipPast('\n');
      else if (contains(SPACES, this.text.charCodeAt(this.at))) this.at++;
      else return;
      spend(10);
      this.note('NONPOSIX');
    }
  }

  /** Passes everything that may stand between two symbols. */
  skipComments(): void {
    for (this.skipBlanks(); this.flavour === 'advanced' && this.take('(?#'); this.skipBlanks()) {
      this.note('NONPOSIX');
      this.skipPast(')');
      spend(10);
    }
  }

  /** The characters that a range stands for, given the options. */
  span(first: number, last = first): CharSet {
    return this.options & Option.NoCase ? withAllCases(first, last) : range(first, last);
  }

  /** The characters that `[^set]` stands for, given the options. */
  allBut(set: CharSet): CharSet {
    return complement(this.options & Option.LineStop ? union([set, range(NEWLINE)]) : set);
  }

  private skipPast(terminator: string): void {
    this.at = this.text.indexOf(terminator, this.at) + 1 || this.text.length;
  }

  private readDirector(): void {
    if (!this.sees('***') || this.text.length < 4) return;
    if (this.sees('***?')) throw badPattern('BADPAT');
    if (this.take('***=')) this.flavour = 'literal';
    else if (!this.take('***:')) throw badPattern('BADRPT');
    this.note('NONPOSIX');
  }

  private readEmbeddedOptions(): void {
    this.note('NONPOSIX');
    for (this.at += 2; !this.take(')');) {
      const letter = this.next();
      if (letter in FLAVOURS) this.flavour = FLAVOURS[letter];
      else if (letter in SWITCHES) this.options = (this.options & ~SWITCHES[letter][0]) | SWITCHES[letter][1];
      else throw badPattern('BADOPT');
    }
  }
}
