/**
 * Traces on the execution of commands.
 *
 * A traced command is wrapped. While one with a step trace runs, the interpreter sends every command
 * through an interceptor. Neither costs anything to code that has no trace.
 */

import type { Command } from '../../runtime/commands/command.ts';
import { CalledAs } from '../../runtime/commands/usage.ts';
import { attempt, Completion, ellipsis, type Outcome, type Result } from '../../runtime/completion.ts';
import type { Interceptor, Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { codeOf, valueOf } from '../../runtime/return-options.ts';
import type { CopyableWatcher } from '../../runtime/snapshot.ts';
import { runRoutine, type Routine } from '../../runtime/suspension.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import type { Callback } from './callback.ts';

/** Kept among its command's watchers, so that it follows a rename and ends with a deletion. */
export class ExecutionTrace implements CopyableWatcher {
  /** Set while its script runs, so that it does not fire itself. */
  firing = false;
  removed = false;

  constructor(
    readonly events: readonly string[],
    readonly callback: Callback,
  ) {}

  deleted(): void {
    this.removed = true;
  }

  snapshot(): (copy: Command) => void {
    return (copy) => addExecutionTrace(copy, new ExecutionTrace(this.events, this.callback));
  }
}

interface Stepping {
  /** The step traces of the commands that are running, outermost first. */
  traces: readonly ExecutionTrace[];
  /** How many trace scripts are running. Their own commands are not steps. */
  callbacks: number;
  /** The interceptor that stepping has replaced. */
  replaced: Interceptor | undefined;
}

const stepping: StateKey<Stepping> = { create: () => ({ traces: [], callbacks: 0, replaced: undefined }) };

/** Newest first. */
export function executionTraces({ watchers }: Command): ExecutionTrace[] {
  return watchers?.filter((watcher) => watcher instanceof ExecutionTrace) ?? [];
}

export function addExecutionTrace(command: Command, trace: ExecutionTrace): void {
  command.watch(trace);
  if (!command.wrapped) command.wrap(runTraced);
}

export function removeExecutionTrace(command: Command, trace: ExecutionTrace): void {
  trace.removed = true;
  command.unwatch(trace);
  if (executionTraces(command).length === 0) command.wrap(undefined);
}

/** Returns the first failure. */
function fire(
  interp: Interpreter,
  traces: readonly ExecutionTrace[],
  event: string,
  args: Value[],
): Completion | undefined {
  const state = interp.state(stepping);
  for (const trace of traces) {
    if (trace.firing || trace.removed || !trace.events.includes(event)) continue;
    trace.firing = true;
    state.callbacks++;
    const result = interp.runNow(() => trace.callback.call(interp, [...args, event]));
    state.callbacks--;
    trace.firing = false;
    if (!(result instanceof Completion)) continue;
    result.addTrace(`(${event.slice(0, 5)} trace on "${ellipsis(toText(args[0]), 55)}")`);
    result.logged = true;
    return result;
  }
  return undefined;
}

function fireLeaving(
  interp: Interpreter,
  traces: readonly ExecutionTrace[],
  event: string,
  call: Value,
  result: Result,
): Result {
  if (result instanceof Completion && result.uncatchable) return result;
  return fire(interp, traces.toReversed(), event, [call, codeOf(result), valueOf(result)]) ?? result;
}

/**
 * For when a trace has deleted the command that was about to run; one that was being deleted already still has its name.
 * Aliases look from the global namespace.
 */
function invokeAnew(interp: Interpreter, name: Value, args: Value[]): Outcome {
  return interp.invoke(name, args, name instanceof CalledAs ? interp.global : interp.namespace);
}

function runTraced(this: Command, interp: Interpreter, name: Value, args: Value[]): Outcome {
  return runRoutine(traceCall(interp, this, name, args));
}

function* traceCall(interp: Interpreter, command: Command, name: Value, args: Value[]): Routine {
  const call = listOf([name, ...args]);
  const wasDying = command.deleted;
  const refusal = fire(interp, executionTraces(command), 'enter', [call]);
  if (refusal !== undefined) return refusal;
  if (command.deleted && !wasDying) return yield invokeAnew(interp, name, args);

  const { traces } = interp.state(stepping);
  const started = executionTraces(command).filter(
    (trace) =>
      !trace.firing && !traces.includes(trace) && trace.events.some((event) => event.endsWith('step')),
  );
  if (started.length > 0) stepWith(interp, [...traces, ...started]);
  const result = yield attempt(() => command.definition.run.call(command, interp, name, args));
  if (started.length > 0)
    stepWith(
      interp,
      interp.state(stepping).traces.filter((trace) => !started.includes(trace)),
    );
  return fireLeaving(interp, executionTraces(command), 'leave', call, result);
}

function stepWith(interp: Interpreter, traces: readonly ExecutionTrace[]): void {
  const state = interp.state(stepping);
  if (state.traces.length === 0) {
    state.replaced = interp.intercept((command, name, args) =>
      runRoutine(traceStep(interp, command, name, args)),
    );
  } else if (traces.length === 0 && !interp.deleted) interp.intercept(state.replaced);
  state.traces = traces;
}

function* traceStep(interp: Interpreter, command: Command, name: Value, args: Value[]): Routine {
  const { traces, callbacks, replaced } = interp.state(stepping);
  const run = (): Outcome => (replaced ? replaced(command, name, args) : command.run(interp, name, args));
  if (callbacks > 0) return yield run();
  const call = listOf([name, ...args]);
  const wasDying = command.deleted;
  const refusal = fire(interp, traces, 'enterstep', [call]);
  if (refusal !== undefined) return refusal;
  const result = yield attempt(command.deleted && !wasDying ? () => invokeAnew(interp, name, args) : run);
  return fireLeaving(interp, traces, 'leavestep', call, result);
}
