/** Variable access by slot, past the one test that both tiers make inline. */

import type { Slot } from '../compiler/bytecode.ts';
import { Procedure } from '../runtime/commands/procedure.ts';
import type { Frame } from '../runtime/frame.ts';
import { increment } from '../runtime/math/arithmetic.ts';
import { isAbsolute } from '../runtime/namespace.ts';
import { toKey, type Key, type Value } from '../runtime/values/value.ts';
import {
  addElement,
  edit,
  exists,
  obtainArray,
  read,
  write,
  type Edit,
} from '../runtime/variables/access.ts';
import { INCREMENT } from '../runtime/variables/edits.ts';
import { findInNamespace, findVariable, obtainVariable } from '../runtime/variables/lookup.ts';
import { GridKey } from '../runtime/variables/grid.ts';
import { Flag, UNBOUND, type Variable, type VariableTable } from '../runtime/variables/variable.ts';
import { codeOf, type Executable } from './executable.ts';
import type { Machine } from './machine.ts';

function nameOf(frame: Frame, slot: number): string {
  return codeOf(frame).bytecode.slots[slot].name;
}

/** The variable in a slot, which is bound by name first if it is not a local. */
export function bound(frame: Frame, slot: number): Variable | undefined {
  const variable = frame.variables[slot];
  const description = codeOf(frame).bytecode.slots[slot];
  if (variable.flags === Flag.Link) description.linked = true;
  if (description.local || (variable.flags & Flag.Detached) === 0) return variable;
  const { scope } = frame;
  const { seenIn, meaning } = description;
  if (typeof meaning === 'number') {
    if (seenIn === scope.code && seenIn !== undefined)
      return (frame.variables[slot] = scope.variables[meaning]);
  } else if (
    seenIn === scope.namespace &&
    description.epoch === scope.namespace.interp.variableEpoch &&
    meaning.flags < Flag.Link
  ) {
    if (scope.code === undefined || isAbsolute(description.name)) return (frame.variables[slot] = meaning);
  }
  return bindByName(frame, slot, description);
}

function bindByName(frame: Frame, slot: number, description: Slot): Variable | undefined {
  const { scope } = frame;
  const { layout, namespace } = scope;
  const { name } = description;
  const found = findVariable(scope, name);
  if (found === undefined) return undefined;
  const local = layout?.localSlots.get(name);
  if (local !== undefined) {
    description.seenIn = layout;
    description.meaning = local;
  } else if (layout === undefined || isAbsolute(name)) {
    // A global that is merely visible from a namespace can be hidden at any time, so it is never kept.
    if (findInNamespace(namespace, name) !== found) return found;
    description.seenIn = namespace;
    description.epoch = namespace.interp.variableEpoch;
    description.meaning = found;
  }
  return (frame.variables[slot] = found);
}

function obtained(frame: Frame, slot: number, verb: string, key?: Key): Variable {
  return (
    bound(frame, slot) ??
    (frame.variables[slot] = obtainVariable(frame.scope, nameOf(frame, slot), verb, key))
  );
}

export function load(frame: Frame, slot: number): Value {
  const variable = frame.variables[slot].target;
  if (variable.flags === Flag.Draft) return variable.peek() as Value;
  const found = bound(frame, slot);
  return found?.target.value ?? read(frame.namespace.interp, found, nameOf(frame, slot));
}

export function borrow(frame: Frame, slot: number): Value {
  const variable = bound(frame, slot)?.target;
  return variable?.flags === Flag.Draft ? (variable.held as Value) : load(frame, slot);
}

/** Passing a draft to a proc that only looks into it saves starting a new version at the next write. */
export function lend(frame: Frame, slot: number, site: number, position: number): Value {
  const variable = frame.variables[slot].target;
  if (variable.flags !== Flag.Draft) return load(frame, slot);
  const { namespace } = frame;
  const callee = (namespace.interp as Machine).commandAt(codeOf(frame).sites[site], namespace);
  const code =
    callee.definition instanceof Procedure &&
    !callee.wrapped &&
    (callee.definition.compiled as Executable | undefined);
  const borrows = code && code.shadows === callee.namespace.shadows && code.borrowedParameters[position];
  return borrows ? (variable.held as Value) : load(frame, slot);
}

export function store(frame: Frame, slot: number, value: Value): Value {
  const variable = frame.variables[slot].target;
  if (variable.flags !== Flag.Draft) {
    return write(frame.namespace.interp, obtained(frame, slot, 'set'), nameOf(frame, slot), undefined, value);
  }
  variable.poke(value);
  return value;
}

export function isSet(frame: Frame, variable: Variable, slot: number): number {
  if (variable.flags <= Flag.Array) return variable.isSet ? 1 : 0;
  return exists(frame.namespace.interp, bound(frame, slot), nameOf(frame, slot)) ? 1 : 0;
}

export function editSlot(
  frame: Frame,
  slot: number,
  key: Key | undefined,
  change: Edit,
  args: Value[],
  wanted: boolean,
): Value {
  const variable = obtained(frame, slot, change.reads === 'required' ? 'read' : (change.verb ?? 'set'), key);
  return edit(frame.namespace.interp, variable, nameOf(frame, slot), key, change, args, wanted);
}

function incrementIn(variable: Variable, amount: Value): Value {
  return (variable.value = increment(variable.value, amount));
}

export function incrementSlot(frame: Frame, slot: number, amount: Value): Value {
  const variable = frame.variables[slot].target;
  return variable.flags === 0
    ? incrementIn(variable, amount)
    : editSlot(frame, slot, undefined, INCREMENT, [amount], true);
}

/** The element, if the variable is an untraced array that has it. */
export function elementAt(array: Variable, index: Value): Variable | undefined {
  if (array.flags !== Flag.Array) return undefined;
  const table = array.held as VariableTable;
  if (typeof index === 'number') return table.get(index);
  return index instanceof GridKey ? table.getAt(index.row, index.column) : table.get(toKey(index));
}

/** The variable that a slot stands for, if that can be had without error. */
function arrayIn(frame: Frame, variable: Variable, slot: number): Variable {
  return variable === UNBOUND ? (bound(frame, slot)?.target ?? UNBOUND) : variable;
}

// Each of these takes `variable`, the target of the slot, which its caller has at hand.

export function loadElement(frame: Frame, variable: Variable, slot: number, index: Value): Value {
  return elementAt(variable, index)?.value ?? loadElementSlowly(frame, variable, slot, index);
}

function loadElementSlowly(frame: Frame, variable: Variable, slot: number, index: Value): Value {
  const element = elementAt(arrayIn(frame, variable, slot), index);
  const value = element !== undefined && element.flags <= Flag.Draft ? element.peek() : undefined;
  return value ?? read(frame.namespace.interp, bound(frame, slot), nameOf(frame, slot), toKey(index));
}

export function borrowElement(frame: Frame, variable: Variable, slot: number, index: Value): Value {
  const element = elementAt(arrayIn(frame, variable, slot), index);
  if (element?.flags === Flag.Draft) return element.held as Value;
  return element?.value ?? loadElementSlowly(frame, variable, slot, index);
}

export function storeElement(
  frame: Frame,
  variable: Variable,
  slot: number,
  index: Value,
  value: Value,
): Value {
  const element = elementAt(variable, index);
  if (element?.flags === 0) return (element.value = value);
  if (element !== undefined || variable.flags !== Flag.Array)
    return storeElementSlowly(frame, slot, index, value);
  addElement(variable.held as VariableTable, index instanceof GridKey ? index : toKey(index), value);
  return value;
}

function storeElementSlowly(frame: Frame, slot: number, index: Value, value: Value): Value {
  const key = toKey(index);
  const variable = obtained(frame, slot, 'set', key);
  if (!(index instanceof GridKey) || variable.follow().isSet || variable.follow().flags & Flag.Traced)
    return write(frame.namespace.interp, variable, nameOf(frame, slot), key, value);
  addElement(obtainArray(variable.follow(), 'set', nameOf(frame, slot), key), index, value);
  return value;
}

export function incrementElement(
  frame: Frame,
  variable: Variable,
  slot: number,
  index: Value,
  amount: Value,
): Value {
  const element = elementAt(variable, index);
  return element?.flags === 0
    ? incrementIn(element, amount)
    : editSlot(frame, slot, toKey(index), INCREMENT, [amount], true);
}

export function hasElement(frame: Frame, variable: Variable, slot: number, index: Value): number {
  const array = arrayIn(frame, variable, slot);
  const element = elementAt(array, index);
  if (array.flags === Flag.Array && (element?.flags ?? 0) <= Flag.Draft) return element?.isSet ? 1 : 0;
  return exists(frame.namespace.interp, bound(frame, slot), nameOf(frame, slot), toKey(index)) ? 1 : 0;
}
