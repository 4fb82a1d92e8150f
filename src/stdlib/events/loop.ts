/** The event loop, which an interpreter shares with all its descendants. */

import { unwrap, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import type { Routine } from '../../runtime/suspension.ts';
import { Timers, type Callback } from './timers.ts';

const ancestry: StateKey<{ root: Interpreter }> = { create: (root) => ({ root }) };

/** Makes a new interpreter share its parent's event loop, working directory and standard channels. */
export function joinParent(child: Interpreter, parent: Interpreter): void {
  child.state(ancestry).root = rootOf(parent);
}

/** The interpreter that keeps what, in tclsh, belongs to the whole process. */
export function rootOf(interp: Interpreter): Interpreter {
  return interp.state(ancestry).root;
}

/** A channel or a listening socket, as the loop sees it. */
export interface EventSource {
  /** Whether it has an event. If not, it must be passed to `EventLoop.notice` when it may have one. */
  hasEvent(): boolean;
  /** Runs its handlers, if it still has an event. */
  handleEvent(): Routine<void>;
}

export class EventLoop {
  /** The sources that something is waiting on. */
  readonly watched = new Set<EventSource>();
  /** Called whenever anything may have changed, for the scripts that wait under `evalAsync`. */
  readonly sleepers = new Set<() => void>();
  /** Only these sources are asked for events, so a thousand quiet connections cost nothing. */
  private readonly noticed = new Set<EventSource>();
  private readonly queue = new Set<EventSource | 'timers'>();
  private readonly timers = new Timers();
  private readonly idlers = new Set<Callback>();
  private serial = 0;

  constructor(private readonly root: Interpreter) {}

  readonly wake = (): void => {
    for (const sleeper of this.sleepers) sleeper();
  };

  /** A callback reports its own errors. It fails only with what nothing may catch, and that ends the wait. */
  after(milliseconds: number | 'idle', run: () => Outcome): Callback {
    const due = milliseconds === 'idle' ? -1 : performance.now() + milliseconds;
    const callback = { serial: this.serial++, due, run };
    if (milliseconds === 'idle') this.idlers.add(callback);
    else this.timers.add(callback);
    this.wake();
    return callback;
  }

  cancel(callback: Callback): void {
    if (!this.idlers.delete(callback)) this.timers.cancel(callback);
  }

  watch(source: EventSource, wanted: boolean): void {
    if (wanted) {
      this.watched.add(source);
      this.notice(source);
    } else {
      this.watched.delete(source);
      this.noticed.delete(source);
      this.queue.delete(source);
    }
  }

  notice(source: EventSource): void {
    if (this.watched.has(source)) this.noticed.add(source);
    this.wake();
  }

  /** When the next timer is due. */
  get deadline(): number {
    return this.timers.first()?.due ?? Infinity;
  }

  /** Whether `runOne` might find something to do. */
  get isStirring(): boolean {
    return this.noticed.size + this.idlers.size > 0 || this.deadline <= performance.now();
  }

  /** Handles one event, or else the idle callbacks. Returns whether there was anything to do. */
  *runOne({ elseWaits }: { elseWaits: boolean }): Routine<boolean> {
    if (this.queue.size === 0) this.collect(elseWaits);
    for (const event of this.queue) {
      this.queue.delete(event);
      yield* event === 'timers' ? this.runTimers() : event.handleEvent();
      return true;
    }
    return yield* this.runIdlers();
  }

  private collect(elseWaits: boolean): void {
    if (this.noticed.size > 0) {
      for (const source of this.noticed) if (!source.hasEvent()) this.noticed.delete(source);
    }
    // Waiting brings the host's news too, and sooner than asking first.
    if (elseWaits && !this.isStirring) return;
    if (this.watched.size > this.noticed.size) this.root.host.idle?.(0);
    for (const source of this.noticed) {
      if (source.hasEvent()) this.queue.add(source);
      else this.noticed.delete(source);
    }
    if (this.deadline <= performance.now()) this.queue.add('timers');
  }

  /** Timers that these ones make wait for the next turn, so `after 0` cannot starve channels. */
  private *runTimers(): Routine<void> {
    const now = performance.now();
    const { timers, serial } = this;
    for (
      let timer = timers.first();
      timer && timer.due <= now && timer.serial < serial;
      timer = timers.first()
    ) {
      timers.removeFirst();
      unwrap(yield timer.run?.() ?? '');
    }
  }

  *runIdlers(): Routine<boolean> {
    const { idlers, serial } = this;
    if (idlers.size === 0) return false;
    for (const idler of idlers) {
      if (idler.serial >= serial) break;
      idlers.delete(idler);
      unwrap(yield idler.run?.() ?? '');
    }
    return true;
  }
}

const eventLoop: StateKey<EventLoop> = {
  create: (interp) => (rootOf(interp) === interp ? new EventLoop(interp) : loopOf(rootOf(interp))),
};

export function loopOf(interp: Interpreter): EventLoop {
  return interp.state(eventLoop);
}
