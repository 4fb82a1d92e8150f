/** Matching by automata, which serves every pattern. Without back references it takes linear time. */

import type { OpenEnd } from '../syntax/open-end.ts';
import type { Pattern } from '../syntax/parser.ts';
import { needsOneAttempt, prefersShortest, Trait, type Node } from '../syntax/tree.ts';
import { Automata } from './automata.ts';
import { Backtracker } from './backtracker.ts';
import { Goal, type Dfa } from './dfa.ts';
import { Dissector } from './dissector.ts';
import { Subject } from './subject.ts';

export class AutomatonMatcher {
  /** The bounds of the last match that `find` reported. */
  start = 0;
  end = 0;
  private readonly automata: Automata;
  private readonly searched: Node;
  private readonly searcher: Dfa;
  private readonly anchored: boolean;
  private readonly shortest: boolean;
  private readonly backtracks: boolean;

  constructor(
    private readonly pattern: Pattern,
    private readonly openEnd: OpenEnd | undefined,
  ) {
    const root = (this.searched = openEnd?.head ?? pattern.root);
    this.automata = new Automata(pattern.root);
    this.anchored = needsOneAttempt(root);
    this.shortest = openEnd === undefined && prefersShortest(root);
    this.backtracks = (root.traits & Trait.BackReferences) !== 0;
    this.searcher = this.anchored
      ? this.automata.forward(root)
      : this.automata.make(root, false, this.shortest || this.backtracks ? Goal.Shortest : Goal.Longest);
  }

  test(text: string, from: number): boolean {
    if (this.backtracks) return this.find(text, from);
    return new Subject(text, from, this.automata).scan(this.searcher, from, true) >= 0;
  }

  find(text: string, from: number): boolean {
    const subject = new Subject(text, from, this.automata);
    if (this.backtracks) return this.backtrack(subject) !== undefined;
    const found = this.search(subject, from);
    if (this.openEnd !== undefined) this.end = text.length;
    return found;
  }

  /** The start and end of the match and of each group. */
  locate(text: string, from: number): number[] | undefined {
    const subject = new Subject(text, from, this.automata);
    if (this.backtracks) return this.backtrack(subject);
    if (!this.search(subject, from)) return undefined;
    const offsets = this.blankOffsets();
    const { openEnd } = this;
    const root = openEnd?.unpinned ?? this.pattern.root;
    new Dissector(subject, this.automata, offsets).dissect(root, this.start, this.end);
    if (openEnd !== undefined)
      for (const group of openEnd.groups) offsets[2 * group + 1] = this.end = text.length;
    return offsets;
  }

  isDecidedWithin(text: string, from: number): boolean {
    const subject = new Subject(text, from, this.automata);
    subject.scan(this.searcher, from, this.anchored && this.shortest);
    return from + subject.read <= text.length;
  }

  private blankOffsets(): number[] {
    const offsets = [this.start, this.end];
    for (let group = 0; group < this.pattern.groupCount; group++) offsets.push(-1, -1);
    return offsets;
  }

  private search(subject: Subject, begin: number): boolean {
    const end = subject.scan(this.searcher, begin, this.anchored && this.shortest);
    if (end < 0) return false;
    const { start } = subject;
    this.start =
      start >= 0
        ? start
        : end - subject.starts(this.automata.backward(this.searched), end, begin).lastIndexOf(1);
    this.end = end;
    return true;
  }

  /** Tries each match that the automata allow, best first. */
  private backtrack(subject: Subject): number[] | undefined {
    const { root, ignoresCase } = this.pattern;
    const offsets = this.blankOffsets();
    const backtracker = new Backtracker(subject, this.automata, offsets, ignoresCase);
    const { length } = subject.text;
    for (let begin = subject.from; begin <= length && this.search(subject, begin); begin = this.start + 1) {
      const ends = subject.ends(this.automata.forward(root), this.start, length);
      for (const end of this.shortest ? ends : ends.reverse()) {
        if (!backtracker.verify(root, this.start, end)) continue;
        offsets[0] = this.start;
        offsets[1] = this.end = end;
        return offsets;
      }
    }
    return undefined;
  }
}
