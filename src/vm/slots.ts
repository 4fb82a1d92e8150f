/** Variable access by slot, past the one test that both tiers make inline. */

import { Procedure } from '../runtime/commands/procedure.ts';
import type { Frame } from '../runtime/frame.ts';
import { increment } from '../runtime/math/arithmetic.ts';
import { toKey, type Key, type Value } from '../runtime/values/value.ts';
import { addElement, edit, exists, read, write, type Edit } from '../runtime/variables/access.ts';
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
  const { name } = description;
  const found = findVariable(scope, name);
  // A global that is merely visible from a namespace can be hidden at any time, so it is never kept.
  const lasting =
    scope.code !== undefined ||
    scope.namespace.parent === undefined ||
    findInNamespace(scope.namespace, name);
  if (found !== undefined && lasting) frame.variables[slot] = found;
  return found;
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

export function isSet(frame: Frame, slot: number): number {
  const variable = frame.variables[slot].target;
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
  const current = variable.value;
  const small =
    typeof current === 'number' &&
    typeof amount === 'number' &&
    Math.abs(current + amount) <= Number.MAX_SAFE_INTEGER;
  return (variable.value = small ? current + amount : increment(current, amount));
}

export function incrementSlot(frame: Frame, slot: number, amount: Value): Value {
  const variable = frame.variables[slot].target;
  return variable.flags === 0
    ? incrementIn(variable, amount)
    : editSlot(frame, slot, undefined, INCREMENT, [amount], true);
}

/** The element, if the slot holds an untraced array that has it. */
export function elementOf(array: Variable, key: Key): Variable | undefined {
  return array.flags === Flag.Array ? (array.held as VariableTable).variables.get(key) : undefined;
}

function elementAt(array: Variable, index: Value): Variable | undefined {
  if (array.flags !== Flag.Array) return undefined;
  const table = array.held as VariableTable;
  return index instanceof GridKey ? index.findIn(table) : table.variables.get(toKey(index));
}

export function loadElement(frame: Frame, slot: number, index: Value): Value {
  const element = elementAt(frame.variables[slot].target, index);
  if (element?.flags === Flag.Draft) return element.peek() as Value;
  return (
    element?.value ?? read(frame.namespace.interp, bound(frame, slot), nameOf(frame, slot), toKey(index))
  );
}

export function borrowElement(frame: Frame, slot: number, index: Value): Value {
  const element = elementAt(frame.variables[slot].target, index);
  if (element?.flags === Flag.Draft) return element.held as Value;
  if (element?.value !== undefined) return element.value;
  const found = elementAt(bound(frame, slot)?.target ?? UNBOUND, index);
  return found?.flags === Flag.Draft ? (found.held as Value) : loadElement(frame, slot, index);
}

export function storeElement(frame: Frame, slot: number, index: Value, value: Value): Value {
  const array = frame.variables[slot].target;
  const element = elementAt(array, index);
  if (element?.flags === 0) return (element.value = value);
  const key = toKey(index);
  if (element !== undefined || array.flags !== Flag.Array) {
    return write(frame.namespace.interp, obtained(frame, slot, 'set', key), nameOf(frame, slot), key, value);
  }
  const added = addElement(array.held as VariableTable, key, value);
  if (index instanceof GridKey) index.remember(array.held as VariableTable, added);
  return value;
}

export function incrementElement(frame: Frame, slot: number, index: Value, amount: Value): Value {
  const element = elementAt(frame.variables[slot].target, index);
  return element?.flags === 0
    ? incrementIn(element, amount)
    : editSlot(frame, slot, toKey(index), INCREMENT, [amount], true);
}

export function hasElement(frame: Frame, slot: number, index: Value): number {
  const array = frame.variables[slot].target;
  const element = elementAt(array, index);
  if (array.flags === Flag.Array && (element?.flags ?? 0) <= Flag.Draft) return element?.isSet ? 1 : 0;
  return exists(frame.namespace.interp, bound(frame, slot), nameOf(frame, slot), toKey(index)) ? 1 : 0;
}
