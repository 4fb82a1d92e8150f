/**
 * One variable, and the tables that hold them.
 *
 * Locals, namespace variables and array elements are all the same object, laid out so that the usual
 * access is one test: a read succeeds if `value` is set, and a write if `flags` is 0. Everything
 * unusual fails those tests and goes to `access.ts`.
 */

import type { Interpreter } from '../interpreter.ts';
import { Editable } from '../values/editable.ts';
import type { Key, Value } from '../values/value.ts';
import { Grid, isCoordinate, keyAt, VECTOR } from './grid.ts';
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
    const { home, name } = this.describe();
    home?.add(name, this);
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
    const { home, name } = this.describe();
    return home?.get(name)?.follow() ?? this;
  }
}

/** Fills in a variable that a library or a snapshot provides, when it is first used. */
export type VariableTemplate = (variable: Variable, interp: Interpreter) => void;

/** An element in a grid. Only an unlisted one can be a bare value. */
export type Cell = Variable | Value;

/** Variables by name: those of a namespace, the elements of an array, or locals that have no slot. */
export class VariableTable {
  /** Set when the namespace or array has been deleted. Links into it then fail. */
  deleted = false;
  /** Whether any variable here has ever had a trace. */
  traced = false;
  /** Whether any variable here has ever been the target of a link. */
  linked = false;
  /** The greatest size that it had before a removal. */
  peak = 0;
  /** The state of `array startsearch`, which any new or removed element ends. */
  searches: unknown = undefined;
  /** The names as `array names` last ordered them, until an element comes or goes. */
  ordered: readonly Key[] | undefined = undefined;

  private readonly listed = new Map<Key, Variable>();
  /** See `grid.ts`. An array that has lost an element goes without one. */
  private grid: Grid<Cell> | undefined = undefined;

  constructor(readonly isArray: boolean) {}

  /** The variables that have been made so far. */
  get variables(): Map<Key, Variable> {
    if (this.grid?.unlisted !== undefined) this.list(this.grid);
    return this.listed;
  }

  private list(grid: Grid<Cell>): void {
    grid.list((row, column) => this.listed.set(keyAt(row, column), this.getAt(row, column) as Variable));
  }

  get size(): number {
    return this.listed.size + (this.grid?.unlisted?.length ?? 0);
  }

  /** The grid, while it is all that there is. */
  get cells(): Grid<Cell> | undefined {
    return this.grid?.unlisted === undefined ? undefined : this.grid;
  }

  get(name: Key): Variable | undefined {
    return this.grid !== undefined && isCoordinate(name)
      ? this.getAt(VECTOR, name)
      : this.variables.get(name);
  }

  getAt(row: number, column: number): Variable | undefined {
    const { grid } = this;
    const known = grid?.at(row, column);
    if (known instanceof Variable) return known;
    if (known !== undefined) {
      const variable = new Variable(known);
      grid?.replace(row, column, variable);
      return variable;
    }
    if (grid?.unlisted !== undefined || this.listed.size === 0) return undefined;
    const element = this.listed.get(keyAt(row, column));
    if (element !== undefined && this.peak === 0)
      (this.grid ??= new Grid(undefined)).add(row, column, element);
    return element;
  }

  add(name: Key, variable: Variable): Variable {
    if (this.isArray && isCoordinate(name)) return this.addAt(VECTOR, name, variable);
    this.variables.set(name, variable);
    this.searches = this.ordered = undefined;
    return variable;
  }

  addAt(row: number, column: number, element: Variable): Variable {
    if (this.peak === 0) this.grid ??= new Grid(this.listed.size === 0 ? [] : undefined);
    this.grid?.add(row, column, element);
    if (this.grid?.unlisted === undefined) this.listed.set(keyAt(row, column), element);
    this.searches = this.ordered = undefined;
    return element;
  }

  remove(name: Key): void {
    this.peak = Math.max(this.peak, this.variables.size);
    this.variables.delete(name);
    this.grid = undefined;
    this.searches = this.ordered = undefined;
  }

  removeAll(): void {
    this.variables.clear();
    this.grid = this.searches = this.ordered = undefined;
  }

  /** All the variables in order of creation, unset ones included. */
  all(): ReadonlyMap<Key, Variable> {
    return this.variables;
  }

  /** The variable of this name, or a detached one that will take the name when it is written. */
  obtain(name: Key): Variable {
    const variable = this.get(name) ?? detachedVariable();
    const details = variable.describe();
    details.home = this;
    details.name = name;
    return variable;
  }
}

function detachedVariable(): Variable {
  const variable = new Variable(undefined);
  variable.flags = Flag.Detached;
  return variable;
}

/** Fills a slot whose name has not been looked up yet. Never changed. */
export const UNBOUND = detachedVariable();

/** The locals of a proc that have no slot. */
export class LocalTable extends VariableTable {
  constructor() {
    super(false);
  }
}

/** A namespace's table, in which the variables of a template appear as they are asked for. */
export class TemplateVariableTable extends VariableTable {
  private readonly made = new Set<Key>();

  constructor(
    private readonly templates: ReadonlyMap<Key, VariableTemplate>,
    private readonly interp: Interpreter,
  ) {
    super(false);
  }

  override get(name: Key): Variable | undefined {
    const variable = this.variables.get(name);
    if (variable !== undefined) return variable;
    const template = this.templates.get(name);
    if (template === undefined || this.made.has(name)) return undefined;
    this.made.add(name);
    const made = this.obtain(name);
    made.attach();
    template(made, this.interp);
    return this.variables.get(name);
  }

  override all(): ReadonlyMap<Key, Variable> {
    for (const name of this.templates.keys()) this.get(name);
    return this.variables;
  }
}
