/**
 * The transitions that long scans have taken, in one flat array.
 *
 * Going through states and symbols takes a chain of several loads for each character. Here it takes one: the entry for
 * a state and a character is at `row + code`, and is the next state's row plus its status; or 0 if that is not known.
 */

import { reserve } from '../../../runtime/meter.ts';
import { NARROW } from './alphabet.ts';
import type { State } from './dfa.ts';

/** Rows are multiples of `NARROW`, which leaves the low bits of an entry for the status. */
export const ROW_BITS = 0x10000 - NARROW;

const FIRST_ROWS = 8;
/** An automaton with more states than this has the rest go the long way. */
const MOST_ROWS = 128;

export class TransitionTable {
  entries = new Uint16Array(FIRST_ROWS * NARROW);
  /** The first row is empty, and serves all the states that have none. */
  private readonly states: (State | undefined)[] = [undefined];

  /** A state may outlive its automaton's cache, and so have the row of an earlier table. */
  rowOf(state: State): number {
    const index = (state.row / NARROW) | 0;
    return index < this.states.length && this.states[index] === state ? state.row : 0;
  }

  stateAt(row: number): State {
    return this.states[(row / NARROW) | 0] as State;
  }

  note(from: State, code: number, to: State): void {
    const source = this.obtainRow(from);
    const target = this.obtainRow(to);
    if (source !== 0 && target !== 0) this.entries[source + code] = target + to.status;
  }

  private obtainRow(state: State): number {
    const known = this.rowOf(state);
    if (known !== 0 || this.states.length === MOST_ROWS) return known;
    if (this.states.length * NARROW === this.entries.length) {
      reserve(2 * this.entries.byteLength);
      const larger = new Uint16Array(2 * this.entries.length);
      larger.set(this.entries);
      this.entries = larger;
    }
    return (state.row = (this.states.push(state) - 1) * NARROW);
  }
}
