/** What each inlined `upvar`, `global` or `variable` does as it runs. Each remembers how it last found its variable. */

import type { Frame, Layout } from '../../runtime/frame.ts';
import { isAbsolute, type Namespace } from '../../runtime/namespace.ts';
import type { Value } from '../../runtime/values/value.ts';
import { declareVariable, obtainTarget, upvarScope } from '../../runtime/variables/lookup.ts';
import { toName } from '../../runtime/variables/member-name.ts';
import { Flag, UNBOUND, type Variable } from '../../runtime/variables/variable.ts';
import type { Finder } from '../bytecode.ts';

export type Search = (namespace: Namespace, first: Value, second: Value) => Variable;

/**
 * Finds a namespace's variable, and remembers it for as long as the same words must lead to it again: until it
 * is unset, a namespace is deleted, or a namespace's variable becomes a link.
 */
export class InNamespace implements Finder {
  private namespace: Namespace | undefined = undefined;
  private epoch = 0;
  private first: Value = '';
  private second: Value = '';
  private variable = UNBOUND;

  constructor(
    private readonly search: Search,
    private readonly declares = false,
  ) {}

  find(namespace: Namespace, _parent: Frame, first: Value, second: Value): Variable {
    const { variable } = this;
    const holds =
      namespace === this.namespace &&
      this.epoch === namespace.interp.variableEpoch &&
      variable.flags < Flag.Link &&
      first === this.first &&
      second === this.second;
    return holds && (!this.declares || variable.details?.declared)
      ? variable
      : this.findAgain(namespace, first, second);
  }

  private findAgain(namespace: Namespace, first: Value, second: Value): Variable {
    const variable = this.search(namespace, first, second);
    this.namespace = namespace;
    this.epoch = namespace.interp.variableEpoch;
    this.first = first;
    this.second = second;
    return (this.variable = variable);
  }
}

export const globalNamed: Search = ({ interp }, name) => obtainTarget(interp.globalScope, name, 'access');

/** `upvar` to any level but the global one. */
export class AtLevel implements Finder {
  private readonly absolute = new InNamespace(globalNamed);
  /** The slot that `name` has in the procs of this layout. */
  private layout: Layout | undefined = undefined;
  private name = '';
  private slot = 0;

  constructor(private readonly level: Value) {}

  find(
    namespace: Namespace,
    parent: Frame,
    written: Value,
    _unused: Value,
    own?: Frame,
  ): Variable | undefined {
    const { level } = this;
    const name = toName(written);
    if ((level === 0 || level === 1) && (typeof name !== 'string' || isAbsolute(name)))
      return this.absolute.find(namespace, parent, name, '');
    const scope = level === 1 ? parent.scope : own && upvarScope(own, level);
    if (scope === undefined) return undefined;
    if (typeof name !== 'string') return obtainTarget(scope, name, 'access');
    const { layout } = scope;
    if (layout !== undefined && (layout !== this.layout || name !== this.name)) {
      this.layout = layout;
      this.name = name;
      this.slot = layout.localSlots.get(name) ?? -1;
    }
    if (layout === undefined || this.slot < 0) return obtainTarget(scope, name, 'access');
    return scope.variables[this.slot].follow();
  }
}

/** Finds a variable of the object whose method is running. The next call may well be on another. */
export class OfObject implements Finder {
  /** Where the last object had it. The objects of a class come to their variables in the same order. */
  private place = 0;

  constructor(readonly name: string) {}

  find(namespace: Namespace): Variable {
    const { declared } = namespace;
    const { place } = this;
    if (declared !== undefined && place < declared.length) {
      const variable = declared[place];
      const { details } = variable;
      if (details?.name === this.name && variable.flags < Flag.Link) {
        details.declared = true;
        return variable;
      }
    }
    return this.findAgain(namespace);
  }

  private findAgain(namespace: Namespace): Variable {
    const { name } = this;
    const variable = declareVariable(namespace, name, 'access');
    if (variable.details?.home !== namespace.variables || variable.details.name !== name) return variable;
    const declared = (namespace.declared ??= []);
    let place = 0;
    while (place < declared.length && declared[place].details?.name !== name) place++;
    // The very same string is quicker to compare.
    variable.details.name = name;
    return (declared[(this.place = place)] = variable);
  }
}
