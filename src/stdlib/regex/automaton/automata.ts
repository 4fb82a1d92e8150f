/** The automata for the parts of one pattern, each made when it is first needed. */

import { combine, repeat, sequence, Trait, type Node, type Repeat, type Sequence } from '../syntax/tree.ts';
import { Alphabet } from './alphabet.ts';
import { Dfa, Goal } from './dfa.ts';
import { graphOf, Nfa } from './nfa.ts';

/** A stretch of a sequence that is given its share of a match as a whole. */
export interface Part {
  readonly node: Node;
  readonly forward: Dfa;
  /** The parts after this one: read backwards, their fixed width if any, and their traits. */
  readonly rest: Dfa;
  readonly restWidth: number;
  readonly restTraits: number;
}

const OWN_PART = Trait.Mixed | Trait.Captures | Trait.BackReferences;

export class Automata {
  readonly alphabet: Alphabet;
  private readonly forwards = new Map<Node, Dfa>();
  private readonly backwards = new Map<Node, Dfa>();
  private readonly unanchored = new Map<Node, Dfa>();
  private readonly parts = new Map<Node, Part[]>();

  constructor(root: Node) {
    this.alphabet = new Alphabet(root);
  }

  make(node: Node, backwards: boolean, goal: Goal): Dfa {
    return new Dfa(graphOf(node, backwards), goal, this.alphabet);
  }

  forward(node: Node): Dfa {
    return this.forwards.get(node) ?? keep(this.forwards, node, this.make(node, false, Goal.Anchored));
  }

  backward(node: Node): Dfa {
    return this.backwards.get(node) ?? keep(this.backwards, node, this.make(node, true, Goal.Anchored));
  }

  /** Reads backwards up to `turns` turns of a repeat whose minimum is 0. */
  lastTurns(node: Repeat, turns: number): Dfa {
    if (turns === Infinity) return this.backward(node);
    const optional = repeat(node.body, 0, 1, Trait.None);
    const parts =
      this.parts.get(node) ?? keep(this.parts, node, this.link(new Array<Node>(node.max).fill(optional)));
    return parts[node.max - 1 - turns].rest;
  }

  /** Reads backwards, and finds the matches that end anywhere. */
  everyStart(node: Node): Dfa {
    return this.unanchored.get(node) ?? keep(this.unanchored, node, this.make(node, true, Goal.Anywhere));
  }

  /** The parts of a sequence, or of a repeat that has at least one turn: all its other turns, then its last. */
  partsOf(node: Sequence | Repeat): readonly Part[] {
    const known = this.parts.get(node);
    if (known !== undefined) return known;
    if (node.kind === 'sequence') return keep(this.parts, node, this.link(gatherRuns(node.items)));
    const earlier = repeat(node.body, node.min - 1, node.max - 1, node.traits & Trait.Preference);
    return keep(
      this.parts,
      node,
      this.link([{ ...earlier, traits: earlier.traits & ~Trait.Captures }, node.body]),
    );
  }

  private link(nodes: readonly Node[]): Part[] {
    // One backward graph serves all the parts; each accepts at its own junction.
    const nfa = new Nfa(true);
    let entry = nfa.junction([]);
    const exits = nodes.map((_, at) => {
      const exit = entry;
      if (at + 1 < nodes.length) entry = nfa.junction([nfa.add(nodes[at + 1], exit)]);
      return exit;
    });
    const parts: Part[] = [];
    let rest = sequence([]);
    for (let at = nodes.length - 1; at >= 0; at--) {
      parts.push({
        node: nodes[at],
        forward: this.forward(nodes[at]),
        rest: new Dfa({ entry, exit: exits[at], backwards: true }, Goal.Anchored, this.alphabet),
        restWidth: rest.width,
        restTraits: rest.traits,
      });
      rest = sequence([nodes[at], rest]);
    }
    return parts.reverse();
  }
}

function keep<Entry>(entries: Map<Node, Entry>, node: Node, entry: Entry): Entry {
  entries.set(node, entry);
  return entry;
}

/** Joins neighbours that capture nothing and agree on a preference, which tclsh matches as one. */
function gatherRuns(items: readonly Node[]): Node[] {
  const parts: Node[] = [];
  let run: Node[] = [];
  let traits = 0;
  for (const item of items) {
    traits = combine(traits, item.traits);
    if ((traits & OWN_PART) === 0) {
      run.push(item);
      continue;
    }
    if (run.length > 0) parts.push(sequence(run));
    parts.push(item);
    run = [];
    traits = 0;
  }
  if (run.length > 0) parts.push(sequence(run));
  return parts;
}
