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

function knownOrder(elements: VariableTable): readonly Key[] | undefined {
  const { size } = elements.all();
  return elements.ordered?.keysAfter((elements.growths ?? Growths.NONE).numberAt(size));
}

/** All the keys in tclsh's order. The array is the table's own, and holds good until an element comes or goes. */
export function currentOrder(elements: VariableTable): readonly Key[] {
  const known = knownOrder(elements);
  if (known !== undefined) return known;
  const growths = growthsOf(elements);
  const keys = inHashOrder([...elements.all().keys()], undefined, growths);
  elements.ordered = new KeyOrder(keys, growths.length);
  return keys;
}

/** The keys that pass `wanted`, in tclsh's order. */
export function orderedKeys(elements: VariableTable, wanted?: (key: Key) => boolean): Key[] {
  const ordered = wanted ? knownOrder(elements) : currentOrder(elements);
  if (ordered === undefined) return inHashOrder([...elements.all().keys()], wanted, growthsOf(elements));
  reserveList(ordered.length);
  return wanted ? ordered.filter(wanted) : (wordsAfter(ordered, 0) as Key[]);
}
