/** The traces that scripts put on variables. */

import type { Result } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserveList } from '../../runtime/meter.ts';
import { toText, type Key, type Value } from '../../runtime/values/value.ts';
import { findVariable, splitElement, traceTarget } from '../../runtime/variables/lookup.ts';
import { removeTrace, type TraceEvent, type VariableTrace } from '../../runtime/variables/traces.ts';
import type { Variable } from '../../runtime/variables/variable.ts';
import type { Callback } from './callback.ts';

export class ScriptTrace implements VariableTrace {
  constructor(
    readonly events: readonly TraceEvent[],
    readonly callback: Callback,
    /** Made by `trace variable`, whose scripts get a letter for the event. */
    readonly classic: boolean,
  ) {}

  fire(interp: Interpreter, name: string, key: Key | undefined, event: TraceEvent): Result {
    return interp.runNow(() =>
      this.callback.call(interp, [name, key ?? '', this.classic ? event[0] : event]),
    );
  }
}

function tracedVariable(interp: Interpreter, fullName: Value): Variable | undefined {
  const { name, key } = splitElement(toText(fullName));
  const variable = findVariable(interp.scope, name)?.follow();
  return key === undefined ? variable : variable?.elements?.get(key);
}

export function variableTraces(interp: Interpreter, name: Value): ScriptTrace[] {
  const traces = tracedVariable(interp, name)?.details?.traces ?? [];
  reserveList(traces.length);
  return traces.filter((trace) => trace instanceof ScriptTrace);
}

export function addVariableTrace(interp: Interpreter, name: Value, trace: ScriptTrace): void {
  traceTarget(interp.scope, toText(name), trace);
}

export function removeVariableTrace(
  interp: Interpreter,
  name: Value,
  events: readonly string[],
  script: string,
): void {
  const variable = tracedVariable(interp, name);
  const trace = variableTraces(interp, name).find(
    (each) => each.callback.text === script && each.events.join() === events.join(),
  );
  if (variable !== undefined && trace !== undefined) removeTrace(variable, trace);
}
