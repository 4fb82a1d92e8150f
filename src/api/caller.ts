/**
 * Telling a host command's calls back into its interpreter from unrelated calls.
 *
 * An unrelated call queues behind the running script. A callback must not, since the script is waiting
 * for it. So each call of a host command under `evalAsync` is a `Caller`, which the command's own
 * `interp` argument carries. Where the engine has AsyncLocalStorage, that carries it too, for commands
 * that use the interpreter from a closure.
 */

import type { Run } from './run.ts';
import type { Session } from './session.ts';
import { Queue } from './turns.ts';

interface Storage {
  run<Returned>(store: Caller, action: () => Returned): Returned;
  getStore(): Caller | undefined;
}

interface Engine {
  process?: { getBuiltinModule?(name: string): { AsyncLocalStorage: new () => Storage } };
}

/** `null` where there is none. */
let storage: Storage | null | undefined;

function findStorage(): Storage | null {
  const hooks = (globalThis as Engine).process?.getBuiltinModule?.('async_hooks');
  return hooks ? new hooks.AsyncLocalStorage() : null;
}

export class Caller {
  /** How many host commands are waiting for callbacks here, this one included. */
  readonly depth: number;
  /** Whether the command has yet to return, or its promise to settle. */
  pending = true;
  private queue: Queue | undefined = undefined;
  /** The caller whose asynchronous context this one began in. It may be of another interpreter. */
  private enclosing = pendingFrom(storage?.getStore());

  constructor(
    readonly session: Session,
    readonly run: Run,
    /** The command whose callback has called this one. */
    private readonly parent: Caller | undefined,
  ) {
    this.depth = (parent?.depth ?? 0) + 1;
  }

  get callbacks(): Queue {
    return (this.queue ??= new Queue());
  }

  /** Marks the command as over. The promise, if any, is for callbacks that it left running. */
  finish(): Promise<void> | undefined {
    this.pending = false;
    this.enclosing = undefined;
    return this.queue?.drained;
  }

  innermostWaiting(): Caller | undefined {
    return this.pending ? this : this.parent?.innermostWaiting();
  }

  /** Runs the command's function, so that whatever it starts is known to be its own. */
  carry<Returned>(action: () => Returned): Returned {
    if (storage === undefined) storage = findStorage();
    return storage === null ? action() : storage.run(this, action);
  }

  /** The waiting host command of `session` that the running JavaScript is part of, if any. */
  static of(session: Session): Caller | undefined {
    if (session.caller !== undefined) return session.caller;
    let caller = storage?.getStore();
    while (caller !== undefined && caller.session !== session) caller = caller.enclosing;
    return caller?.innermostWaiting();
  }
}

function pendingFrom(caller: Caller | undefined): Caller | undefined {
  return caller?.innermostWaiting();
}
