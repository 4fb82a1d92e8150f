/** The characters as one pattern sees them: those that it cannot tell apart are one symbol. */

import { reserve, spend } from '../../../runtime/meter.ts';
import { contains, NEWLINE, wordCharacters, type CharSet } from '../syntax/char-set.ts';
import { Trait, type Constraint, type Node } from '../syntax/tree.ts';

/** What a constraint can see on one side of a position. */
export const enum Side {
  /** An end of the text, or the start of a line at which the search begins. */
  Edge,
  /** The search begins here, in the middle of a line. */
  Cut,
  Newline,
  Word,
  Other,
}

export function holds(constraint: Constraint, before: Side, after: Side): boolean {
  switch (constraint) {
    case 'textStart':
      return before === Side.Edge || before === Side.Cut;
    case 'start':
      return before === Side.Edge;
    case 'lineStart':
      return before === Side.Edge || before === Side.Newline;
    case 'end':
      return after === Side.Edge;
    case 'lineEnd':
      return after === Side.Edge || after === Side.Newline;
    case 'wordStart':
      return before !== Side.Word && after === Side.Word;
    case 'wordEnd':
      return before === Side.Word && after !== Side.Word;
    case 'wordEdge':
      return (before === Side.Word) !== (after === Side.Word);
    case 'notWordEdge':
      return (before === Side.Word) === (after === Side.Word);
  }
}

/** The symbols for what lies beyond the subject. No symbol is 0. */
export const EDGE = 1;
export const CUT = 2;
export const NARROW = 256;

export class Alphabet {
  /** The symbol of each character, or 0 until it has been met. A page has `NARROW` characters. */
  private readonly narrow = new Int32Array(NARROW);
  private readonly pages: (Int32Array | undefined)[] = [this.narrow];
  /** For each symbol: one of its characters, and how constraints see it. */
  readonly samples = [-1, -1, -1];
  readonly sides = [Side.Edge, Side.Edge, Side.Cut];
  private readonly bySignature = new Map<string, number>();
  private readonly sets = new Set<CharSet>();
  private readonly words: CharSet;

  constructor(root: Node) {
    this.words = root.traits & Trait.Words ? wordCharacters() : [];
    this.gather(root);
  }

  symbolOf(code: number): number {
    return (code < NARROW ? this.narrow[code] : this.pageOf(code)[code % NARROW]) || this.classify(code);
  }

  private pageOf(code: number): Int32Array {
    const { pages } = this;
    const index = (code / NARROW) | 0;
    while (pages.length <= index) pages.push(undefined);
    if (pages[index] === undefined) reserve(4 * NARROW);
    return (pages[index] ??= new Int32Array(NARROW));
  }

  private gather(node: Node): void {
    if (node.kind === 'characters') this.sets.add(node.set);
    else if ('body' in node) this.gather(node.body);
    else if ('items' in node) for (const item of node.items) this.gather(item);
  }

  private classify(code: number): number {
    spend(this.sets.size);
    const side = code === NEWLINE ? Side.Newline : contains(this.words, code) ? Side.Word : Side.Other;
    let signature = `${side}`;
    let index = 0;
    for (const set of this.sets) {
      if (contains(set, code)) signature += ` ${index}`;
      index++;
    }
    let symbol = this.bySignature.get(signature);
    if (symbol === undefined) {
      this.bySignature.set(signature, (symbol = this.samples.length));
      this.samples.push(code);
      this.sides.push(side);
    }
    return (this.pageOf(code)[code % NARROW] = symbol);
  }
}
