/**
 * Arrays used as vectors and grids: `$item($i)` and `$cell($row,$column)`.
 *
 * Spelling and hashing a key costs far more than the access. So a pair of small integers travels unspelled, and
 * an array keeps the elements that have such keys by row and column. While it has no others, and nobody has
 * asked for its names, it does without a hash table altogether. Its elements are then bare values, but for
 * those that something has needed a `Variable` for.
 */

import { TclObject, toText, type Key, type Value } from '../values/value.ts';

/** The row of the elements whose key is one integer. The row of `r,c` is `r + 1`. */
export const VECTOR = 0;

/** Gaps take memory, so there may be only so many for a start, and so many more for each element. */
const GAPS = 64;
const GAPS_PER_ELEMENT = 8;
/** An empty row takes as much as this many. */
const GAPS_PER_ROW = 8;

export function isCoordinate(value: Value): value is number {
  return typeof value === 'number' && (value & 0xffffff) === value;
}

export class GridKey extends TclObject {
  override text: string | undefined = undefined;

  constructor(
    readonly row: number,
    readonly column: number,
  ) {
    super();
  }

  protected render(): string {
    return keyAt(this.row, this.column) as string;
  }
}

type Pairing = (row: Value, column: Value) => Value;

export function gridKeyOr(join: Pairing): Pairing {
  return function gridKey(row, column) {
    return isCoordinate(row) && isCoordinate(column) ? new GridKey(row + 1, column) : join(row, column);
  };
}

/** Adding an element looks for its key first, and V8 hashes each new string. */
const lastSpelled = { row: VECTOR, column: 0, key: '' };

export function keyAt(row: number, column: number): Key {
  if (row === VECTOR) return column;
  if (row !== lastSpelled.row || column !== lastSpelled.column) {
    lastSpelled.row = row;
    lastSpelled.column = column;
    lastSpelled.key = `${toText(row - 1)},${toText(column)}`;
  }
  return lastSpelled.key;
}

const COLUMNS = 0x1000000;

export class Grid<Cell> {
  private readonly rows: (Cell | undefined)[][] = [];
  private gapsLeft = GAPS;
  /** The unlisted cells that lie too far from the others, by `row * COLUMNS + column`. */
  private far: Map<number, Cell> | undefined = undefined;

  /** `unlisted` has that number for each cell in order of creation, until they go into the hash table. */
  constructor(public unlisted: number[] | undefined) {}

  at(row: number, column: number): Cell | undefined {
    const { rows } = this;
    const near = row < rows.length && column < rows[row].length ? rows[row][column] : undefined;
    return near ?? this.far?.get(row * COLUMNS + column);
  }

  /** Changes a cell that `at` has found. */
  replace(row: number, column: number, cell: Cell): void {
    if (this.far?.has(row * COLUMNS + column)) this.far.set(row * COLUMNS + column, cell);
    else this.rows[row][column] = cell;
  }

  /** Once the cells are listed, one that lies too far is simply not kept. */
  add(row: number, column: number, cell: Cell): void {
    this.gapsLeft = Math.min(this.gapsLeft + GAPS_PER_ELEMENT, COLUMNS);
    const isNear = this.place(row, column, cell);
    if (this.unlisted === undefined) return;
    const count = this.unlisted.push(row * COLUMNS + column);
    if (!isNear) (this.far ??= new Map()).set(row * COLUMNS + column, cell);
    if (this.far !== undefined && (count & (count - 1)) === 0) this.gather(this.far);
  }

  private place(row: number, column: number, cell: Cell): boolean {
    const { rows } = this;
    const gaps =
      row < rows.length
        ? Math.max(column - rows[row].length, 0)
        : (row - rows.length) * GAPS_PER_ROW + column;
    if (gaps > this.gapsLeft) return false;
    this.gapsLeft -= gaps;
    while (rows.length <= row) rows.push([undefined]);
    const cells = rows[row];
    while (cells.length <= column) cells.push(undefined);
    cells[column] = cell;
    return true;
  }

  /** An array that is filled in no order starts sparse and becomes dense. */
  private gather(far: Map<number, Cell>): void {
    for (const [number, cell] of far)
      if (this.place(Math.floor(number / COLUMNS), number % COLUMNS, cell)) far.delete(number);
    if (far.size === 0) this.far = undefined;
  }

  /** Visits the unlisted cells in order of creation, after which none is unlisted. */
  list(visit: (row: number, column: number) => void): void {
    for (const number of this.unlisted ?? []) visit(Math.floor(number / COLUMNS), number % COLUMNS);
    this.unlisted = this.far = undefined;
  }
}
