/** Supervising one call from JavaScript: its limits, its cancellation, and when it gives way. */

import { tclError, type Completion } from '../runtime/completion.ts';
import { meter, refuel, stepsTaken, type Supervisor } from '../runtime/meter.ts';
import { scheduler, suspend, type Request } from '../runtime/suspension.ts';
import { Context } from './context.ts';
import { TclError, TclLimitError, type LimitName } from './errors.ts';
import type { MemoryGauge } from './memory-gauge.ts';
import type { Limits } from './options.ts';
import { nextTurn } from './turns.ts';

/** How long an asynchronous script runs before it gives way to the event loop. */
const SLICE_MS = 2;
/** The clock is read about this often, by fitting the number of steps between readings to their speed. */
const READING_MS = 0.25;
const FIRST_STRIDE = 64;
const LONGEST_STRIDE = 4096;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class Run implements Supervisor {
  readonly context = new Context();
  /** Why the call must end. Once set, every step fails, so it does not matter who swallows the error. */
  stopped: { readonly reason: unknown } | undefined = undefined;
  private lastStep = Infinity;
  private deadline = Infinity;
  private sliceEnd = Infinity;
  private supervises = false;
  private watchesClock = false;
  private lastReading = 0;
  private stride = FIRST_STRIDE;
  private controller: AbortController | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(
    private readonly limits: Limits,
    private readonly gauge: MemoryGauge | undefined,
  ) {}

  /** Starts a call afresh. Like the methods of a supervisor, it needs the run's context. */
  begin(givesWay: boolean): void {
    const { steps, timeMs } = this.limits;
    this.stopped = undefined;
    if (steps !== undefined) this.lastStep = stepsTaken() + steps;
    this.watchesClock = givesWay || timeMs !== undefined || this.gauge !== undefined;
    if (this.watchesClock) {
      const now = (this.lastReading = performance.now());
      this.deadline = now + (timeMs ?? Infinity);
      this.sliceEnd = givesWay ? now + SLICE_MS : Infinity;
      this.stride = FIRST_STRIDE;
    }
    this.supervise(this.watchesClock || steps !== undefined);
  }

  /** Generated code refuels faster when nobody supervises it. */
  private supervise(wanted: boolean): void {
    if (wanted !== this.supervises)
      meter.supervisors = wanted
        ? [this, ...meter.supervisors]
        : meter.supervisors.filter((other) => other !== this);
    this.supervises = wanted;
    refuel();
  }

  /** Checks what a call too short to reach a checkpoint has left behind. */
  review(result: unknown): void {
    const { gauge } = this;
    if (gauge === undefined || this.stopped !== undefined) return;
    gauge.elapse(performance.now() - this.lastReading);
    if (gauge.isDue() && !gauge.fits(result)) this.exceed('memoryBytes');
  }

  end(): void {
    if (this.controller === undefined) return;
    clearTimeout(this.timer);
    this.controller = this.timer = undefined;
  }

  /** Aborts when the call is stopped. */
  get signal(): AbortSignal {
    if (this.controller !== undefined) return this.controller.signal;
    const controller = (this.controller = new AbortController());
    if (this.stopped !== undefined) controller.abort(this.stopped.reason);
    else if (this.limits.timeMs !== undefined) this.awaitDeadline();
    return controller.signal;
  }

  private awaitDeadline(): void {
    const left = this.deadline - performance.now();
    if (left <= 0) this.exceed('timeMs');
    else this.timer = setTimeout(() => this.awaitDeadline(), Math.min(Math.ceil(left), LONGEST_TIMER_MS));
  }

  stop(reason: unknown): void {
    if (this.stopped !== undefined) return;
    this.stopped = { reason };
    this.controller?.abort(reason);
  }

  private exceed(limit: LimitName): void {
    if (this.stopped === undefined) this.stop(new TclLimitError(limit));
  }

  /** The error that unwinds the script, if it has been stopped. */
  verdict(): Completion | undefined {
    if (this.stopped === undefined) return undefined;
    const { reason } = this.stopped;
    const error = tclError(reason instanceof TclError ? reason.message : 'eval canceled');
    error.errorCode = reason instanceof TclError ? reason.errorCode : ['TCL', 'CANCEL', 'IUNWIND'];
    error.uncatchable = this.stopped;
    this.supervise(true);
    return error;
  }

  /** Call when the script goes on after waiting. Promises that are always ready must not starve the event loop. */
  resumed(): void {
    this.lastReading = performance.now();
    if (this.lastReading > this.sliceEnd) this.hurry();
  }

  allowance(): number {
    if (this.stopped !== undefined) return 0;
    return Math.min(this.lastStep - stepsTaken(), this.watchesClock ? this.stride : Infinity);
  }

  checkpoint(): Completion | undefined {
    if (stepsTaken() > this.lastStep) this.exceed('steps');
    if (!this.watchesClock) return this.verdict();
    const elapsed = this.readClock();
    this.stride =
      elapsed < READING_MS
        ? Math.min(2 * this.stride + 1, LONGEST_STRIDE)
        : Math.floor((this.stride * READING_MS) / elapsed);
    if (this.stopped !== undefined) return this.verdict();
    if (this.gauge?.isDue()) return suspend(this.measurement());
    return this.lastReading > this.sliceEnd && scheduler.canSuspendToWait ? suspend(this.pause()) : undefined;
  }

  poll(allocatedBytes: number): void {
    if (this.watchesClock) this.readClock();
    if (this.stopped === undefined && this.gauge?.admits(allocatedBytes) === false)
      this.exceed('memoryBytes');
    const verdict = this.verdict();
    if (verdict !== undefined) throw verdict;
    if (this.watchesClock && (this.lastReading > this.sliceEnd || this.gauge?.isDue())) this.hurry();
  }

  /** Makes the next step a checkpoint. */
  private hurry(): void {
    this.stride = 0;
    refuel();
  }

  private readClock(): number {
    const now = performance.now();
    const elapsed = now - this.lastReading;
    this.lastReading = now;
    this.gauge?.elapse(elapsed);
    if (now > this.deadline) this.exceed('timeMs');
    return elapsed;
  }

  /** The script is suspended to be measured, since that moves the operands of generated code to the heap. */
  private measurement(): Request {
    const block = (): Completion | string => {
      if (this.gauge?.fits(undefined) === false) this.exceed('memoryBytes');
      this.lastReading = performance.now();
      return this.verdict() ?? '';
    };
    return { kind: 'wait', wait: { block, settle: () => Promise.resolve(block()) } };
  }

  private pause(): Request {
    const settle = async (): Promise<string> => {
      await nextTurn();
      this.sliceEnd = performance.now() + SLICE_MS;
      return '';
    };
    return { kind: 'wait', wait: { block: () => '', settle } };
  }
}
