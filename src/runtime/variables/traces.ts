/** Attaching traces to variables, and firing them. */

import { attempt, Completion, type Result } from '../completion.ts';
import type { Interpreter } from '../interpreter.ts';
import { spend } from '../meter.ts';
import { toText, type Key } from '../values/value.ts';
import type { Name } from './member-name.ts';
import { LocalTable } from './table.ts';
import { Flag, Watch, type Variable } from './variable.ts';

export type TraceEvent = 'read' | 'write' | 'unset' | 'array';

export interface VariableTrace {
  readonly events: readonly TraceEvent[];
  /** Gets the name as the access spelled it. It cannot suspend: run scripts through `interp.runNow`. */
  fire(interp: Interpreter, name: string, key: Key | undefined, event: TraceEvent): Result | void;
}

/** `variable` has been followed; an element must come from its table's `obtain`, and `whole` is its array. */
export function addTrace(
  interp: Interpreter,
  variable: Variable,
  trace: VariableTrace,
  whole = variable,
): void {
  const details = variable.describe();
  const value = variable.peek();
  variable.attach();
  if (value !== undefined) variable.held = value;
  variable.value = undefined;
  variable.flags |= Flag.Traced;
  details.traces = [trace, ...details.traces];
  if (trace.events.includes('read')) details.watched |= Watch.Reads;
  if (trace.events.includes('write')) details.watched |= Watch.Writes;
  if (details.home) details.home.traced = true;
  if (trace.events.includes('unset') && mayBeLocal(whole)) interp.tracesLocals = true;
}

/** An element does not know its array, so it may be anybody's. */
function mayBeLocal({ details }: Variable): boolean {
  return details?.home === undefined || details.home instanceof LocalTable || details.home.isArray;
}

export function removeTrace(variable: Variable, trace: VariableTrace): void {
  const details = variable.describe();
  if (!details.traces.includes(trace)) return;
  details.traces = details.traces.filter((other) => other !== trace);
  if (details.traces.length > 0) return;
  const value = variable.peek();
  variable.flags &= ~Flag.Traced;
  if (value !== undefined) variable.poke(value);
  else if (!variable.isSet && !details.declared) detach(variable);
}

/** Takes an unset variable out of its table, if it has one. */
export function detach(variable: Variable): void {
  const home = variable.details?.home;
  if (home === undefined) return;
  home.detach(variable);
  variable.flags = Flag.Detached;
}

const VERBS = { read: 'read', write: 'set', array: 'trace array' };

/** Fires the traces of an array and then those of its element, or those of a scalar. Throws the first failure. */
export function fireTraces(
  interp: Interpreter,
  array: Variable | undefined,
  variable: Variable,
  name: Name,
  key: Key | undefined,
  event: keyof typeof VERBS,
): void {
  const details = variable.describe();
  if (details.tracing) return;
  const owners = array?.details && !array.details.tracing ? [array.details, details] : [details];
  details.tracing = true;
  try {
    for (const owner of owners) {
      spend(8 * owner.traces.length);
      for (const trace of owner.traces) {
        if (!trace.events.includes(event) || !owner.traces.includes(trace)) continue;
        const result = attempt(() => trace.fire(interp, toText(name), key, event));
        if (result instanceof Completion) throw traceFailure(result, fullName(name, key), event);
      }
    }
  } finally {
    details.tracing = false;
  }
}

function traceFailure(failure: Completion, name: string, event: keyof typeof VERBS): Completion {
  if (failure.uncatchable) return failure;
  failure.code = 1;
  failure.addTrace(`(${event} trace on "${name}")`);
  failure.value = `can't ${VERBS[event]} "${name}": ${toText(failure.value)}`;
  if (event !== 'array') failure.errorCode = ['TCL', event === 'read' ? 'READ' : 'WRITE', 'VARNAME'];
  return failure;
}

/** Errors in unset traces are ignored. */
export function fireUnsetTraces(
  interp: Interpreter,
  traces: readonly VariableTrace[],
  name: Name,
  key: Key | undefined,
): void {
  for (const trace of traces) {
    if (trace.events.includes('unset')) attempt(() => trace.fire(interp, toText(name), key, 'unset'));
  }
}

export function fullName(name: Name, key: Key | undefined): string {
  return key === undefined ? toText(name) : `${name}(${key})`;
}
