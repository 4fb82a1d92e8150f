/**
 * Shares out a match among the groups of a pattern that has back references.
 *
 * The automata accept too much for such a pattern, so a division may turn out wrong, and the next best
 * is then tried. As in tclsh, a part that has matched its share is not asked for other ways to match it.
 */

import { lowerCode } from '../../../runtime/folding.ts';
import { spend } from '../../../runtime/meter.ts';
import { prefersShortest, Trait, type BackReference, type Node, type Repeat } from '../syntax/tree.ts';
import type { Automata, Part } from './automata.ts';
import { Dissector, takesLeast } from './dissector.ts';
import type { Subject } from './subject.ts';

export class Backtracker extends Dissector {
  constructor(
    subject: Subject,
    automata: Automata,
    offsets: number[],
    private readonly ignoresCase: boolean,
  ) {
    super(subject, automata, offsets);
  }

  /** Whether `node`, whose automaton accepts the text from `begin` to `end`, really matches it. */
  verify(node: Node, begin: number, end: number): boolean {
    spend(10);
    this.forget(node);
    if ((node.traits & Trait.BackReferences) === 0) {
      this.dissect(node, begin, end);
      return true;
    }
    const matched = this.verifyInside(node, begin, end);
    if (!matched) this.forget(node);
    return matched;
  }

  private verifyInside(node: Node, begin: number, end: number): boolean {
    switch (node.kind) {
      case 'group':
        this.capture(node.index, begin, end);
        return this.verify(node.body, begin, end);
      case 'choice':
        return node.items.some((branch) => this.spans(branch, begin, end) && this.verify(branch, begin, end));
      case 'sequence':
        return this.verifyParts(this.automata.partsOf(node), 0, begin, end);
      case 'repeat':
        if (node.body.kind === 'backReference')
          return this.repeats(node.body, node.min, node.max, begin, end);
        if (node.min === 1 && node.max === 1) return this.verify(node.body, begin, end);
        return (node.min === 0 && begin === end) || this.verifyTurns(node, begin, end);
      default:
        return this.repeats(node as BackReference, 1, 1, begin, end);
    }
  }

  private forget(node: Node): void {
    if ((node.traits & Trait.Captures) === 0) return;
    spend(1);
    if (node.kind === 'group') this.capture(node.index, -1, -1);
    if ('body' in node) this.forget(node.body);
    else if ('items' in node) for (const item of node.items) this.forget(item);
  }

  private verifyParts(parts: readonly Part[], at: number, begin: number, end: number): boolean {
    const { node, forward, rest } = parts[at];
    if (at === parts.length - 1) return this.verify(node, begin, end);
    const allowed = this.subject.starts(rest, end, begin);
    const middles = this.subject.ends(forward, begin, end);
    return (takesLeast(node) ? middles : middles.reverse()).some(
      (middle) =>
        allowed[end - middle] === 1 &&
        this.verify(node, begin, middle) &&
        this.verifyParts(parts, at + 1, middle, end),
    );
  }

  /** A search for turns that add up to the share, with its own stack because there may be very many. */
  private verifyTurns(node: Repeat, begin: number, end: number): boolean {
    const { body, min, max } = node;
    const turn = (start: number): { start: number; untried: number[] } => {
      const ends = this.subject.ends(this.automata.forward(body), start, end);
      return { start, untried: prefersShortest(body) ? ends.reverse() : ends };
    };
    const turns = [turn(begin)];
    const tried = new Set<string>();
    while (turns.length > 0) {
      const count = turns.length;
      const { start, untried } = turns[count - 1];
      const next = untried.pop();
      if (next === undefined) {
        turns.pop();
        continue;
      }
      // A turn may be empty only if the minimum cannot be reached otherwise.
      if (next === start && next < end && min - count < end - next) continue;
      // As in tclsh, the turn that reaches the end is the last: no empty ones follow to make up the minimum.
      const complete = next === end;
      if (complete && count < min) continue;
      const place = `${next} ${max === Infinity ? Math.min(count, min) : count}`;
      if ((!complete && (count === max || tried.has(place))) || !this.verify(body, start, next)) continue;
      if (complete) return true;
      tried.add(place);
      turns.push(turn(next));
    }
    return false;
  }

  /** Whether the share is between `min` and `max` copies of what a group captured. */
  private repeats({ group }: BackReference, min: number, max: number, begin: number, end: number): boolean {
    const start = this.offsets[2 * group.index];
    const length = this.offsets[2 * group.index + 1] - start;
    if (start < 0) return false;
    if (length === 0) return begin === end;
    const copies = (end - begin) / length;
    if (!Number.isInteger(copies) || copies < min || copies > max) return false;
    spend(end - begin);
    const { text } = this.subject;
    for (let at = begin; at < end; at++) {
      const wanted = text.charCodeAt(start + ((at - begin) % length));
      const actual = text.charCodeAt(at);
      if (wanted !== actual && !(this.ignoresCase && lowerCode(wanted) === lowerCode(actual))) return false;
    }
    return true;
  }
}
