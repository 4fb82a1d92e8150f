/**
 * The first proof that JavaScript's matcher agrees with Tcl's: no text can be matched in two ways.
 *
 * Then the bounds of a match fix its captures, whatever the rules. And a backtracking matcher never comes
 * to the same step at the same position twice, so one attempt takes linear time. What is left to show is
 * that the match it finds first is the one of the preferred length: true of `ab|a`, but not of `a|ab`.
 *
 * Both are decided by walking all pairs of paths that read the same text. Constraints other than `$` are
 * assumed to hold, which can only add paths, and so can only make the proof fail.
 */

import { spend } from '../../../runtime/meter.ts';
import { graphOf, newWalk, type Step } from '../automaton/nfa.ts';
import { overlap, type CharSet } from '../syntax/char-set.ts';
import { prefersShortest, type Node } from '../syntax/tree.ts';

/** The end of the text counts as a character of its own, which only `$` reads. */
const END: CharSet = [-1, 0];
const MAX_COMPARISONS = 100_000;

function setOf({ test }: Step): CharSet | undefined {
  if (test?.kind === 'characters') return test.set;
  return test?.kind === 'assertion' && test.constraint === 'end' ? END : undefined;
}

export class Paths {
  private readonly entry: Step;
  private readonly exit: Step;
  /** For each step reached after reading: the steps that read next, or the exit, in the order they are tried. */
  private readonly successors = new Map<Step, Step[]>();
  private ambiguous = false;

  constructor(private readonly root: Node) {
    const { entry, exit } = graphOf(root, false);
    this.entry = entry;
    this.exit = exit;
    const pending = new Set([entry]);
    for (const step of pending) {
      const readers: Step[] = [];
      this.collect(step, newWalk(), readers);
      this.successors.set(step, readers);
      if (this.ambiguous) break;
      for (const reader of readers) if (reader !== exit) pending.add(reader.next[0]);
    }
  }

  /** Whether backtracking finds the match that Tcl prefers, and finds it in one way only. */
  agreeWithTcl(): boolean {
    if (this.ambiguous) return false;
    const shortest = prefersShortest(this.root);
    const pairs = new Map<number, [Step, Step]>();
    let comparisons = 0;
    const compatible = (early: Step, late: Step): boolean => {
      if (early === late || ++comparisons > MAX_COMPARISONS) return false;
      if (early === this.exit) return shortest && setOf(late) !== END;
      if (late === this.exit) return !shortest && setOf(early) !== END;
      if (overlap(setOf(early) as CharSet, setOf(late) as CharSet))
        pairs.set(early.id * 0x8000 + late.id, [early, late]);
      return true;
    };
    for (const readers of this.successors.values()) {
      for (let early = 0; early < readers.length; early++) {
        for (let late = early + 1; late < readers.length; late++)
          if (!compatible(readers[early], readers[late])) return false;
      }
    }
    for (const [early, late] of pairs.values()) {
      if (!this.after(early).every((one) => this.after(late).every((other) => compatible(one, other))))
        return false;
    }
    return true;
  }

  /**
   * Whether attempts that fail can read the same long stretch again and again, as `\w+@` does on a long
   * word. They cannot if every loop either is sure of a match or stops at whatever could begin one.
   */
  rereads(): boolean {
    const first = this.successors.get(this.entry) as Step[];
    const reached = new Set(first);
    for (const step of reached) {
      if (step === this.exit || this.isSure(step.next[0], newWalk())) continue;
      const set = setOf(step) as CharSet;
      if (step.inLoop && first.some((opener) => overlap(setOf(opener) ?? [], set))) return true;
      for (const next of this.after(step)) reached.add(next);
    }
    return false;
  }

  private after(reader: Step): Step[] {
    return this.successors.get(reader.next[0]) as Step[];
  }

  private collect(step: Step, walk: number, readers: Step[]): void {
    spend(4);
    if (step.seenIn === walk) this.ambiguous = true;
    if (this.ambiguous) return;
    step.seenIn = walk;
    if (step === this.exit || setOf(step) !== undefined) readers.push(step);
    else for (const next of step.next) this.collect(next, walk, readers);
  }

  private isSure(step: Step, walk: number): boolean {
    if (step.test !== undefined || step.seenIn === walk) return false;
    step.seenIn = walk;
    return step === this.exit || step.next.some((next) => this.isSure(next, walk));
  }
}
