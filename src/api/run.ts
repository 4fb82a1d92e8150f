/** Supervising one call from JavaScript: its limits, its cancellation, and when it gives way. */

import { tclError, type Completion } from '../runtime/completion.ts';
import type { Interpreter } from '../runtime/interpreter.ts';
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
/** What a step is taken to last, in a call that ends before the clock is read. */
const STEP_MS = 0.001;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class Run implements Supervisor {
  readonly repeatsItself = true;
  readonly context: Context;
  /** Why the call must end. Once set, every step fails, so it does not matter who swallows the error. */
  stopped: { readonly reason: unknown } | undefined = undefined;
  private firstStep = 0;
  private lastStep = Infinity;
  private deadline = Infinity;
  private sliceEnd = Infinity;
  private givesWay = false;
  private supervises = false;
  private allowCommands: (() => void) | undefined = undefined;
  private watchesClock = false;
  /**
   * Negative until the clock is first read, which would cost a short call a tenth of its time. So the time limit
   * of a synchronous call runs from its first checkpoint, poll or host command.
   */
  private lastReading = -1;
  /** The latest reading of the coarse clock. */
  private tick = 0;
  private stride = FIRST_STRIDE;
  private controller: AbortController | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(
    private readonly interp: Interpreter,
    private readonly limits: Limits,
    private readonly gauge: MemoryGauge | undefined,
  ) {
    this.context = new Context(interp);
  }

  /** Starts a call afresh. Like the methods of a supervisor, it needs the run's context. */
  begin(givesWay: boolean): void {
    const { steps, timeMs } = this.limits;
    this.stopped = undefined;
    this.givesWay = givesWay;
    this.firstStep = stepsTaken();
    if (steps !== undefined) this.lastStep = this.firstStep + steps;
    this.watchesClock = givesWay || timeMs !== undefined || this.gauge !== undefined;
    if (this.watchesClock) {
      this.lastReading = -1;
      this.sliceEnd = Infinity;
      this.stride = FIRST_STRIDE;
      if (givesWay) this.sliceEnd = this.startClock() + SLICE_MS;
    }
    this.supervise(this.watchesClock || steps !== undefined);
  }

  private startClock(): number {
    this.lastReading = performance.now();
    this.deadline = this.lastReading + (this.limits.timeMs ?? Infinity);
    return this.lastReading;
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
    gauge.elapse(
      this.lastReading < 0 ? (stepsTaken() - this.firstStep) * STEP_MS : performance.now() - this.lastReading,
    );
    if (gauge.isDue() && !gauge.fits(result)) this.exceed('memoryBytes');
  }

  end(): void {
    this.allowCommands?.();
    this.allowCommands = undefined;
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
    if (this.lastReading < 0) this.startClock();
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
    if (scheduler.barriers > 1 || (scheduler.barriers > 0 && this.givesWay)) this.refuseCommands();
    return error;
  }

  /** Unset traces and destructors have nobody to pass an error to, so the script would go on to its next step. */
  private refuseCommands(): void {
    if (this.allowCommands !== undefined) return;
    const { interp } = this;
    const refusal = (): Completion => this.verdict() as Completion;
    const replaced = interp.intercept(refusal);
    this.allowCommands = () => {
      const current = interp.intercept(replaced);
      if (current !== refusal) interp.intercept(current);
    };
  }

  /** Call when the script goes on after waiting. Promises that are always ready must not starve the event loop. */
  resumed(): void {
    this.lastReading = performance.now();
    this.hurryIfDue();
  }

  beforeHost(): void {
    if (this.watchesClock && this.lastReading < 0) this.startClock();
  }

  /** Call after a host command, which may have taken any time and returned anything. */
  afterHost(): Completion | undefined {
    if (this.watchesClock) {
      const tick = Date.now();
      if (tick !== this.tick) this.readClock();
      this.tick = tick;
      this.hurryIfDue();
    }
    return this.verdict();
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
    if (this.watchesClock) this.hurryIfDue();
  }

  /** Makes the next step a checkpoint, if the script is to give way or be measured. */
  private hurryIfDue(): void {
    if (this.lastReading <= this.sliceEnd && !this.gauge?.isDue()) return;
    this.stride = 0;
    refuel();
  }

  private readClock(): number {
    if (this.lastReading < 0) this.startClock();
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
