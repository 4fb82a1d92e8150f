/** The characters as one pattern sees them: those that it cannot tell apart are one symbol. */

import { reserve, spend } from '../../../runtime/meter.ts';
import { boundsUpTo, contains, NEWLINE, UNITS, wordCharacters, type CharSet } from '../syntax/char-set.ts';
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

/**
 * The characters above `NARROW`, cut into runs wherever one of the pattern's sets begins or ends. So their size depends
 * on the pattern, and not on what it has been matched against.
 */
class Runs {
  /** Where each run begins, and where the last one ends. */
  private readonly bounds: number[];
  /** The symbol of each run, or 0 until it has been met. */
  readonly symbols: Int32Array;
  private latest = 0;

  constructor(sets: readonly CharSet[]) {
    const bounds = [NARROW, UNITS].concat(sets.flat().filter((bound) => bound > NARROW));
    reserve(12 * bounds.length);
    this.bounds = [...new Set(Int32Array.from(bounds).sort())];
    this.symbols = new Int32Array(this.bounds.length);
  }

  /** The thousands of characters of an East Asian text are mostly in one run. */
  find(code: number): number {
    const { bounds, latest } = this;
    if (code >= bounds[latest] && code < bounds[latest + 1]) return latest;
    return (this.latest = boundsUpTo(bounds, code) - 1);
  }
}

export class Alphabet {
  /**
   * The symbols of recent characters, each shifted left over its character's high byte. A character below `NARROW` has a
   * place of its own, and the others share the second half by their low bytes.
   */
  private readonly recent = new Int32Array(2 * NARROW);
  private runs: Runs | undefined = undefined;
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
    const place = code < NARROW ? code : NARROW + (code & 0xff);
    const entry = this.recent[place];
    if (entry !== 0 && (entry & 0xff) === code >> 8) return entry >> 8;
    const symbol = code < NARROW ? this.classify(code) : this.symbolOfRun(code);
    this.recent[place] = (symbol << 8) | (code >> 8);
    return symbol;
  }

  private symbolOfRun(code: number): number {
    const runs = (this.runs ??= new Runs([this.words, ...this.sets]));
    return (runs.symbols[runs.find(code)] ||= this.classify(code));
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
    return symbol;
  }
}
