/** Running the host's functions as Tcl commands: plain ones, those that return promises, and generators. */

import type { Arity, Command, Definition } from '../runtime/commands/command.ts';
import { arityOf, wrongArgs } from '../runtime/commands/usage.ts';
import { attempt, Code, Completion, tclError, type Outcome, type Result } from '../runtime/completion.ts';
import type { Interpreter } from '../runtime/interpreter.ts';
import { runRoutine, scheduler, suspend, type Routine } from '../runtime/suspension.ts';
import type { Value } from '../runtime/values/value.ts';
import { Caller } from './caller.ts';
import { fromThrown, TclError, toTclError } from './errors.ts';
import { Unmeasured } from './footprint.ts';
import type { Interp } from './interp.ts';
import type { Run } from './run.ts';
import type { Session } from './session.ts';
import { spelled, TclValue, toValue, type TclInput } from './value.ts';

/** Gets the command's arguments, and the interpreter that called it. See `Interp.define`. */
export type HostCommand = (args: TclValue[], interp: Interp) => TclInput | void;

export interface CommandOptions {
  /** Such as `key ?default?` or `?value ...?`. It sets how many arguments the command takes. */
  readonly usage?: string;
  /** For a generator: `break` and `continue` in a script that it yields are meant for this command. */
  readonly loop?: boolean;
}

/** Ties an interpreter to the `Interp` that the host knows it by. */
export class Binding extends Unmeasured {
  constructor(
    readonly session: Session,
    /** The `Interp` to give to a host command. */
    readonly handleFor: (caller: Caller | undefined) => Interp,
  ) {
    super();
  }
}

const BINDING = {
  create(): Binding {
    throw tclError('host command called outside its interpreter', 'TCL', 'HOST', 'INTERP');
  },
};

export function bind(binding: Binding): void {
  binding.session.machine.states.set(BINDING, binding);
}

/** It holds no interpreter, so those spawned from a snapshot share it. */
export class HostDefinition extends Unmeasured implements Definition {
  readonly run = runHostCommand;
  readonly arity: Arity;

  constructor(
    readonly body: HostCommand,
    readonly options: CommandOptions,
  ) {
    super();
    this.arity = arityOf(options.usage ?? '...');
  }
}

function runHostCommand(this: Command, interp: Interpreter, name: Value, args: Value[]): Outcome {
  const { body, options, arity } = this.definition as HostDefinition;
  if (args.length < arity.min || args.length > arity.max) return wrongArgs(name, options.usage ?? '');
  const { reader } = interp.state(BINDING).session;
  const values = args.map((value) => new TclValue(spelled(value), reader));
  return callHost(interp, name, (handle) => body(values, handle), options.loop);
}

/** A function whose parameters are all optional takes any number of arguments. */
export function mathCommand(name: string, compute: (...args: number[]) => TclInput): HostCommand {
  return (args) => {
    if (compute.length > 0 && args.length !== compute.length) {
      const fault = args.length < compute.length ? 'not enough' : 'too many';
      throw new TclError(`${fault} arguments for math function "${name}"`, { errorCode: 'TCL WRONGARGS' });
    }
    return compute(...args.map((value) => value.toNumber()));
  };
}

/** A value that a script has made, for the host. */
export function exported(interp: Interpreter, value: Value): TclValue {
  return new TclValue(spelled(value), interp.state(BINDING).session.reader);
}

/** Runs one of the host's functions on behalf of a script. `name` is for errors. */
export function callHost(
  interp: Interpreter,
  name: Value,
  action: (handle: Interp) => unknown,
  isLoop = false,
): Outcome {
  const { session, handleFor } = interp.state(BINDING);
  const run = session.active as Run;
  if (run.stopped !== undefined) return run.verdict() as Completion;
  run.beforeHost();
  const outer = session.caller;
  const caller = scheduler.canSuspendToWait ? new Caller(session, run, outer) : undefined;
  let outcome: Outcome;
  try {
    session.caller = caller ?? outer;
    const returned = caller ? caller.carry(() => action(handleFor(caller))) : action(handleFor(outer));
    if (isPromise(returned)) return waitForPromise(returned, name, session, caller);
    if (isGenerator(returned)) {
      caller?.finish();
      session.caller = outer;
      return runRoutine(runBodies(returned, interp, name, isLoop));
    }
    outcome = toValue(returned);
  } catch (thrown) {
    outcome = failure(thrown, session);
  } finally {
    session.caller = outer;
  }
  caller?.finish();
  session.noteIntake();
  return run.afterHost() ?? outcome;
}

function failure(thrown: unknown, { uncatchable }: Session): Completion {
  return uncatchable !== undefined && thrown === uncatchable.error
    ? uncatchable.completion
    : fromThrown(thrown);
}

function isPromise(item: unknown): item is PromiseLike<unknown> {
  return typeof item === 'object' && typeof (item as PromiseLike<unknown> | null)?.then === 'function';
}

type Bodies = Generator<unknown, unknown, unknown>;

function isGenerator(item: unknown): item is Bodies {
  const tagged = item as { [Symbol.toStringTag]?: string } | null;
  return typeof item === 'object' && tagged?.[Symbol.toStringTag] === 'Generator';
}

function waitForPromise(
  promise: PromiseLike<unknown>,
  name: Value,
  session: Session,
  caller: Caller | undefined,
): Outcome {
  const result = Promise.resolve(promise)
    .then((returned) => {
      const value = toValue(returned);
      session.noteIntake();
      return value;
    })
    .catch((thrown) => failure(thrown, session));
  const block = (): Completion => {
    const advice = 'only evalAsync, callAsync and runAsync can wait for one, and not within a trace';
    return tclError(`"${name}" returned a promise: ${advice}`, 'TCL', 'HOST', 'PROMISE');
  };
  if (caller === undefined) return block();
  // Callbacks have frames on top of the script's, so even a stopped script waits for them to unwind.
  const settle = (signal: AbortSignal): Promise<Result> =>
    new Promise((resolve) => {
      const finish = (settled: Result): void => {
        signal.removeEventListener('abort', abandon);
        resolve(caller.finish()?.then(() => settled) ?? settled);
      };
      const abandon = (): void => finish('');
      if (signal.aborted) return abandon();
      signal.addEventListener('abort', abandon);
      void result.then(finish);
    });
  const wait = { block, settle, endsWhenAborted: true };
  return suspend({ kind: 'wait', wait });
}

/** Runs each script that a generator yields, and waits for each promise. */
function* runBodies(bodies: Bodies, interp: Interpreter, name: Value, isLoop: boolean): Routine {
  const { session } = interp.state(BINDING);
  /** How the command is to end, once the generator has run its `finally` blocks. */
  let ending: Result | undefined;
  let advance = (): IteratorResult<unknown> => bodies.next();
  for (;;) {
    let step: IteratorResult<unknown> | undefined;
    const failed = yield callHost(interp, name, () => void (step = advance()));
    // A stopped script calls no host command, but one that has begun still runs its `finally` blocks.
    if (step === undefined && session.active?.stopped) attempt(() => bodies.return(undefined));
    if (step === undefined) return failed;
    const { done, value } = step;
    if (done)
      return failed instanceof Completion ? failed : (ending ?? (yield callHost(interp, name, () => value)));

    let result = failed instanceof Completion ? failed : yield callHost(interp, name, () => value);
    if (!isPromise(value) && !(result instanceof Completion)) result = yield interp.evaluate(result);
    if (!(result instanceof Completion) || (isLoop && result.code === Code.Continue)) {
      const given = new TclValue(result instanceof Completion ? '' : result, session.reader);
      advance = () => bodies.next(given);
    } else if (result.code === Code.Error && !result.uncatchable) {
      const error = toTclError(result);
      advance = () => bodies.throw(error);
    } else {
      // After `exit` a script runs nothing more, so a generator that will not close is dropped.
      if (ending instanceof Completion && ending.uncatchable) return ending;
      ending = isLoop && result.code === Code.Break ? '' : result;
      advance = () => bodies.return(undefined);
    }
  }
}
