/** `tcl_precision`. An interpreter shares it with its relatives, and with no other. */

import { tclError } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { doubleFormat } from '../../runtime/values/double.ts';
import { integerOf } from '../../runtime/values/number.ts';
import { addTrace, type VariableTrace } from '../../runtime/variables/traces.ts';
import type { Variable } from '../../runtime/variables/variable.ts';
import { isSafe, rootOf } from '../interps/lineage.ts';

const MOST_DIGITS = 17;

interface Precision {
  digits: number;
}

const precision: StateKey<Precision> = {
  create: () => ({ digits: 0 }),
  snapshot:
    ({ digits }) =>
    () => ({ digits }),
};

/** The precision that must be in `doubleFormat` while an interpreter made by the host is running. */
export function precisionOf(root: Interpreter): number {
  return (root.states.get(precision) as Precision | undefined)?.digits ?? 0;
}

const guard: VariableTrace = {
  events: ['read', 'write', 'unset'],
  fire(interp, _name, _key, event) {
    const variable = interp.global.variables.obtain('tcl_precision');
    const state = rootOf(interp).state(precision);
    if (event === 'unset') return linkPrecision(variable, interp);
    if (event === 'read') return variable.elements ? undefined : variable.poke(state.digits);
    if (isSafe(interp)) return tclError("can't modify precision from a safe interpreter");
    const digits = integerOf(variable.peek() ?? '');
    if (typeof digits !== 'number' || digits < 0 || digits > MOST_DIGITS)
      return tclError('improper value for precision');
    doubleFormat.precision = state.digits = digits;
  },
};

export function linkPrecision(variable: Variable, interp: Interpreter): void {
  addTrace(interp, variable, guard);
}
