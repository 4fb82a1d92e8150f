/** The tables that hold variables by name. */

import type { Interpreter } from '../interpreter.ts';
import { without, type Listing, type ReadonlyListing } from '../listing.ts';
import type { Value, Key } from '../values/value.ts';
import { Grid, isCoordinate, VECTOR, keyAt } from './grid.ts';
import { Growths } from './growths.ts';
import type { KeyOrder } from './key-order.ts';
import { detachedVariable, Variable } from './variable.ts';

/** Fills in a variable that a library or a snapshot provides, when it is first used. */
export type VariableTemplate = (variable: Variable, interp: Interpreter) => void;

/** An element in a grid. Only an unlisted one can be a bare value. */
export type Cell = Variable | Value;

const NO_VARIABLES = new Map<Key, Variable>();

/** How many names a table can have at hand, and how many lookups it takes before it keeps any. */
const PLACES = 16;
const LOOKUPS_UNAIDED = 12;
const NONE_AT_HAND: (string | Variable)[] = [];
while (NONE_AT_HAND.length < 2 * PLACES) NONE_AT_HAND.push('', '');

const places = new Map<string, number>();

/** Where tables keep a literal name at hand. Names that are first met together get different places. */
export function placeFor(name: string): number {
  if (places.size >= 256 * PLACES) places.clear();
  if (!places.has(name)) places.set(name, 2 * (places.size % PLACES));
  return places.get(name) as number;
}

/** Variables by name: those of a namespace, the elements of an array, or locals that have no slot. */
export class VariableTable {
  /** Set when the namespace or array has been deleted. Links into it then fail. */
  deleted = false;
  /** Whether any variable here has ever had a trace. */
  traced = false;
  /** Whether any variable here has ever been the target of a link. */
  linked = false;
  /** Set once an element has been removed. */
  growths: Growths | undefined = undefined;
  /** The state of `array startsearch`, which any new or removed element ends. */
  searches: unknown = undefined;
  /** The names as `array names` last ordered them. */
  ordered: KeyOrder | undefined = undefined;

  private listed: Listing<Key, Variable> = NO_VARIABLES;
  /** Literal names that have been looked up, each followed by its variable. See `literal`. */
  private atHand = NONE_AT_HAND;
  private lookups = 0;
  /** One that has been detached, and is to be removed before anybody looks. It is often set again first. */
  private leaving: Variable | undefined = undefined;
  /** See `grid.ts`. An array that has lost an element goes without one. */
  private grid: Grid<Cell> | undefined = undefined;

  constructor(readonly isArray: boolean) {}

  /** The variables that have been made so far. */
  get variables(): ReadonlyListing<Key, Variable> {
    if (this.grid !== undefined || this.leaving !== undefined) this.tidy();
    return this.listed;
  }

  private tidy(): void {
    const { grid, leaving } = this;
    this.leaving = undefined;
    if (leaving !== undefined) this.remove(leaving.describe().name);
    if (grid?.unlisted !== undefined)
      grid.list((row, column) => this.list(keyAt(row, column), this.getAt(row, column) as Variable));
  }

  private list(name: Key, variable: Variable): void {
    if (this.listed === NO_VARIABLES) this.listed = new Map();
    this.listed.set(name, variable);
  }

  get size(): number {
    return this.grid?.unlisted?.length ?? this.variables.size;
  }

  /** Whether a variable here, or an element of one, has ever had a trace. */
  get hasTraces(): boolean {
    if (this.traced) return true;
    for (const { elements } of this.variables.values()) if (elements?.traced) return true;
    return false;
  }

  /** The grid, while it is all that there is. */
  get cells(): Grid<Cell> | undefined {
    return this.grid?.unlisted === undefined ? undefined : this.grid;
  }

  get(name: Key): Variable | undefined {
    if (this.grid === undefined && this.leaving === undefined) return this.listed.get(name);
    return this.grid !== undefined && isCoordinate(name)
      ? this.getAt(VECTOR, name)
      : this.variables.get(name);
  }

  /** `get` for an interned name that is not empty and no integer, with no hashing. `place` is from `placeFor`. */
  literal(name: string, place: number): Variable | undefined {
    const { atHand } = this;
    return atHand[place] === name ? (atHand[place + 1] as Variable) : this.takeInHand(name, place);
  }

  private takeInHand(name: string, place: number): Variable | undefined {
    const variable = this.get(name);
    if (variable === undefined || this.lookups < LOOKUPS_UNAIDED) this.lookups = (this.lookups + 1) & 0xff;
    else {
      if (this.atHand === NONE_AT_HAND) this.atHand = NONE_AT_HAND.slice();
      this.atHand[place] = name;
      this.atHand[place + 1] = variable;
    }
    return variable;
  }

  private letGo(variable: Variable | undefined): void {
    const { atHand } = this;
    for (let place = 0; atHand !== NONE_AT_HAND && place < atHand.length; place += 2)
      if (atHand[place + 1] === variable) atHand[place] = atHand[place + 1] = '';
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
    if (element !== undefined && this.growths === undefined)
      (this.grid ??= new Grid(undefined)).add(row, column, element);
    return element;
  }

  add(name: Key, variable: Variable): Variable {
    if (this.isArray && isCoordinate(name)) return this.addAt(VECTOR, name, variable);
    if (this.grid !== undefined || this.leaving !== undefined) this.tidy();
    this.list(name, variable);
    this.searches = undefined;
    this.ordered &&= this.ordered.afterChange(name, true);
    return variable;
  }

  addAt(row: number, column: number, element: Variable): Variable {
    if (this.growths === undefined) this.grid ??= new Grid(this.listed.size === 0 ? [] : undefined);
    this.grid?.add(row, column, element);
    if (this.grid?.unlisted === undefined) this.list(keyAt(row, column), element);
    this.searches = undefined;
    this.ordered &&= this.ordered.afterChange(keyAt(row, column), true);
    return element;
  }

  remove(name: Key): void {
    const { variables } = this;
    if (this.atHand !== NONE_AT_HAND) this.letGo(variables.get(name));
    this.growths ??= Growths.NONE;
    if (this.isArray && this.growths.isOutdated(variables.size))
      this.growths = this.growths.renewed([...variables.values()]);
    this.listed = without(this.listed, name);
    this.grid = this.searches = undefined;
    this.ordered &&= this.ordered.afterChange(name, false);
  }

  /** Takes out a variable that knows its name here. */
  detach(variable: Variable): void {
    if (this.isArray) return this.remove(variable.describe().name);
    if (this.leaving !== undefined) this.tidy();
    this.letGo((this.leaving = variable));
  }

  /** Puts it back. */
  attach(variable: Variable): void {
    if (this.leaving === variable) this.leaving = undefined;
    else this.add(variable.describe().name, variable);
  }

  /** What a detached variable's name means now. */
  successorOf(variable: Variable): Variable | undefined {
    return this.leaving === variable ? undefined : this.get(variable.describe().name);
  }

  removeAll(): void {
    this.listed = NO_VARIABLES;
    this.atHand = NONE_AT_HAND;
    this.leaving = this.grid = this.searches = this.ordered = undefined;
  }

  /** All the variables in order of creation, unset ones included. */
  all(): ReadonlyListing<Key, Variable> {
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

  override all(): ReadonlyListing<Key, Variable> {
    for (const name of this.templates.keys()) this.get(name);
    return this.variables;
  }
}
