/**
 * A deterministic automaton, whose states are built as the subject needs them.
 *
 * A state is the set of NFA steps that are still alive. A constraint needs the characters on both sides
 * of it, so a match is noticed one symbol late: a state says whether one ended *before* the symbol that
 * led to it.
 *
 * A search starts a new attempt at every position. The state keeps the attempts apart, oldest first, and
 * one that succeeds ends all the younger ones. So a single pass finds where the leftmost match ends.
 */

import { reserve, spend } from '../../../runtime/meter.ts';
import { contains } from '../syntax/char-set.ts';
import type { Lookahead } from '../syntax/tree.ts';
import { holds, type Alphabet, type Side } from './alphabet.ts';
import { newWalk, type Graph, type Step } from './nfa.ts';
import { TransitionTable } from './table.ts';

export const enum Goal {
  /** Every match from the first position. */
  Anchored,
  /** Every match from any position. */
  Anywhere,
  /** The leftmost match, and of those the longest or the shortest. */
  Longest,
  Shortest,
}

export const enum Status {
  Matched = 1,
  /** With `Matched`: the match began where the automaton was last idle, or else where it started. */
  StartKnown = 2,
  /** No attempt is under way, but new ones are still being started. */
  Idle = 4,
  Dead = 8,
}

export interface LookaheadOracle {
  sees(lookahead: Lookahead, at: number): boolean;
}

/** A transition that depends on a lookahead. */
class Question {
  readonly answers: (Question | State | undefined)[] = [undefined, undefined];

  constructor(readonly lookahead: Lookahead) {}
}

export class State {
  /** By symbol. */
  readonly next: (State | undefined)[] = [undefined];
  questions: (Question | State | undefined)[] | undefined = undefined;
  /** See `TransitionTable`. */
  row = 0;

  constructor(
    /** A sum of `Status`es. */
    readonly status: number,
    readonly attempts: readonly (readonly Step[])[],
    /** The symbol that was read last. */
    readonly side: Side,
    readonly startsAttempts: boolean,
    /** Whether the oldest attempt is the one that began when the automaton was last idle. */
    readonly startKnown: boolean,
  ) {}
}

/** The states of one automaton may take about this much; then they are dropped and built again. */
const CACHE_BYTES = 2 << 20;
/** Patterns outlive their scripts in a cache. So all but the small automata also drop theirs when they have grown by this. */
const SHARED_BYTES = 16 << 20;
const SMALL_BYTES = 8 << 10;
const STATE_BYTES = 300;
const READ_WITHOUT_TABLE = 4000;

const large = new Set<Dfa>();
let grownBytes = 0;

export class Dfa {
  /** Made once scans have read enough to pay for it. */
  table: TransitionTable | undefined = undefined;
  private read = 0;
  private readonly states = new Map<string, State>();
  private starts: (State | undefined)[] = [];
  private bytes = 0;

  constructor(
    private readonly graph: Graph,
    private readonly goal: Goal,
    private readonly alphabet: Alphabet,
  ) {}

  /** The state before anything is read, with `side` behind it. */
  start(side: Side): State {
    const known = this.starts[side];
    if (known !== undefined) return known;
    const anchored = this.goal === Goal.Anchored;
    const state = this.intern(0, anchored ? [[this.graph.entry]] : [], side, !anchored, true);
    return (this.starts[side] = state);
  }

  /** Accounts for characters that a scan has read. */
  pay(count: number): void {
    spend(count);
    if (this.table === undefined && (this.read += count) > READ_WITHOUT_TABLE)
      this.table = new TransitionTable();
  }

  /** The slow half of `state.next[symbol]`, for the symbol next to position `at`. */
  advance(state: State, symbol: number, oracle: LookaheadOracle, at: number): State {
    let known = state.questions?.[symbol];
    while (known instanceof Question) known = known.answers[+oracle.sees(known.lookahead, at)];
    if (known !== undefined) return known;

    const answers = new Map<Lookahead, boolean>();
    let outcome = this.follow(state, symbol, answers);
    while (!(outcome instanceof State)) {
      answers.set(outcome, oracle.sees(outcome, at));
      outcome = this.follow(state, symbol, answers);
    }
    this.charge(8 * symbol + STATE_BYTES * answers.size);
    while (state.next.length <= symbol) state.next.push(undefined);
    let slots: (Question | State | undefined)[] = answers.size > 0 ? (state.questions ??= []) : state.next;
    let slot = symbol;
    for (const [lookahead, answer] of answers) {
      slots = ((slots[slot] ??= new Question(lookahead)) as Question).answers;
      slot = +answer;
    }
    return (slots[slot] = outcome);
  }

  /** The next state; or a lookahead that it depends on and that is not yet among the `answers`. */
  private follow(state: State, symbol: number, answers: ReadonlyMap<Lookahead, boolean>): State | Lookahead {
    const { entry, exit, backwards } = this.graph;
    const code = this.alphabet.samples[symbol];
    const side = this.alphabet.sides[symbol];
    const [before, after] = backwards ? [side, state.side] : [state.side, side];
    let attempts = state.startsAttempts ? [...state.attempts, [entry]] : state.attempts;
    if (this.goal === Goal.Anywhere) attempts = [attempts.flat()];

    const walk = newWalk();
    const survivors: Step[][] = [];
    let { startsAttempts } = state;
    let startKnown = false;
    let status = 0;
    for (const attempt of attempts) {
      const pending = attempt.slice();
      const moved: Step[] = [];
      let matched = false;
      for (let step = pending.pop(); step !== undefined; step = pending.pop()) {
        if (step.seenIn === walk) continue;
        step.seenIn = walk;
        spend(4);
        const { test } = step;
        if (step === exit) matched = true;
        else if (test === undefined) for (const way of step.next) pending.push(way);
        else if (test.kind === 'characters') {
          if (contains(test.set, code)) moved.push(step.next[0]);
        } else if (test.kind === 'assertion') {
          if (holds(test.constraint, before, after)) pending.push(step.next[0]);
        } else if (!answers.has(test)) return test;
        else if (answers.get(test) === test.wanted) pending.push(step.next[0]);
      }
      const isFirst = state.startKnown && attempt === attempts[0];
      if (moved.length > 0 && !(matched && this.goal === Goal.Shortest)) {
        survivors.push(moved.sort((left, right) => left.id - right.id));
        startKnown ||= isFirst;
      }
      if (!matched) continue;
      status = isFirst ? Status.Matched | Status.StartKnown : Status.Matched;
      startsAttempts = this.goal === Goal.Anywhere;
      break;
    }
    return this.intern(status, survivors, side, startsAttempts, startKnown || survivors.length === 0);
  }

  private intern(
    status: number,
    attempts: Step[][],
    side: Side,
    startsAttempts: boolean,
    startKnown: boolean,
  ): State {
    if (attempts.length === 0) status |= startsAttempts ? Status.Idle : Status.Dead;
    let key = `${status} ${side} ${+startsAttempts} ${+startKnown}`;
    for (const attempt of attempts) key += `|${attempt.map((step) => step.id).join()}`;
    let state = this.states.get(key);
    if (state === undefined) {
      this.charge(STATE_BYTES + 4 * key.length);
      this.states.set(key, (state = new State(status, attempts, side, startsAttempts, startKnown)));
    }
    return state;
  }

  private charge(bytes: number): void {
    reserve(bytes);
    if ((this.bytes += bytes) < SMALL_BYTES) return;
    large.add(this);
    if (this.bytes >= CACHE_BYTES) this.dropStates();
    if ((grownBytes += bytes) < SHARED_BYTES) return;
    for (const each of large) each.dropStates();
    large.clear();
    grownBytes = 0;
  }

  private dropStates(): void {
    // A run may still hold an old state, which must not keep the others alive.
    for (const state of this.states.values()) {
      state.next.fill(undefined);
      state.questions = undefined;
    }
    this.states.clear();
    this.starts = [];
    this.table = undefined;
    this.bytes = this.read = 0;
  }
}
