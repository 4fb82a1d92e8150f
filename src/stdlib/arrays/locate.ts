/** From the name given to `array` to the array and its keys. */

import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserveList } from '../../runtime/meter.ts';
import { toText, type Key, type Value } from '../../runtime/values/value.ts';
import { wordsAfter } from '../../runtime/values/words.ts';
import { Growths } from '../../runtime/variables/growths.ts';
import { growthsOf, inHashOrder } from '../../runtime/variables/hash-order.ts';
import { KeyOrder } from '../../runtime/variables/key-order.ts';
import { elementStart, findVariable } from '../../runtime/variables/lookup.ts';
import type { VariableTable } from '../../runtime/variables/table.ts';
import { fireTraces } from '../../runtime/variables/traces.ts';
import { Flag, type Variable } from '../../runtime/variables/variable.ts';

/** The array of this name, if there is one once its `array` traces have run. */
export function findArray(interp: Interpreter, name: string): Variable | undefined {
  let variable = elementStart(name) < 0 ? findVariable(interp.scope, name)?.follow() : undefined;
  if (variable !== undefined && variable.flags & Flag.Traced && (variable.elements || !variable.isSet)) {
    fireTraces(interp, undefined, variable, name, undefined, 'array');
    variable = variable.follow();
  }
  return variable?.elements && variable;
}

export function requireElements(interp: Interpreter, name: Value): VariableTable {
  const elements = findArray(interp, toText(name))?.elements;
  if (elements !== undefined) return elements;
  throw tclError(`"${toText(name)}" isn't an array`, 'TCL', 'LOOKUP', 'ARRAY', name);
}

/** Whether every element in the table has a value. Only traces keep one there without. */
export function isDense(array: Variable): boolean {
  return array.flags === Flag.Array && array.elements?.traced === false;
}

/** The keys that pass `wanted`, in tclsh's order. */
export function orderedKeys(elements: VariableTable, wanted?: (key: Key) => boolean): Key[] {
  const variables = elements.all();
  let ordered = elements.ordered?.keysAfter((elements.growths ?? Growths.NONE).numberAt(variables.size));
  if (ordered === undefined) {
    const growths = growthsOf(elements, variables);
    const keys = inHashOrder([...variables.keys()], wanted, growths);
    if (wanted !== undefined) return keys;
    elements.ordered = new KeyOrder((ordered = keys), growths.length);
  }
  reserveList(ordered.length);
  return wanted ? ordered.filter(wanted) : (wordsAfter(ordered, 0) as Key[]);
}
