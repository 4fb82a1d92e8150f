/** A tree as a nondeterministic automaton: a graph of steps, which reads the subject forwards or backwards. */

import { reserve } from '../../../runtime/meter.ts';
import { prefersShortest } from '../syntax/tree.ts';
import type { Assertion, Characters, Lookahead, Node, Repeat } from '../syntax/tree.ts';

const STEP_BYTES = 100;

export class Step {
  /** The last walk over the graph that came here; see `newWalk`. */
  seenIn = 0;

  constructor(
    readonly id: number,
    /** What must hold to go on. Only `Characters` consume anything. */
    readonly test: Characters | Assertion | Lookahead | undefined,
    /** The ways on, in the order that a backtracking matcher would try them. */
    public next: Step[],
    /** Whether one match can pass this step any number of times. */
    readonly inLoop: boolean,
  ) {}
}

let walks = 0;

/** A number with which to mark steps as seen, so that no mark needs clearing. */
export function newWalk(): number {
  return ++walks;
}

export class Nfa {
  private count = 0;
  private loops = 0;

  constructor(readonly backwards: boolean) {}

  /** A step that tests nothing: a fork, or a place at which to accept. */
  junction(next: Step[]): Step {
    return this.step(undefined, next);
  }

  /** The first step of a graph that matches `node` and goes on to `next`. */
  add(node: Node, next: Step): Step {
    switch (node.kind) {
      case 'group':
        return this.add(node.body, next);
      case 'backReference':
        // No automaton can compare with a capture. Whatever the group could match is a superset to check later.
        return this.add(node.group.body, next);
      case 'choice':
        return this.junction(node.items.map((branch) => this.add(branch, next)));
      case 'sequence':
        for (const item of this.backwards ? node.items : node.items.toReversed()) next = this.add(item, next);
        return next;
      case 'repeat':
        return this.addRepeat(node, next);
      default:
        return this.step(node, [next]);
    }
  }

  private step(test: Step['test'], next: Step[]): Step {
    reserve(STEP_BYTES);
    return new Step(this.count++, test, next, this.loops > 0);
  }

  private addRepeat(node: Repeat, exit: Step): Step {
    const either = (again: Step): Step[] => (prefersShortest(node) ? [exit, again] : [again, exit]);
    let entry = exit;
    let required = node.min;
    if (node.max === Infinity) {
      this.loops++;
      const fork = this.junction([]);
      const body = this.add(node.body, fork);
      this.loops--;
      fork.next = either(body);
      entry = required-- > 0 ? body : fork;
    } else {
      for (let count = node.min; count < node.max; count++)
        entry = this.junction(either(this.add(node.body, entry)));
    }
    for (; required > 0; required--) entry = this.add(node.body, entry);
    return entry;
  }
}

/** The part of a graph between two steps. */
export interface Graph {
  readonly entry: Step;
  readonly exit: Step;
  readonly backwards: boolean;
}

export function graphOf(node: Node, backwards: boolean): Graph {
  const nfa = new Nfa(backwards);
  const exit = nfa.junction([]);
  return { entry: nfa.add(node, exit), exit, backwards };
}
