/** Lets Ctrl-C stop a running script and leave the interpreter usable. */

import { tclError, type Completion } from '../../../runtime/completion.ts';
import { meter, refuel, type Supervisor } from '../../../runtime/meter.ts';
import { startFlagThread } from '../flag-thread.ts';

export class Interrupts implements Supervisor {
  private readonly pressed = startFlagThread('interrupts');

  constructor() {
    meter.supervisors.push(this);
    refuel();
  }

  /** Forgets a Ctrl-C that has done its work. */
  reset(): void {
    this.pressed[0] = 0;
  }

  allowance(): number {
    return Infinity;
  }

  checkpoint(): Completion | undefined {
    if (Atomics.exchange(this.pressed, 0, 0) === 0) return undefined;
    const error = tclError('interrupted', 'TCL', 'CANCEL', 'INTERRUPT');
    error.uncatchable = this;
    return error;
  }

  poll(): void {
    const error = this.checkpoint();
    if (error !== undefined) throw error;
  }
}
