/** The way into one interpreter: each call from JavaScript is run, supervised and concluded here. */

import { attempt, Completion, toCompletion, type Outcome, type Result } from '../runtime/completion.ts';
import { heap } from '../runtime/meter.ts';
import { finishTopLevel } from '../runtime/return-options.ts';
import {
  cannotYield,
  NESTED_FRAMES,
  scheduler,
  SUSPENDED,
  Thread,
  type Wait,
} from '../runtime/suspension.ts';
import type { Value } from '../runtime/values/value.ts';
import { flushChannels } from '../stdlib/channels/table.ts';
import { depthCeiling } from '../stdlib/interps/lineage.ts';
import { precisionOf } from '../stdlib/introspection/precision.ts';
import type { Machine } from '../vm/machine.ts';
import type { Caller } from './caller.ts';
import { TclError, TclLimitError, toTclError, withTrace } from './errors.ts';
import { Unmeasured } from './footprint.ts';
import { MemoryGauge } from './memory-gauge.ts';
import type { Limits } from './options.ts';
import { Run } from './run.ts';
import { Queue } from './turns.ts';
import { intake, spelled, UNLIMITED, type Reader } from './value.ts';

export class Session extends Unmeasured implements Reader {
  /** The run that is on the JavaScript stack. */
  active: Run | undefined = undefined;
  /** The host command that is on the JavaScript stack, if it may go on to wait. */
  caller: Caller | undefined = undefined;
  /** The last exception that stood for `exit` or the like, which stays uncatchable if a host command passes it on. */
  uncatchable: { readonly error: TclError; readonly completion: Completion } | undefined = undefined;
  readonly reader: Reader;
  private readonly gauge: MemoryGauge | undefined;
  /** Serves one call after another. */
  private readonly main: Run;
  /** Whether an asynchronous call has the main run. */
  busy = false;
  private queue: Queue | undefined = undefined;

  constructor(
    readonly machine: Machine,
    readonly limits: Limits,
  ) {
    super();
    const { timeMs, memoryBytes, depth } = limits;
    if (depth !== undefined) machine.recursionLimit = machine.state(depthCeiling).depth = depth;
    this.gauge = memoryBytes === undefined ? undefined : new MemoryGauge(machine, memoryBytes);
    this.main = new Run(machine, limits, this.gauge);
    this.main.context.precision = precisionOf(machine);
    this.reader = timeMs === undefined && memoryBytes === undefined ? UNLIMITED : this;
  }

  /** Counts what the host has just made into values toward the next measurement of memory. */
  noteIntake(): void {
    this.gauge?.announce(intake.bytes);
    heap.announced += intake.bytes;
    intake.bytes = 0;
  }

  /** Runs `start` to its end. From a host command, it sees that command's scope and shares its limits. */
  run(start: () => Outcome, caller: Caller | undefined): Value {
    const joined = this.active ?? caller?.run;
    if (joined !== undefined) return this.within(joined, () => this.conclude(joined, this.runNow(start)));
    if (this.busy) return this.interrupt(start);
    return this.runAlone(this.main, start);
  }

  private runAlone(run: Run, start: () => Outcome): Value {
    const outer = run.context.enter();
    this.active = run;
    try {
      run.begin(false);
      return this.finish(run, this.runNow(start));
    } finally {
      this.active = undefined;
      outer.enter();
      run.end();
    }
  }

  private finish(run: Run, result: Result): Value {
    this.noteIntake();
    run.review(result);
    if (!this.machine.deleted) attempt(() => flushChannels(this.machine));
    return this.conclude(run, result);
  }

  private runNow(start: () => Outcome): Result {
    if (this.machine.deleted) throw disposedError();
    return this.machine.runNow(start);
  }

  /** Runs at the global level while an asynchronous call is suspended, as an event handler would. */
  private interrupt(start: () => Outcome): Value {
    const { machine } = this;
    const { frame, coroutine } = machine;
    const run = new Run(machine, this.limits, this.gauge);
    run.context.precision = precisionOf(machine);
    machine.frame = machine.globalScope;
    machine.coroutine = undefined;
    try {
      return this.runAlone(run, start);
    } finally {
      machine.frame = frame;
      machine.coroutine = coroutine;
      this.main.context.precision = run.context.precision;
    }
  }

  within<Returned>(run: Run, action: () => Returned): Returned {
    const { active } = this;
    const outer = run.context.enter();
    this.active = run;
    try {
      return action();
    } finally {
      this.active = active;
      outer.enter();
    }
  }

  /** Like `run`, for an action that runs no script. */
  perform<Returned>(action: () => Returned, caller: Caller | undefined): Returned {
    let returned!: Returned;
    this.run(() => ((returned = action()), ''), caller);
    return returned;
  }

  read<Returned>(value: Value, convert: (value: Value) => Returned): Returned {
    if (this.machine.deleted)
      return new Session(this.machine.createInterpreter({}), this.limits).read(value, convert);
    const returned = this.perform(() => attempt(() => convert(value)), undefined);
    if (returned instanceof Completion) throw toTclError(returned);
    return returned;
  }

  private conclude(run: Run, ending: Result): Value {
    const result = ending instanceof Completion ? finishTopLevel(ending) : ending;
    if (!(result instanceof Completion) && run.stopped === undefined) {
      return spelled(result);
    }
    throw this.exceptionFor(run, result);
  }

  private exceptionFor(run: Run, result: Result): unknown {
    if (result instanceof Completion && run.stopped === undefined) {
      const error = attempt(() => (this.machine.noteCaught(result), toTclError(result)));
      if (error instanceof TclError && result.uncatchable) this.uncatchable = { error, completion: result };
      if (run.stopped === undefined) return error instanceof Completion ? toTclError(error) : error;
    }
    const reason = run.stopped?.reason;
    const traced = result instanceof Completion && result.uncatchable === run.stopped;
    return traced && reason instanceof TclLimitError ? withTrace(reason, result) : reason;
  }

  /** Runs `start` when its turn comes, leaving the thread free whenever the script waits. */
  async runAsync(start: () => Outcome, signal?: AbortSignal, caller?: Caller): Promise<Value> {
    // A host command that is on the stack has yet to show whether it will wait.
    if (this.active !== undefined || caller !== undefined) await undefined;
    const waiting = caller?.innermostWaiting();
    if (waiting === undefined)
      return (this.queue ??= new Queue()).add(() => this.lead(start, signal), signal);
    return waiting.callbacks.add(async () => {
      const result = await this.drive(waiting.run, start, signal, waiting);
      return this.within(waiting.run, () => this.conclude(waiting.run, result));
    }, signal);
  }

  private async lead(start: () => Outcome, signal: AbortSignal | undefined): Promise<Value> {
    if (this.machine.deleted) throw disposedError();
    const run = this.main;
    this.busy = true;
    try {
      this.within(run, () => run.begin(true));
      const result = await this.drive(run, start, signal, undefined);
      return this.within(run, () => this.finish(run, result));
    } finally {
      this.busy = false;
      run.end();
    }
  }

  private async drive(
    run: Run,
    start: () => Outcome,
    signal: AbortSignal | undefined,
    caller: Caller | undefined,
  ): Promise<Result> {
    const { machine } = this;
    const { frame } = machine;
    const thread = new Thread(() => machine.frame.depth);
    thread.stack.push({ resume: (result) => (result instanceof Completion ? result : start()) });
    const abort = (): void => run.stop(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      for (let result: Result = ''; ;) {
        const next = this.within(run, () => this.advance(run, thread, result, caller));
        if (!(next instanceof Promise)) return next;
        result = await next;
      }
    } finally {
      signal?.removeEventListener('abort', abort);
      machine.frame = frame;
    }
  }

  /** Runs a thread until it ends or waits. */
  private advance(
    run: Run,
    thread: Thread,
    result: Result,
    caller: Caller | undefined,
  ): Result | Promise<Result> {
    const outerCaller = this.caller;
    this.caller = caller;
    scheduler.canSuspendToWait = true;
    scheduler.barriers = caller?.depth ?? 0;
    scheduler.unwindDepth = this.machine.frame.depth + NESTED_FRAMES;
    run.resumed();
    try {
      for (let outcome = run.verdict() ?? result; ;) {
        outcome = thread.run(outcome);
        if (outcome !== SUSPENDED) return outcome;
        const { request } = scheduler;
        if (request.kind === 'wait') return settle(request.wait, run.signal);
        outcome = cannotYield();
      }
    } finally {
      this.caller = outerCaller;
      scheduler.canSuspendToWait = false;
      scheduler.barriers = 0;
      scheduler.unwindDepth = NESTED_FRAMES;
    }
  }

  /** Stops whatever is running or waiting, and then runs `tearDown`. */
  close(tearDown: () => void): void {
    const { active, caller } = this;
    if (this.busy) this.main.stop(disposedError());
    active?.stop(disposedError());
    this.caller = undefined;
    try {
      // A channel that fails to close has nobody to tell.
      const start = (): Outcome => (tearDown(), '');
      attempt(() => (active || this.busy ? this.interrupt(start) : this.runAlone(this.main, start)));
    } finally {
      this.active = active;
      this.caller = caller;
    }
  }
}

/** Waits no longer than the call lasts, even for what ignores `signal`. */
function settle(wait: Wait & { readonly endsWhenAborted?: boolean }, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve) => {
    const finish = (result: Result): void => {
      signal.removeEventListener('abort', abandon);
      resolve(result);
    };
    const abandon = (): void => finish('');
    const settled = attempt(() => wait.settle(signal));
    if (settled instanceof Completion) return resolve(settled);
    settled.then(finish, (thrown) => finish(toCompletion(thrown)));
    if (wait.endsWhenAborted) return;
    if (signal.aborted) abandon();
    else signal.addEventListener('abort', abandon);
  });
}

function disposedError(): TclError {
  const message = 'attempt to call eval in deleted interpreter';
  return new TclError(message, { errorCode: ['TCL', 'IDELETE', message] });
}
