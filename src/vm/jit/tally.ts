/** Counting how often generated code has to fall back on the VM. */

import { stepsTaken } from '../../runtime/meter.ts';

/** Falling back once in this many steps costs less than a new translation, which V8 must optimise afresh. */
const STEPS_PER_PARDON = 1000;

/** A count that runs down again as scripts go on. */
export class Tally {
  count = 0;
  private step = stepsTaken();

  add(weight: number): number {
    const step = stepsTaken();
    const pardoned = Math.max(step - this.step, 0) / STEPS_PER_PARDON;
    this.step = step;
    return (this.count = Math.max(this.count - pardoned, 0) + weight);
  }
}
