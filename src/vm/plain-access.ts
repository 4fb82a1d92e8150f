/**
 * Variable access that fires no trace, raises no error and looks up no name, and so needs no frame.
 *
 * Each function takes the variable that a slot stands for. Where it cannot do the job it gives `undefined`, and
 * `slots.ts` takes over.
 */

import type { Slot } from '../compiler/bytecode.ts';
import { increment } from '../runtime/math/arithmetic.ts';
import type { Namespace } from '../runtime/namespace.ts';
import { toKey, type Value } from '../runtime/values/value.ts';
import { addElement, announceElement, editPlainly, type Edit } from '../runtime/variables/access.ts';
import { GridKey, isCoordinate, VECTOR } from '../runtime/variables/grid.ts';
import type { VariableTable, Cell } from '../runtime/variables/table.ts';
import { Flag, UNBOUND, Variable, Watch } from '../runtime/variables/variable.ts';

/** What a slot with an absolute name was last bound to, if it would be again. */
export function lastBound({ seenIn, epoch, meaning }: Slot, namespace: Namespace): Variable {
  return seenIn === namespace && epoch === namespace.interp.variableEpoch ? (meaning as Variable) : UNBOUND;
}

/** Whether it is a scalar in its table whose traces are all for something else. */
function overlooks(variable: Variable, access: Watch): boolean {
  return variable.flags === Flag.Traced && !variable.watches(access);
}

export function load(variable: Variable): Value | undefined {
  return variable.flags <= Flag.Draft || overlooks(variable, Watch.Reads) ? variable.peek() : undefined;
}

export function borrow(variable: Variable): Value | undefined {
  return variable.flags === Flag.Draft ? (variable.held as Value) : (variable.value ?? load(variable));
}

export function store(variable: Variable, value: Value): Value | undefined {
  if (variable.flags > Flag.Draft && !overlooks(variable, Watch.Writes)) return undefined;
  variable.poke(value);
  return value;
}

export function incrementBy(variable: Variable, amount: Value): Value | undefined {
  return variable.flags === 0 ? (variable.value = increment(variable.value, amount)) : undefined;
}

export function isSet(variable: Variable): number | undefined {
  if (variable.flags <= Flag.Array) return variable.isSet ? 1 : 0;
  return variable !== UNBOUND && variable.follow().flags === Flag.Detached ? 0 : undefined;
}

/** The element, if the variable is an untraced array that has it. */
export function elementAt(array: Variable, index: Value): Variable | undefined {
  if (array.flags !== Flag.Array) return undefined;
  const table = array.held as VariableTable;
  if (typeof index === 'number') return table.get(index);
  const isPair = typeof index !== 'string' && index instanceof GridKey;
  return isPair ? table.getAt(index.row, index.column) : table.get(toKey(index));
}

/** The same for a literal key, as `VariableTable.literal` takes it, and with `UNBOUND` for none. */
export function field(array: Variable, name: string, place: number): Variable {
  return array.flags === Flag.Array
    ? ((array.held as VariableTable).literal(name, place) ?? UNBOUND)
    : UNBOUND;
}

/** The elements of an untraced array. A local that is not set yet becomes one. */
function tableOf(array: Variable): VariableTable | undefined {
  if (array.flags === Flag.Array) return array.held as VariableTable;
  const isBlank = array.flags === 0 && array.value === undefined && array.details === undefined;
  return isBlank ? array.makeArray() : undefined;
}

/** What an array that is only a grid has for a key of numbers. Otherwise `elementAt` has the answer. */
function cellAt(array: Variable, index: Value): Cell | undefined {
  if (typeof index === 'string' || array.flags !== Flag.Array) return undefined;
  const { cells } = array.held as VariableTable;
  if (cells === undefined) return undefined;
  if (isCoordinate(index)) return cells.at(VECTOR, index);
  return index instanceof GridKey ? cells.at(index.row, index.column) : undefined;
}

function isBare(cell: Cell | undefined): cell is Value {
  return cell !== undefined && (typeof cell !== 'object' || !(cell instanceof Variable));
}

/** Stores a bare value, if the array is only a grid and the element has no `Variable`. */
function storeBare(array: Variable, index: Value, value: Value): boolean {
  if (typeof index === 'string' || array.flags !== Flag.Array) return false;
  const table = array.held as VariableTable;
  const { cells } = table;
  const isPair = typeof index === 'object' && index instanceof GridKey;
  if (cells === undefined || !(isPair || isCoordinate(index))) return false;
  const row = isPair ? index.row : VECTOR;
  const column = isPair ? index.column : (index as number);
  const cell = cells.at(row, column);
  if (cell === undefined) {
    announceElement(table);
    cells.add(row, column, value);
  } else if (isBare(cell)) cells.replace(row, column, value);
  else return false;
  return true;
}

export function loadElement(array: Variable, index: Value): Value | undefined {
  const cell = cellAt(array, index);
  if (isBare(cell)) return cell;
  const element = cell ?? elementAt(array, index);
  return element === undefined ? undefined : (element.value ?? load(element));
}

export function borrowElement(array: Variable, index: Value): Value | undefined {
  const cell = cellAt(array, index);
  if (isBare(cell)) return cell;
  const element = cell ?? elementAt(array, index);
  return element === undefined ? undefined : borrow(element);
}

export function storeElement(array: Variable, index: Value, value: Value): Value | undefined {
  if (storeBare(array, index, value)) return value;
  const element = elementAt(array, index);
  if (element !== undefined) return element.flags === 0 ? (element.value = value) : store(element, value);
  const table = tableOf(array);
  return table && addElement(table, index instanceof GridKey ? index : toKey(index), value).value;
}

export function incrementElement(array: Variable, index: Value, amount: Value): Value | undefined {
  const cell = cellAt(array, index);
  if (isBare(cell)) return storeElement(array, index, increment(cell, amount));
  const element = cell ?? elementAt(array, index);
  if (element !== undefined) return incrementBy(element, amount);
  return typeof amount === 'number' ? storeElement(array, index, amount) : undefined;
}

export function editElement(
  array: Variable,
  index: Value,
  change: Edit,
  args: Value[],
  wanted: boolean,
): Value | undefined {
  if (change.reads !== 'required') tableOf(array);
  return editPlainly(array, toKey(index), change, args, wanted);
}

export function hasElement(array: Variable, index: Value): number | undefined {
  if (array.flags !== Flag.Array) return isSet(array) === 0 ? 0 : undefined;
  const cell = cellAt(array, index);
  if (isBare(cell)) return 1;
  const element = cell ?? elementAt(array, index);
  return element === undefined ? 0 : isSet(element);
}
