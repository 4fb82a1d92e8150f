/** The text of one search, and the ways to run an automaton over it. */

import { reserve, spend } from '../../../runtime/meter.ts';
import { NEWLINE } from '../syntax/char-set.ts';
import type { Lookahead } from '../syntax/tree.ts';
import { CUT, EDGE, NARROW, type Alphabet } from './alphabet.ts';
import type { Automata } from './automata.ts';
import { Status, type Dfa, type LookaheadOracle, type State } from './dfa.ts';
import { ROW_BITS, type TransitionTable } from './table.ts';

/** How many characters a scan reads before it pays for them. */
const STRETCH = 1 << 12;

/** In place of a character code. */
const END = 0x10000;

/** How often `nextEnd` notes where it has been. */
const MILESTONE = 32;

export function beginsLine(text: string, at: number): boolean {
  return at === 0 || text.charCodeAt(at - 1) === NEWLINE;
}

export class Subject implements LookaheadOracle {
  /** Set by `scan`: where the match begins, or -1 if the scan could not tell. */
  start = -1;
  /** The characters that `scan` has read. The end of the text counts as one. */
  read = 0;
  private readonly alphabet: Alphabet;
  private sightings: Map<Lookahead, Uint8Array> | undefined = undefined;

  /** As in tclsh, the pattern cannot see the text before `from`. */
  constructor(
    readonly text: string,
    readonly from: number,
    private readonly automata: Automata,
  ) {
    this.alphabet = automata.alphabet;
  }

  /** Where the last match that `dfa` finds from `begin` ends, or with `stopAtFirst` the first; -1 if none. */
  scan(dfa: Dfa, begin: number, stopAtFirst: boolean): number {
    const { text, alphabet } = this;
    const stop = stopAtFirst ? Status.Dead | Status.Matched : Status.Dead;
    let state = dfa.start(alphabet.sides[this.symbolBefore(begin)]);
    let idleAt = begin;
    let end = -1;
    let matchStatus = 0;
    let at = begin;
    while (at <= text.length && (state.status & stop) === 0) {
      const paid = at;
      const { table } = dfa;
      for (const pause = Math.min(at + STRETCH, text.length + 1); at < pause;) {
        let code = at < text.length ? text.charCodeAt(at) : END;
        // The table goes as far as it can. The step after that is taken the long way, and noted in it.
        let row = table !== undefined && code < NARROW ? table.rowOf(state) : 0;
        if (row !== 0) {
          const { entries } = table as TransitionTable;
          while (at < pause - 1 && code < NARROW) {
            const entry = entries[row + code];
            if (entry === 0 || entry & stop) break;
            row = entry & ROW_BITS;
            if (entry & Status.Idle) idleAt = at + 1;
            if (entry & Status.Matched) {
              end = at;
              matchStatus = entry;
            }
            code = ++at < text.length ? text.charCodeAt(at) : END;
          }
          state = (table as TransitionTable).stateAt(row);
        }
        const symbol = code === END ? EDGE : alphabet.symbolOf(code);
        const known = symbol < state.next.length ? state.next[symbol] : undefined;
        if (known !== undefined && code < NARROW) table?.note(state, code, known);
        state = known ?? dfa.advance(state, symbol, this, at);
        const { status } = state;
        at++;
        if (status & Status.Idle) idleAt = at;
        if (status & Status.Matched) {
          end = at - 1;
          matchStatus = status;
        }
        if (status & stop) break;
      }
      dfa.pay(at - paid);
    }
    this.read += at - begin;
    this.start = matchStatus & Status.StartKnown ? idleAt : -1;
    return end;
  }

  /** Every position up to `limit` at which a match from `begin` ends, in rising order. */
  ends(dfa: Dfa, begin: number, limit: number): number[] {
    const found: number[] = [];
    let state = dfa.start(this.alphabet.sides[this.symbolBefore(begin)]);
    for (let at = begin; at <= limit && (state.status & Status.Dead) === 0; at++) {
      state = this.step(dfa, state, this.symbolAfter(at), at);
      if (state.status & Status.Matched) found.push(at);
    }
    return found;
  }

  /** Runs a backward automaton from `end` down to `limit`. Item `end - n` is 1 if a match begins at `n`. */
  starts(dfa: Dfa, end: number, limit: number): Uint8Array {
    let found = new Uint8Array(Math.min(end - limit + 1, 64));
    let state = dfa.start(this.alphabet.sides[this.symbolAfter(end)]);
    for (let at = end; at >= limit && (state.status & Status.Dead) === 0; at--) {
      state = this.step(dfa, state, this.symbolBefore(at), at);
      if ((state.status & Status.Matched) === 0) continue;
      if (end - at >= found.length) found = enlarged(found, 2 * (end - at));
      found[end - at] = 1;
    }
    return found;
  }

  /**
   * The end of the longest or shortest match from `begin` that is not empty and that `allowed`, a result of
   * `starts` from `limit`, permits; -1 if none.
   *
   * Calls that each begin where the last one ended may share `tracks`. A run that meets the track of an
   * earlier one can stop, because that one found nothing further on. So together they take linear time.
   */
  nextEnd(
    dfa: Dfa,
    begin: number,
    limit: number,
    allowed: Uint8Array,
    shortest: boolean,
    tracks?: Map<number, State[]>,
  ): number {
    let end = -1;
    let state = dfa.start(this.alphabet.sides[this.symbolBefore(begin)]);
    for (let at = begin; at <= limit && (state.status & Status.Dead) === 0; at++) {
      state = this.step(dfa, state, this.symbolAfter(at), at);
      if (at === begin) continue;
      if (state.status & Status.Matched && allowed[limit - at] === 1) {
        end = at;
        if (shortest) break;
      }
      if (tracks === undefined || at % MILESTONE !== 0 || at - begin < MILESTONE) continue;
      const earlier = tracks.get(at) ?? [];
      if (earlier.includes(state)) break;
      tracks.set(at, [...earlier, state]);
    }
    return end;
  }

  /**
   * Whether a lookahead's body matches at a position. Trying it there is usually quick. Once the tries have
   * cost as much as the whole text, one backward pass answers for every position, which keeps time linear.
   */
  sees(lookahead: Lookahead, at: number): boolean {
    const { text, automata } = this;
    let sightings = this.sightings?.get(lookahead);
    if (sightings === undefined) {
      if (this.read <= text.length - this.from)
        return this.scan(automata.forward(lookahead.body), at, true) >= 0;
      sightings = this.starts(automata.everyStart(lookahead.body), text.length, this.from);
      (this.sightings ??= new Map()).set(lookahead, sightings);
    }
    return sightings[text.length - at] === 1;
  }

  private step(dfa: Dfa, state: State, symbol: number, at: number): State {
    spend(1);
    return (symbol < state.next.length && state.next[symbol]) || dfa.advance(state, symbol, this, at);
  }

  private symbolBefore(at: number): number {
    if (at > this.from) return this.alphabet.symbolOf(this.text.charCodeAt(at - 1));
    return beginsLine(this.text, at) ? EDGE : CUT;
  }

  private symbolAfter(at: number): number {
    return at < this.text.length ? this.alphabet.symbolOf(this.text.charCodeAt(at)) : EDGE;
  }
}

function enlarged(flags: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  reserve(length);
  const larger = new Uint8Array(length);
  larger.set(flags);
  return larger;
}
