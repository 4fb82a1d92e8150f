/** From a variable's name to the variable, and making one name stand for another. */

import { variableAt } from '../addresses.ts';
import { tclError } from '../completion.ts';
import { badLevel, scopeAtLevel, type Frame, type Layout } from '../frame.ts';
import { spendOn } from '../meter.ts';
import { isAbsolute, liveNamespace, type Namespace } from '../namespace.ts';
import { toKey, toText, type Key, type Value } from '../values/value.ts';
import { cannot, obtainArray } from './access.ts';
import { partsOfName } from './element-name.ts';
import type { Name } from './member-name.ts';
import { LocalTable } from './table.ts';
import { addTrace, type VariableTrace } from './traces.ts';
import { Flag, type Variable } from './variable.ts';

/** Where the parenthesis opens if the name is like `array(key)`, or -1. */
export function elementStart(name: string): number {
  return name.length > 1 && name.charCodeAt(name.length - 1) === 41 ? name.indexOf('(') : -1;
}

/** `array(key)` as its two parts; any other name has no key. */
export function splitElement(fullName: string): { name: string; key: Key | undefined } {
  spendOn(fullName);
  const open = elementStart(fullName);
  if (open < 0) return { name: fullName, key: undefined };
  return { name: fullName.slice(0, open), key: toKey(fullName.slice(open + 1, -1)) };
}

/** The variable that `name` means in `scope`. The name has no key, and links are not followed. */
export function findVariable(scope: Frame, name: Name): Variable | undefined {
  const { layout, namespace } = scope;
  if (typeof name !== 'string' || isAbsolute(name)) return findQualified(namespace, name);
  if (layout !== undefined) {
    const local = findLocal(scope, layout, name);
    if (local !== undefined) return local;
    if (!name.includes('::')) return linkOnDemand(scope, layout, name);
  }
  const variable = findInNamespace(namespace, name);
  if (variable !== undefined || namespace.parent === undefined) return variable;
  return findInNamespace(namespace.interp.global, name);
}

/** What a local with a slot stands for. Most names that are given to a command are such, and need no parsing. */
export function localNamed(scope: Frame, name: Value): Variable | undefined {
  const slot = typeof name === 'string' ? scope.layout?.localSlots.get(name) : undefined;
  return slot === undefined ? undefined : scope.variables[slot].target;
}

/** No local has a name with qualifiers or a key, so one that is found needs no parsing. */
function findLocal(scope: Frame, layout: Layout, name: string): Variable | undefined {
  const slot = layout.localSlots.get(name);
  return slot === undefined ? scope.extraLocals?.get(name) : scope.variables[slot];
}

function linkOnDemand(scope: Frame, { namespaceVariables }: Layout, name: string): Variable | undefined {
  if (namespaceVariables.length === 0 || !namespaceVariables.includes(name)) return undefined;
  const local = (scope.extraLocals ??= new LocalTable()).obtain(name);
  link(local, name, declareVariable(scope.namespace, name, 'access'));
  return local;
}

function findQualified(from: Namespace, name: Name): Variable | undefined {
  if (typeof name !== 'string') {
    // If the namespace is missing or being deleted, the string decides.
    const home = liveNamespace(from, name.qualifier);
    if (home !== undefined) return home.variables.get(name.tail);
  }
  const address = from.addressOf(toText(name));
  return address && variableAt(address);
}

/** The variable that `name` means from `namespace` alone, with no fallback to the global namespace. */
export function findInNamespace(namespace: Namespace, name: string): Variable | undefined {
  return namespace.variables.get(name) ?? (name.includes('::') ? findQualified(namespace, name) : undefined);
}

/** Like `findVariable`, but a missing variable is made, unset. `verb` and `key` are for the error. */
export function obtainVariable(scope: Frame, name: Name, verb: string, key?: Key): Variable {
  return findVariable(scope, name) ?? makeVariable(scope, name, verb, key);
}

function makeVariable(scope: Frame, name: Name, verb: string, key?: Key): Variable {
  const { layout, namespace } = scope;
  if (layout !== undefined && typeof name === 'string' && !name.includes('::'))
    return (scope.extraLocals ??= new LocalTable()).obtain(name);
  // In tclsh these two are always there to be found, even while they are unset.
  const isGlobal = name === 'errorInfo' || name === 'errorCode';
  return obtainInNamespace(isGlobal ? namespace.interp.global : namespace, name, verb, key);
}

export function obtainInNamespace(namespace: Namespace, name: Name, verb: string, key?: Key): Variable {
  if (typeof name !== 'string') {
    const home = liveNamespace(namespace, name.qualifier);
    if (home !== undefined) return home.variables.obtain(name.tail);
  } else if (!name.includes('::')) return namespace.variables.obtain(name);
  const address = namespace.addressOf(toText(name));
  if (address !== undefined) return address.home.variables.obtain(address.tail);
  throw cannot(verb, name, key, "parent namespace doesn't exist", 'LOOKUP', 'VARNAME', name);
}

/** The followed variable or element that a full name means, made if need be: what `upvar` and `trace` attach to. */
export function obtainTarget(scope: Frame, fullName: Value, verb: string): Variable {
  const { name, key } = partsOfName(fullName);
  const variable = obtainVariable(scope, name, verb, key);
  return key === undefined ? variable.follow() : obtainElement(variable, name, key, verb);
}

/** Puts a trace on what `obtainTarget` gives, and returns that. */
export function traceTarget(scope: Frame, fullName: string, trace: VariableTrace): Variable {
  const variable = obtainTarget(scope, fullName, 'trace');
  addTrace(
    scope.namespace.interp,
    variable,
    trace,
    findVariable(scope, splitElement(fullName).name)?.follow(),
  );
  return variable;
}

/** What `obtainTarget` does, for a name in a namespace. */
export function obtainTargetIn(namespace: Namespace, fullName: string): Variable {
  const known = namespace.variables.get(fullName);
  if (known !== undefined) return known.follow();
  const { name, key } = splitElement(fullName);
  const variable = obtainInNamespace(namespace, name, 'access', key);
  return key === undefined ? variable.follow() : obtainElement(variable, name, key, 'access');
}

export function obtainElement(array: Variable, name: Name, key: Key, verb: string): Variable {
  const elements = obtainArray(array.follow(), verb, name, key);
  elements.linked = true;
  return elements.obtain(key);
}

export function upvarScope(scope: Frame, level: Value): Frame {
  const found = level === 1 ? scope.caller : scopeAtLevel(scope, level);
  if (found === undefined) throw badLevel(level);
  return found;
}

/** Makes `local`, which the script calls `name`, stand for the followed variable `target`. */
export function link(local: Variable, name: string, target: Variable): void {
  if (local.flags !== Flag.Link && (local.flags !== 0 || local.value !== undefined || local === target)) {
    prepareForLink(local, name, target);
  }
  local.flags = Flag.Link;
  local.target = target;
}

function prepareForLink(local: Variable, name: string, target: Variable): void {
  const { details } = local;
  const sameName =
    details?.home && details.home === target.details?.home && details.name === target.details.name;
  if (local === target || sameName)
    throw tclError("can't upvar from variable to itself", 'TCL', 'UPVAR', 'SELF');
  if (local.flags & Flag.Traced) {
    throw tclError(`variable "${name}" has traces: can't use for upvar`, 'TCL', 'UPVAR', 'TRACED');
  }
  if (local.isSet) throw tclError(`variable "${name}" already exists`, 'TCL', 'UPVAR', 'EXISTS');
  local.attach();
}

/** Makes `name` in `scope` stand for the followed variable `target`. */
export function linkName(scope: Frame, name: string, target: Variable): void {
  const slot = scope.layout?.localSlots.get(name);
  if (slot !== undefined) return link(scope.variables[slot], name, target);
  if (elementStart(name) >= 0) {
    const why = "can't create a scalar variable that looks like an array element";
    throw tclError(`bad variable name "${name}": ${why}`, 'TCL', 'UPVAR', 'LOCAL_ELEMENT');
  }
  if (scope.layout !== undefined && !name.includes('::'))
    return link(obtainVariable(scope, name, 'create'), name, target);
  if (target.details?.home === undefined || target.details.home instanceof LocalTable) {
    const why = "can't create namespace variable that refers to procedure variable";
    throw tclError(`bad variable name "${name}": ${why}`, 'TCL', 'UPVAR', 'INVERTED');
  }
  scope.namespace.interp.variableEpoch++;
  link(obtainInNamespace(scope.namespace, name, 'create'), name, target);
}

/** The namespace variable that `variable name` declares, followed. */
export function declareVariable(namespace: Namespace, name: Name, verb: string): Variable {
  const existing =
    typeof name !== 'string' || isAbsolute(name)
      ? findQualified(namespace, name)
      : namespace.variables.get(name);
  if (existing?.details?.home === undefined) return declareAnew(namespace, name, verb);
  existing.details.declared = true;
  return existing.follow();
}

function declareAnew(namespace: Namespace, name: Name, verb: string): Variable {
  if (typeof name === 'string' && elementStart(name) >= 0) {
    throw cannot(
      'define',
      name,
      undefined,
      'name refers to an element in an array',
      'UPVAR',
      'LOCAL_ELEMENT',
    );
  }
  const variable = obtainInNamespace(namespace, name, verb);
  if (!variable.details?.home?.deleted) variable.attach();
  variable.describe().declared = true;
  return variable.follow();
}
