/** Does to a script, and far more often, what a host's limits do: pauses it between steps, and walks its memory. */

import { footprint } from '../src/api/footprint.ts';
import type { Completion } from '../src/runtime/completion.ts';
import type { Interpreter } from '../src/runtime/interpreter.ts';
import { meter, refuel, stepsTaken, type Supervisor } from '../src/runtime/meter.ts';
import { suspend } from '../src/runtime/suspension.ts';

/** The gaps grow, so that a long script is still soon done. */
const GROWTH = 1.1;

class Meddler implements Supervisor {
  readonly repeatsItself = true;
  private readonly firstStep = stepsTaken();
  private pauseAt = this.firstStep;
  private polls = 0;
  private walkAt = 0;

  constructor(private readonly interp: Interpreter) {}

  allowance(): number {
    return this.pauseAt - stepsTaken();
  }

  checkpoint(): Completion | undefined {
    if (stepsTaken() <= this.pauseAt) return undefined;
    const block = (): string => {
      this.pauseAt = this.firstStep + Math.ceil((stepsTaken() - this.firstStep) * GROWTH);
      this.walk();
      return '';
    };
    return suspend({ kind: 'wait', wait: { block, settle: () => Promise.resolve(block()) } });
  }

  poll(): void {
    meter.work = 0;
    if (++this.polls < this.walkAt) return;
    this.walkAt = this.polls * GROWTH;
    this.walk();
  }

  private walk(): void {
    footprint(this.interp, undefined, {
      longestDetached: Infinity,
      merges: true,
      most: { bytes: Infinity, objects: 5000 },
    });
  }
}

/** It goes on until the supervisors are cleared. */
export function meddleWith(interp: Interpreter): void {
  meter.supervisors.push(new Meddler(interp));
  meter.work = 0;
  refuel();
}
