/**
 * One variable.
 *
 * Locals, namespace variables and array elements are all the same object, laid out so that the usual
 * access is one test: a read succeeds if `value` is set, and a write if `flags` is 0. Everything
 * unusual fails those tests and goes to `access.ts`.
 */

import { Editable } from '../values/editable.ts';
import { numberIfPlain } from '../values/number.ts';
import type { Key, Value } from '../values/value.ts';
import { VariableTable } from './table.ts';
import type { VariableTrace } from './traces.ts';

export const enum Flag {
  /** `held` is a draft (see `values/editable.ts`). Never combined with another flag. */
  Draft = 1,
  /** `held` is the table of elements. */
  Array = 2,
  /** Has traces; a scalar's value is then in `held`. */
  Traced = 4,
  /** Stands for `target`, as `upvar` makes it. */
  Link = 8,
  /**
   * Unset and not in its table. It now stands for its name, and goes back in when it is written. This
   * is how a link outlives `unset` with no reference count, and without the table keeping dead names.
   */
  Detached = 16,
}

export const enum Watch {
  Reads = 1,
  Writes = 2,
}

export const NO_TRACES: readonly VariableTrace[] = [];

/** What only some variables need. */
class Details {
  /** The table that the variable belongs in, and its name there. Unknown for locals, and for elements until linked. */
  home: VariableTable | undefined = undefined;
  name: Key = '';
  /** Made by the `variable` command, so it is listed and found even without a value. */
  declared = false;
  /** Newest first. Replaced rather than changed, since a trace may remove traces. */
  traces: readonly VariableTrace[] = NO_TRACES;
  /** The sum of the accesses that any of them has ever been for. Most watch only writes, or only `unset`. */
  watched = 0;
  /** Set while its traces run, so that they do not fire themselves. */
  tracing = false;
}

export class Variable {
  /** The value, if it may be read with no further check. */
  value: Value | undefined;
  flags = 0;
  /** What this variable is linked to; itself otherwise. */
  target: Variable = this;
  held: Value | VariableTable | undefined = undefined;
  details: Details | undefined = undefined;

  constructor(value: Value | undefined) {
    this.value = value;
  }

  describe(): Details {
    return (this.details ??= new Details());
  }

  /** The elements, if this is an array. */
  get elements(): VariableTable | undefined {
    return this.flags & Flag.Array ? (this.held as VariableTable) : undefined;
  }

  /** Whether this is a scalar with a value, or an array. */
  get isSet(): boolean {
    return this.value !== undefined || this.held !== undefined;
  }

  /** Whether such an access may fire a trace of its own. */
  watches(access: Watch): boolean {
    return (this.flags & Flag.Traced) !== 0 && ((this.details as Details).watched & access) !== 0;
  }

  /** A scalar's value, without firing traces. */
  peek(): Value | undefined {
    if (this.flags === Flag.Draft) {
      this.value = this.held as Value;
      this.held = undefined;
      this.flags = 0;
    }
    return this.value ?? (this.flags & Flag.Array ? undefined : (this.held as Value | undefined));
  }

  /** Sets a scalar's value, without firing traces. */
  poke(value: Value): void {
    if (this.flags & Flag.Detached) this.attach();
    if (this.flags & Flag.Traced) {
      this.held = value;
      return;
    }
    this.value = value;
    this.held = undefined;
    this.flags = 0;
  }

  /** Stores the result of an edit in an untraced scalar that is in its table. */
  keep(result: Value, stamp: number): void {
    if (result === this.held) return;
    const isDraft = result instanceof Editable && result.stamp === stamp;
    this.value = isDraft ? undefined : result;
    this.held = isDraft ? result : undefined;
    this.flags = isDraft ? Flag.Draft : 0;
  }

  /** Lets go of the value or the elements, without firing traces. */
  discard(): void {
    this.value = this.held = undefined;
    this.flags &= ~(Flag.Draft | Flag.Array);
  }

  /** Puts a detached variable back in its table. */
  attach(): void {
    if ((this.flags & Flag.Detached) === 0) return;
    this.details?.home?.attach(this);
    this.flags &= ~Flag.Detached;
  }

  /** Makes an unset variable an empty array. */
  makeArray(): VariableTable {
    this.attach();
    this.flags |= Flag.Array;
    return (this.held = new VariableTable(true));
  }

  /** The variable that this one stands for. */
  follow(): Variable {
    if ((this.flags & (Flag.Link | Flag.Detached)) === 0) return this;
    if (this.flags & Flag.Link) return (this.target = this.target.follow());
    return this.details?.home?.successorOf(this)?.follow() ?? this;
  }
}

export function detachedVariable(): Variable {
  const variable = new Variable(undefined);
  variable.flags = Flag.Detached;
  return variable;
}

/** Fills a slot whose name has not been looked up yet. Never changed. */
export const UNBOUND = detachedVariable();

// V8 takes a field that has never changed for a constant, and discards all code that relied on that when it does.
new Variable(undefined).target = UNBOUND;

/** `numberIfPlain`. A variable that holds the text is given the number, so that it is not parsed again. */
export function keepAsNumber(variable: Variable, text: string): Value {
  const value = numberIfPlain(text);
  if (typeof value !== 'string' && variable.value === text) variable.value = value;
  return value;
}
