/** Freezing a namespace's variables for a snapshot. Values never change, so copies share them. */

import type { Interpreter } from '../runtime/interpreter.ts';
import type { Namespace, NamespaceTemplate } from '../runtime/namespace.ts';
import { cannotSnapshot } from '../runtime/snapshot.ts';
import { TclDouble } from '../runtime/values/double.ts';
import { Sequence } from '../runtime/values/sequence.ts';
import { toText, type Key, type Value } from '../runtime/values/value.ts';
import { link, obtainElement } from '../runtime/variables/lookup.ts';
import {
  TemplateVariableTable,
  type VariableTemplate,
  type VariableTable,
} from '../runtime/variables/table.ts';
import { addTrace } from '../runtime/variables/traces.ts';
import { Flag, Variable } from '../runtime/variables/variable.ts';
import type { Machine } from '../vm/machine.ts';

/** Makes one thing anew in a spawned interpreter. */
export type Restorer = (copy: Machine) => void;

/** How to find the same namespace in a copy. */
export function locator(namespace: Namespace): (copy: Interpreter) => Namespace {
  const names: string[] = [];
  for (let inner = namespace; inner.parent !== undefined; inner = inner.parent) names.unshift(inner.name);
  return (copy) => copy.global.descend(names) as Namespace;
}

export function freezeVariables(
  namespace: Namespace,
  template: NamespaceTemplate,
  library: NamespaceTemplate | undefined,
  restorers: Restorer[],
): void {
  const table = namespace.variables;
  const findHome = locator(namespace);
  for (const [name, unused] of namespace.template?.variables ?? []) {
    if (table instanceof TemplateVariableTable && !table['made'].has(name))
      template.variables.set(name, unused);
  }
  for (const [key, variable] of table.variables) {
    const name = toText(key);
    if (variable.flags & Flag.Link) {
      const findTarget = targetLocator(variable, namespace, name);
      restorers.push((copy) => link(findHome(copy).variables.obtain(name), name, findTarget(copy)));
      continue;
    }
    template.variables.set(name, freezeVariable(variable));
    // Whether deleting a namespace could fire a trace is judged by the variables that have been made.
    const isTraced = variable.flags & Flag.Traced || variable.elements?.traced;
    if (isTraced && !library?.variables.has(name))
      restorers.push((copy) => void findHome(copy).variables.get(name));
  }
}

/** A double keeps its first spelling, which must not come from one copy's `tcl_precision`. */
function withDoublesSpelled(value: Value | undefined): Value | undefined {
  if (typeof value !== 'object') return value;
  const found = new Set<unknown>([value]);
  for (const item of found) {
    if (item instanceof TclDouble) toText(item);
    if (!(item instanceof Sequence) || item.text !== undefined) continue;
    for (const inner of item.refresh().items) if (typeof inner === 'object') found.add(inner);
  }
  return value;
}

function freezeVariable(variable: Variable): VariableTemplate {
  const value = withDoublesSpelled(variable.peek());
  const declared = variable.details?.declared ?? false;
  const traces = variable.details?.traces.toReversed() ?? [];
  const fillElements = variable.elements && freezeElements(variable.elements);
  return (copy, interp) => {
    if (value !== undefined) copy.poke(value);
    if (declared) copy.describe().declared = true;
    fillElements?.(copy.makeArray(), interp);
    for (const trace of traces) addTrace(interp, copy, trace);
  };
}

function freezeElements(elements: VariableTable): (copy: VariableTable, interp: Interpreter) => void {
  const frozen = [...elements.all()].map(([key, element]) => ({
    key,
    value: withDoublesSpelled(element.peek()),
    fill: element.flags & Flag.Traced ? freezeVariable(element) : undefined,
  }));
  return (copy, interp) => {
    for (const { key, value, fill } of frozen) {
      if (fill === undefined) copy.add(key, new Variable(value));
      else fill(copy.obtain(key), interp);
    }
  };
}

/** How to find, in a copy, the variable or element that a link stands for. */
function targetLocator(variable: Variable, from: Namespace, name: string): (copy: Interpreter) => Variable {
  const { home, name: key } = variable.follow().describe();
  const pending = [from.interp.global];
  for (let namespace = pending.pop(); namespace !== undefined; namespace = pending.pop()) {
    const findHome = locator(namespace);
    if (namespace.variables === home) return (copy) => findHome(copy).variables.obtain(key);
    const array = home?.isArray ? nameOfArray(namespace.variables, home) : undefined;
    if (array !== undefined)
      return (copy) => obtainElement(findHome(copy).variables.obtain(array), toText(array), key, 'access');
    for (const child of namespace.madeChildren()) pending.push(child);
  }
  throw cannotSnapshot(`variable "${from.qualify(name)}", which is linked to a deleted one`);
}

function nameOfArray(table: VariableTable, elements: VariableTable): Key | undefined {
  for (const [name, variable] of table.variables) if (variable.elements === elements) return name;
  return undefined;
}
