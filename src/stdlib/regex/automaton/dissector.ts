/**
 * Shares out a match, whose bounds are known, among the groups of a pattern that has no back references.
 *
 * It works from the outside in and from left to right. Each part takes as much as it can, or as little if
 * it prefers that, provided that the rest can match what is left. For `(a|ab)(c|bcd)(d*)` on `abcd`:
 *
 *     (a|ab) forwards can end at             1  2
 *     (c|bcd)(d*) backwards can begin at     1  2      so the first group is "ab"
 *
 * No choice is ever undone, so each part of the pattern costs a pass or two over its share.
 */

import { prefersShortest, Trait, VARIABLE, type Node, type Repeat } from '../syntax/tree.ts';
import type { Automata, Part } from './automata.ts';
import type { State } from './dfa.ts';
import type { Subject } from './subject.ts';

export class Dissector {
  constructor(
    protected readonly subject: Subject,
    protected readonly automata: Automata,
    /** The start and end of each group, filled in as they are found. */
    protected readonly offsets: number[],
  ) {}

  /** `node` must match the text from `begin` to `end`. */
  dissect(node: Node, begin: number, end: number): void {
    if ((node.traits & Trait.Captures) === 0) return;
    if (node.kind === 'group') {
      this.capture(node.index, begin, end);
      this.dissect(node.body, begin, end);
    } else if (node.kind === 'choice') {
      this.dissect(node.items.find((branch) => this.spans(branch, begin, end)) as Node, begin, end);
    } else if (node.kind === 'sequence') {
      this.dissectParts(this.automata.partsOf(node), 0, begin, end);
    } else if (node.kind === 'repeat') {
      if (node.min === 1 && node.max === 1) this.dissect(node.body, begin, end);
      else if (node.min > 0) this.dissectParts(this.automata.partsOf(node), 0, begin, end);
      else if (begin < end) this.dissect(node.body, this.lastTurn(node, begin, end), end);
    }
  }

  protected capture(index: number, begin: number, end: number): void {
    this.offsets[2 * index] = begin;
    this.offsets[2 * index + 1] = end;
  }

  protected spans(node: Node, begin: number, end: number): boolean {
    return this.subject.ends(this.automata.forward(node), begin, end).at(-1) === end;
  }

  protected dissectParts(parts: readonly Part[], first: number, begin: number, end: number): void {
    for (let at = first; at < parts.length; at++) {
      const part = parts[at];
      const middle = this.divide(part, begin, end);
      this.dissect(part.node, begin, middle);
      if ((part.restTraits & Trait.Captures) === 0) return;
      begin = middle;
    }
  }

  private divide(part: Part, begin: number, end: number): number {
    if (part.node.width !== VARIABLE) return begin + part.node.width;
    if (part.restWidth !== VARIABLE) return end - part.restWidth;
    const allowed = this.subject.starts(part.rest, end, begin);
    const shortest = takesLeast(part.node);
    if (shortest && allowed[end - begin] === 1 && this.spans(part.node, begin, begin)) return begin;
    return Math.max(begin, this.subject.nextEnd(part.forward, begin, end, allowed, shortest));
  }

  /** Where the last turn of a repeat begins. Its body decides how much each turn takes, and none is empty. */
  private lastTurn(node: Repeat, begin: number, end: number): number {
    const { subject, automata } = this;
    if (node.max === 1) return begin;
    if (node.body.width !== VARIABLE) return end - node.body.width;
    const body = automata.forward(node.body);
    const bounded = node.max !== Infinity;
    const tracks = bounded ? undefined : new Map<number, State[]>();
    let allowed: Uint8Array | undefined;
    for (let left = node.max - 1; ; left--) {
      if (bounded || allowed === undefined)
        allowed = subject.starts(automata.lastTurns(node, left), end, begin);
      const next = subject.nextEnd(body, begin, end, allowed, prefersShortest(node.body), tracks);
      if (next === end) return begin;
      begin = next;
    }
  }
}

/** Whether a part takes the least that it can. `{1,1}` sets a preference only for what encloses it. */
export function takesLeast(node: Node): boolean {
  return prefersShortest(node.kind === 'repeat' && node.min === 1 && node.max === 1 ? node.body : node);
}
