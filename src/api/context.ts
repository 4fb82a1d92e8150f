/**
 * Switching between interpreters.
 *
 * For speed the runtime keeps its scheduler, meter and number format in module variables. Each call
 * from JavaScript has its own copy of them, which is swapped in while it runs, so that interleaved and
 * nested interpreters never mix.
 */

import type { Interpreter } from '../runtime/interpreter.ts';
import { heap, meter, type Supervisor } from '../runtime/meter.ts';
import { NESTED_FRAMES, scheduler } from '../runtime/suspension.ts';
import { doubleFormat } from '../runtime/values/double.ts';
import { loosenPieces } from './loosening.ts';

export class Context {
  precision = 0;
  private fuel = 0;
  private granted = 0;
  private work = meter.work;
  private allocated = 0;
  private supervisors: Supervisor[] = [];
  private isRepeatable = true;
  private canSuspendToWait = false;
  private barriers = 0;
  private unwindDepth = NESTED_FRAMES;

  constructor(readonly interp?: Interpreter) {}

  /** Makes this the current context, and returns the one to go back to. */
  enter(): Context {
    const previous = current;
    if (previous === this) return previous;
    previous.save();
    this.load();
    return previous;
  }

  private save(): void {
    this.precision = doubleFormat.precision;
    this.fuel = meter.fuel;
    this.granted = meter.granted;
    this.work = meter.work;
    this.allocated = meter.allocated;
    this.supervisors = meter.supervisors;
    this.isRepeatable = meter.isRepeatable;
    this.canSuspendToWait = scheduler.canSuspendToWait;
    this.barriers = scheduler.barriers;
    this.unwindDepth = scheduler.unwindDepth;
  }

  private load(): void {
    doubleFormat.precision = this.precision;
    meter.fuel = this.fuel;
    meter.granted = this.granted;
    meter.work = this.work;
    meter.allocated = this.allocated;
    meter.supervisors = this.supervisors;
    meter.isRepeatable = this.isRepeatable;
    scheduler.canSuspendToWait = this.canSuspendToWait;
    scheduler.barriers = this.barriers;
    scheduler.unwindDepth = this.unwindDepth;
    setCurrent(this);
  }
}

let current = new Context();

heap.loosen = () => (current.interp === undefined ? 0 : loosenPieces(current.interp));

function setCurrent(context: Context): void {
  current = context;
}
