/**
 * Deciding when to measure an interpreter's memory.
 *
 * Measuring walks all that the interpreter holds, so it is done only when the limit could have been
 * reached since the last time: by the allocations that commands have announced, by growth at the rate last
 * seen, or by small allocations made at the highest plausible rate.
 */

import type { Interpreter } from '../runtime/interpreter.ts';
import { stepsTaken } from '../runtime/meter.ts';
import { footprint } from './footprint.ts';

const FASTEST_GROWTH_PER_MS = 400_000;
/** A script runs for at least this many times as long as the last measurement took, unless it is known to grow. */
const RUN_PER_MEASUREMENT = 10;
const OBJECTS_WALKED_PER_MS = 10_000;
/** The part of the limit that may be allocated between measurements, however little room is left. */
const SLACK = 1 / 8;
/** What a command is still building cannot be reached, so one step may announce only this many times the limit. */
const ONE_STEP = 4;
/** Short strings are cut loose from long ones each time that this many times the limit has been allocated. */
const DETACH_AFTER = 4;

export class MemoryGauge {
  private held = 0;
  /** Above the limit while the interpreter still holds what broke it, so that it can be used and cleared. */
  private ceiling: number;
  private announced = 0;
  private announcedSinceDetaching = 0;
  private ranMs = 0;
  private measurementMs = 0;
  private growthPerMs = 0;
  private step = -1;
  private announcedInStep = 0;

  constructor(
    private readonly interp: Interpreter,
    private readonly limit: number,
  ) {
    this.ceiling = limit;
  }

  private get room(): number {
    return Math.max(this.ceiling - this.held, this.limit * SLACK);
  }

  elapse(milliseconds: number): void {
    this.ranMs += milliseconds;
  }

  announce(bytes: number): void {
    this.announced += bytes;
  }

  isDue(): boolean {
    const { announced, ranMs, room } = this;
    if (announced > room || ranMs * this.growthPerMs > room) return true;
    return (
      announced + ranMs * FASTEST_GROWTH_PER_MS > room && ranMs > RUN_PER_MEASUREMENT * this.measurementMs
    );
  }

  /** Whether a command may allocate this much more. */
  admits(bytes: number): boolean {
    const step = stepsTaken();
    this.announcedInStep = bytes + (step === this.step ? this.announcedInStep : 0);
    this.step = step;
    if (bytes > this.limit || this.announcedInStep > ONE_STEP * this.limit) {
      this.step = -1;
      return false;
    }
    this.announced += bytes;
    // The next step measures more exactly. Only what cannot wait for it is measured here.
    if (bytes <= this.room && this.announced <= 2 * this.room) return true;
    if (!this.fits(undefined) || this.held + bytes > this.ceiling) return false;
    this.announced = this.room + 1 - Math.max(this.room - this.announcedInStep, 0);
    return true;
  }

  /** Measures the interpreter, along with a result that it has let go of. */
  fits(result: unknown): boolean {
    this.announcedSinceDetaching += this.announced;
    const detaches = this.announcedSinceDetaching > DETACH_AFTER * this.limit;
    if (detaches) this.announcedSinceDetaching = 0;
    const { bytes, objects } = footprint(this.interp, result, {
      longestDetached: detaches ? Infinity : 0,
      merges: true,
      copiesUntil: this.limit,
    });
    // The rate is doubled, since a script speeds up as it is translated.
    this.growthPerMs = Math.min((2 * (bytes - this.held)) / (this.ranMs + 1), FASTEST_GROWTH_PER_MS);
    this.held = bytes;
    this.measurementMs = objects / OBJECTS_WALKED_PER_MS;
    this.announced = this.ranMs = 0;
    if (this.held <= this.limit) this.ceiling = this.limit;
    if (this.held <= this.ceiling) return true;
    if (this.ceiling === this.limit) this.ceiling = this.held + this.limit * SLACK;
    return false;
  }
}
