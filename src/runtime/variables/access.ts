/**
 * Reading, writing, editing and unsetting a variable that has been looked up, with traces and errors.
 *
 * Each function takes the variable that the name found (`undefined` if there is none), the name as the
 * script spelled it, and a key when the access is to an element of that variable.
 */

import { tclError, unlessFailing, unwrap, type Completion, type Result } from '../completion.ts';
import type { Interpreter } from '../interpreter.ts';
import { reserve } from '../meter.ts';
import type { Namespace } from '../namespace.ts';
import { newStamp, type Editable } from '../values/editable.ts';
import { toKey, type Key, type Value } from '../values/value.ts';
import { GridKey } from './grid.ts';
import { entriesToUnset } from './hash-order.ts';
import type { Name } from './member-name.ts';
import type { VariableTable } from './table.ts';
import { detach, fireTraces, fireUnsetTraces, fullName } from './traces.ts';
import { Flag, NO_TRACES, Variable, Watch } from './variable.ts';

/** What a command such as `lappend` does to its variable. */
export interface Edit {
  /** The new value. Objects that bear `stamp` may be changed in place; see `values/editable.ts`. */
  apply(current: Value | undefined, stamp: number, args: Value[]): Value;
  /** `apply` for exactly so many arguments, where that is worth writing. */
  readonly one?: (current: Value | undefined, stamp: number, first: Value) => Value;
  readonly two?: (current: Value | undefined, stamp: number, first: Value, second: Value) => Value;
  readonly three?: (
    current: Value | undefined,
    stamp: number,
    first: Value,
    second: Value,
    third: Value,
  ) => Value;
  /** Whether the old value must exist, may be missing, or is taken without firing read traces. */
  readonly reads: 'required' | 'optional' | 'silently';
  /** Whether, with one argument and inlined in a proc, it fires no read trace. tclsh's `lappend` is so. */
  readonly isQuietInProcs?: boolean;
  /** Whether write traces see each argument's change on its own. */
  readonly writesEach?: boolean;
  /** Whether with no arguments it only reads a variable that is set. */
  readonly mayOnlyRead?: boolean;
  /** The verb in the error for an element of a scalar, if not `set`. */
  readonly verb?: string;
}

export function directForm({ one, two, three }: Edit, count: number): Edit['three'] {
  return count === 1 ? one : count === 2 ? two : count === 3 ? three : undefined;
}

const ELEMENT_BYTES = 100;

export function cannot(
  verb: string,
  name: Name,
  key: Key | undefined,
  why: string,
  ...code: Value[]
): Completion {
  return tclError(`can't ${verb} "${fullName(name, key)}": ${why}`, 'TCL', ...code);
}

function notFound(verb: string, name: Name, key: Key | undefined, why: string): Completion {
  return cannot(verb, name, key, why, 'LOOKUP', 'VARNAME', name);
}

function notAnArray(verb: string, found: Variable | undefined, name: Name, key: Key): Completion {
  const variable = found?.follow();
  const why =
    variable?.isSet || variable?.details?.home?.isArray ? "variable isn't array" : 'no such variable';
  // tclsh does not name a local that has a slot, wherever that is linked to.
  const hasSlot = found !== undefined && found.details?.home === undefined;
  return hasSlot ? cannot(verb, name, key, why, 'LOOKUP', 'VARNAME') : notFound(verb, name, key, why);
}

/** The value after read traces have run, or `undefined` if there is none. */
export function find(
  interp: Interpreter,
  found: Variable | undefined,
  name: Name,
  key?: Key,
): Value | undefined {
  if (found === undefined) return undefined;
  const variable = found.follow();
  if (key === undefined) {
    if (!variable.watches(Watch.Reads)) return variable.peek();
    fireTraces(interp, undefined, variable, name, key, 'read');
    return variable.follow().peek();
  }
  const elements = variable.elements;
  if (elements === undefined) return undefined;
  const element = elements.get(key);
  if (!variable.watches(Watch.Reads) && !element?.watches(Watch.Reads)) return element?.peek();
  // A read trace on the array may supply the element, and must not be fired again by doing so.
  const traced = elements.obtain(key);
  traced.attach();
  try {
    fireTraces(interp, variable, traced, name, key, 'read');
  } finally {
    if (traced.flags === 0 && !traced.isSet) detach(traced);
  }
  return elements.deleted ? undefined : elements.get(key)?.peek();
}

export function read(interp: Interpreter, found: Variable | undefined, name: Name, key?: Key): Value {
  return unwrap(tryRead(interp, found, name, key));
}

/** Scripts test for a variable by catching the error of reading it, and returning that is far cheaper than throwing it. */
export function tryRead(interp: Interpreter, found: Variable | undefined, name: Name, key?: Key): Result {
  const elements = key === undefined ? undefined : found?.follow().elements;
  const value = find(interp, found, name, key);
  if (value !== undefined) return value;
  const variable = found?.follow();
  if (key !== undefined) {
    if (elements?.deleted && !variable?.elements)
      return cannot('read', name, key, 'no such variable', 'READ', 'VARNAME');
    if (!variable?.elements) return notAnArray('read', found, name, key);
    return cannot('read', name, key, 'no such element in array', 'READ', 'VARNAME');
  }
  if (found === undefined || found.flags & Flag.Detached)
    return notFound('read', name, key, 'no such variable');
  return cannot(
    'read',
    name,
    key,
    variable?.elements ? 'variable is array' : 'no such variable',
    'READ',
    'VARNAME',
  );
}

export function exists(interp: Interpreter, found: Variable | undefined, name: Name, key?: Key): boolean {
  if (found === undefined) return false;
  const variable = found.follow();
  if (variable.flags & Flag.Traced || variable.elements?.traced) findQuietly(interp, variable, name, key);
  return (key === undefined ? variable.follow() : variable.follow().elements?.get(key))?.isSet ?? false;
}

/** `find`, but a read trace that fails leaves no value. */
export function findQuietly(
  interp: Interpreter,
  variable: Variable,
  name: Name,
  key?: Key,
): Value | undefined {
  return unlessFailing(() => find(interp, variable, name, key));
}

function checkAlive(variable: Variable, verb: string, name: Name, key: Key | undefined): void {
  const home = variable.flags & Flag.Detached ? variable.details?.home : undefined;
  if (!home?.deleted) return;
  const why = `upvar refers to ${home.isArray ? 'element in deleted array' : 'variable in deleted namespace'}`;
  throw key === undefined ? cannot(verb, name, key, why, 'WRITE', 'VARNAME') : notFound(verb, name, key, why);
}

/** The elements of a variable, which becomes an array if it is unset. */
export function obtainArray(found: Variable, verb: string, name: Name, key: Key | undefined): VariableTable {
  const variable = found.follow();
  const elements = variable.elements;
  if (elements !== undefined) return elements;
  if (variable.isSet || variable.details?.home?.isArray) {
    throw key === undefined
      ? notFound(verb, name, key, "variable isn't array")
      : notAnArray(verb, found, name, key);
  }
  checkAlive(variable, verb, name, key ?? '');
  return variable.makeArray();
}

/** Returns the value that the variable has once write traces have run. */
export function write(
  interp: Interpreter,
  found: Variable,
  name: Name,
  key: Key | undefined,
  value: Value,
): Value {
  const base = found.follow();
  let variable = base;
  if (key !== undefined) {
    const elements = obtainArray(found, 'set', name, key);
    variable = elements.get(key) ?? addElement(elements, key, undefined);
  } else if (base.flags & Flag.Array) {
    throw cannot('set', name, key, 'variable is array', 'WRITE', 'VARNAME');
  }
  checkAlive(variable, 'set', name, key);
  variable.poke(value);
  if (!base.watches(Watch.Writes) && !variable.watches(Watch.Writes)) return value;
  fireTraces(interp, key === undefined ? undefined : base, variable, name, key, 'write');
  return variable.follow().peek() ?? '';
}

/** Call before an array grows. */
export function announceElement(elements: VariableTable): void {
  if ((elements.size & 0xff) === 0xff) reserve(0x100 * ELEMENT_BYTES);
}

export function addElement(elements: VariableTable, key: Key | GridKey, value: Value | undefined): Variable {
  announceElement(elements);
  const element = new Variable(value);
  return key instanceof GridKey ? elements.addAt(key.row, key.column, element) : elements.add(key, element);
}

/** Whether a variable is an untraced scalar that is in its table, and so can be edited in place. */
export function isPlain(variable: Variable): boolean {
  return variable.flags <= Flag.Draft;
}

/** The stamp under which to edit a plain variable. */
export function stampOf(variable: Variable): number {
  return variable.flags === Flag.Draft ? (variable.held as Editable).stamp : newStamp();
}

/** `edit` for a followed variable, if that involves no trace and no error of access; otherwise `undefined`. */
export function editPlainly(
  base: Variable,
  key: Key | undefined,
  change: Edit,
  args: Value[],
  wanted: boolean,
): Value | undefined {
  if (key !== undefined && base.flags !== Flag.Array) return undefined;
  let variable = key === undefined ? base : (base.held as VariableTable).get(key);
  if (variable !== undefined && !isPlain(variable)) return undefined;
  if (change.reads === 'required' && !variable?.isSet) return undefined;
  const stamp = variable === undefined ? newStamp() : stampOf(variable);
  const value = change.apply(variable?.value ?? (variable?.held as Value | undefined), stamp, args);
  variable ??= addElement(base.held as VariableTable, key as Key, undefined);
  variable.keep(value, stamp);
  return wanted ? variable.peek() : '';
}

/** Applies an edit. The result is the variable's new value, or '' if `wanted` is false. */
export function edit(
  interp: Interpreter,
  found: Variable,
  name: Name,
  key: Key | undefined,
  change: Edit,
  args: Value[],
  wanted: boolean,
): Value {
  const base = found.follow();
  const edited = editPlainly(base, key, change, args, wanted);
  if (edited !== undefined) return edited;
  if (change.writesEach && args.length > 1) {
    let value: Value = '';
    for (const each of args) value = edit(interp, found, name, key, change, [each], wanted);
    return value;
  }
  let current: Value | undefined;
  if (change.reads === 'required') current = read(interp, found, name, key);
  else {
    if (key !== undefined) obtainArray(found, change.verb ?? 'set', name, key);
    if (change.reads === 'optional') current = findQuietly(interp, base, name, key);
    else current = (key === undefined ? base : base.elements?.get(key))?.peek();
  }
  const value = change.apply(current, newStamp(), args);
  if (change.mayOnlyRead && args.length === 0 && current !== undefined) return value;
  return write(interp, found, name, key, value);
}

/** Unsets a variable or element. If there is none and `complain` is set, the error is returned, as for `tryRead`. */
export function unset(
  interp: Interpreter,
  found: Variable | undefined,
  name: Name,
  key: Key | undefined,
  complain: boolean,
): Completion | undefined {
  const variable = found?.follow();
  if (key === undefined) {
    const wasSet = variable?.isSet;
    if (variable !== undefined) destroy(interp, variable, name);
    if (wasSet || !complain) return undefined;
    if (found === undefined) return notFound('unset', name, key, 'no such variable');
    return cannot('unset', name, key, 'no such variable', 'UNSET', 'VARNAME');
  }
  const elements = variable?.elements;
  if (variable === undefined || elements === undefined)
    return complain ? notAnArray('unset', found, name, key) : undefined;
  const element = elements.get(key);
  const wasSet = element?.isSet;
  if (element !== undefined) {
    if (element.details?.home === undefined) elements.remove(key);
    const traces = clear(element);
    const arrayTraces = variable.details?.tracing === false ? variable.details.traces : NO_TRACES;
    if (arrayTraces.length + traces.length > 0)
      fireUnsetTraces(interp, [...arrayTraces, ...traces], name, key);
  }
  if (wasSet || !complain) return undefined;
  return cannot('unset', name, key, 'no such element in array', 'LOOKUP', 'ELEMENT', key);
}

/** `unset` for a followed variable, if it is set and has no traces; otherwise `undefined`. */
export function unsetPlainly(variable: Variable): '' | undefined {
  const { flags, held } = variable;
  if (flags === Flag.Array) {
    const elements = held as VariableTable;
    if (elements.linked || elements.traced) return undefined;
    elements.deleted = true;
  } else if (flags > Flag.Draft || !variable.isSet) return undefined;
  clear(variable);
  return '';
}

export function unsetElementPlainly(array: Variable, index: Value): '' | undefined {
  const elements = array.flags === Flag.Array ? (array.held as VariableTable) : undefined;
  const key = toKey(index);
  if (elements === undefined || elements.linked || elements.traced) return undefined;
  const element = elements.get(key);
  if (!element?.isSet) return undefined;
  element.discard();
  elements.remove(key);
  return '';
}

/** Unsets a variable that is not a link, and then fires the unset traces that it and its elements had. */
export function destroy(interp: Interpreter, variable: Variable, name: Name): void {
  if (variable.flags & Flag.Detached) return;
  const elements = variable.elements;
  fireUnsetTraces(interp, clear(variable), name, undefined);
  if (elements === undefined) return;
  elements.deleted = true;
  if (!elements.linked && !elements.traced) return;
  for (const [key, element] of entriesToUnset(elements)) fireUnsetTraces(interp, clear(element), name, key);
}

function clear(variable: Variable): Parameters<typeof fireUnsetTraces>[1] {
  variable.value = variable.held = undefined;
  variable.flags = 0;
  const details = variable.details;
  if (details === undefined) return NO_TRACES;
  const traces = details.traces;
  details.traces = NO_TRACES;
  details.declared = false;
  detach(variable);
  return traces;
}

/** Unsets all the variables of a proc that have no slots, or of a `namespace` that is being deleted. */
export function destroyTable(interp: Interpreter, table: VariableTable, namespace?: Namespace): void {
  if (!table.traced && discardScalars(table)) table.removeAll();
  else {
    for (const [name, variable] of entriesToUnset(table)) {
      if (variable.flags & Flag.Link) {
        if (namespace !== undefined) interp.variableEpoch++;
        table.remove(name);
      } else destroy(interp, variable, namespace?.qualify(`${name}`) ?? `${name}`);
    }
  }
  table.deleted = true;
}

/** If an untraced table has only scalars, unsets them for the caller to remove. */
function discardScalars(table: VariableTable): boolean {
  for (const variable of table.variables.values()) if (variable.flags > Flag.Draft) return false;
  for (const variable of table.variables.values()) {
    variable.discard();
    if (variable.details?.home === undefined) continue;
    variable.details.declared = false;
    variable.flags = Flag.Detached;
  }
  return true;
}
