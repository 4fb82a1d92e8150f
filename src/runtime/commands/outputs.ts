/**
 * Built-ins such as `regexp` that hand back several values by setting variables.
 *
 * They work out the values first, with no interpreter. Compiled code can then store those in slots like any others.
 */

import { unwrap, type Result } from '../completion.ts';
import type { Interpreter } from '../interpreter.ts';
import { listOf, type TclList } from '../values/list.ts';
import type { Value } from '../values/value.ts';

/** The values for as many of the variables as get one. Its `form` is how the command then ends. */
export type Outputs = TclList;

export function outputsOf(values: Value[], result: Result): Outputs {
  const outputs = listOf(values);
  outputs.form = result;
  return outputs;
}

export function resultOfOutputs(outputs: Outputs): Value {
  return unwrap(outputs.form as Result);
}

/** Sets the variables that `args` name from `first` on. */
export function deliverOutputs(
  interp: Interpreter,
  outputs: Outputs,
  args: readonly Value[],
  first: number,
): Result {
  for (let at = 0; at < outputs.length; at++) interp.setVar(args[first + at], outputs.at(at));
  return outputs.form as Result;
}
