/** Variable access by slot, past the one test that both tiers make inline. */

import type { Slot } from '../compiler/bytecode.ts';
import { Procedure } from '../runtime/commands/procedure.ts';
import type { Frame } from '../runtime/frame.ts';
import { rest } from '../runtime/meter.ts';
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
import { Flag, UNBOUND, type Variable } from '../runtime/variables/variable.ts';
import { codeOf, type Executable } from './executable.ts';
import type { Machine } from './machine.ts';
import * as plain from './plain-access.ts';
import type { Operation } from '../runtime/commands/command.ts';

function nameOf(frame: Frame, slot: number): string {
  return codeOf(frame).bytecode.slots[slot].name;
}

/** The variable in a slot, which is bound by name first if it is not a local. */
export function bound(frame: Frame, slot: number): Variable | undefined {
  const variable = frame.variables[slot];
  const description = codeOf(frame).bytecode.slots[slot];
  if (variable.flags === Flag.Link) description.linked = true;
  if (description.local || (variable.flags & Flag.Detached) === 0) return variable;
  const known = boundAsBefore(description, frame.scope);
  return known === UNBOUND ? bindByName(frame, slot, description) : (frame.variables[slot] = known);
}

/** The variables for a script to start with. It is usually run in the same place as the last time. */
export function bindSlots({ bytecode: { slots }, unbound }: Executable, scope: Frame): Variable[] {
  if (slots.length === 0) return unbound;
  const variables = unbound.slice();
  for (let slot = 0; slot < slots.length; slot++) variables[slot] = boundAsBefore(slots[slot], scope);
  return variables;
}

/** What a slot that is bound by name means in `scope`, if the last lookup tells. */
function boundAsBefore(description: Slot, scope: Frame): Variable {
  const { seenIn, meaning } = description;
  if (seenIn === undefined) return UNBOUND;
  if (typeof meaning === 'number') return seenIn === scope.code ? scope.variables[meaning] : UNBOUND;
  if (meaning.flags >= Flag.Link) return UNBOUND;
  if (seenIn === scope.extraLocals) return meaning;
  const isLocal = scope.code !== undefined && !isAbsolute(description.name);
  return isLocal ? UNBOUND : plain.lastBound(description, scope.namespace);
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
  } else if (found.details?.home === scope.extraLocals) {
    description.seenIn = scope.extraLocals;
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
  return (
    plain.store(frame.variables[slot].target, value) ??
    write(frame.namespace.interp, obtained(frame, slot, 'set'), nameOf(frame, slot), undefined, value)
  );
}

export function isSet(frame: Frame, variable: Variable, slot: number): number {
  return (
    plain.isSet(upToDate(frame, variable, slot)) ??
    +exists(frame.namespace.interp, bound(frame, slot), nameOf(frame, slot))
  );
}

export function operate(frame: Frame, slot: number, operation: Operation, operand: Value): Value {
  return (
    operation.plainly(bound(frame, slot)?.target ?? UNBOUND, operand) ??
    operateFully(frame, slot, operation, operand)
  );
}

function operateFully(frame: Frame, slot: number, operation: Operation, operand: Value): Value {
  const { interp, shadows } = frame.namespace;
  const result = operation.fully(interp, nameOf(frame, slot), operand);
  // An unset trace cannot pass on that its script was stopped. All commands are then refused, and that shows here.
  if (frame.namespace.shadows !== shadows) rest();
  return result;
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

export function incrementSlot(frame: Frame, slot: number, amount: Value): Value {
  return (
    plain.incrementBy(frame.variables[slot].target, amount) ??
    editSlot(frame, slot, undefined, INCREMENT, [amount], true)
  );
}

/** The variable that a slot stands for. Once one has been unset, its name may have come to mean another. */
function upToDate(frame: Frame, variable: Variable, slot: number): Variable {
  return variable.flags === Flag.Detached ? (bound(frame, slot)?.target ?? UNBOUND) : variable;
}

// Each of these takes `variable`, the target of the slot, which its caller has at hand.

export function loadElement(frame: Frame, variable: Variable, slot: number, index: Value): Value {
  return plain.loadElement(variable, index) ?? loadElementSlowly(frame, slot, index);
}

function loadElementSlowly(frame: Frame, slot: number, index: Value): Value {
  const variable = bound(frame, slot);
  return (
    plain.loadElement(variable?.target ?? UNBOUND, index) ??
    read(frame.namespace.interp, variable, nameOf(frame, slot), toKey(index))
  );
}

export function borrowElement(frame: Frame, variable: Variable, slot: number, index: Value): Value {
  return plain.borrowElement(upToDate(frame, variable, slot), index) ?? loadElementSlowly(frame, slot, index);
}

export function storeElement(
  frame: Frame,
  variable: Variable,
  slot: number,
  index: Value,
  value: Value,
): Value {
  return plain.storeElement(variable, index, value) ?? storeElementSlowly(frame, slot, index, value);
}

function storeElementSlowly(frame: Frame, slot: number, index: Value, value: Value): Value {
  const key = toKey(index);
  const variable = obtained(frame, slot, 'set', key);
  if (!(index instanceof GridKey) || variable.follow().isSet || variable.follow().flags & Flag.Traced)
    return write(frame.namespace.interp, variable, nameOf(frame, slot), key, value);
  addElement(obtainArray(variable, 'set', nameOf(frame, slot), key), index, value);
  return value;
}

export function incrementElement(
  frame: Frame,
  variable: Variable,
  slot: number,
  index: Value,
  amount: Value,
): Value {
  return (
    plain.incrementElement(variable, index, amount) ??
    editSlot(frame, slot, toKey(index), INCREMENT, [amount], true)
  );
}

export function hasElement(frame: Frame, variable: Variable, slot: number, index: Value): number {
  return (
    plain.hasElement(upToDate(frame, variable, slot), index) ??
    +exists(frame.namespace.interp, bound(frame, slot), nameOf(frame, slot), toKey(index))
  );
}
