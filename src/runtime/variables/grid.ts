/**
 * Arrays used as vectors and grids: `$item($i)` and `$cell($row,$column)`.
 *
 * Spelling and hashing a key costs far more than the access. So a pair of small integers travels unspelled, and
 * an array keeps the elements that have such keys by row and column. While it has no others, and nobody has
 * asked for its names, it does without a hash table altogether.
 */

import { appendText } from '../values/builder.ts';
import { TclObject, toText, type Key, type Value } from '../values/value.ts';

/** The row of the elements whose key is one integer. The row of `r,c` is `r + 1`. */
export const VECTOR = 0;

/** Gaps take memory, so there may be only so many for a start, and so many more for each element. */
const GAPS = 64;
const GAPS_PER_ELEMENT = 8;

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

export function gridKey(row: Value, column: Value): Value {
  return isCoordinate(row) && isCoordinate(column)
    ? new GridKey(row + 1, column)
    : appendText(row, `,${toText(column)}`, 0);
}

export function keyAt(row: number, column: number): Key {
  return row === VECTOR ? column : `${row - 1},${column}`;
}

export class Grid<Element> {
  private readonly rows: (Element | undefined)[][] = [];
  private gapsLeft = GAPS;

  /** `unlisted` has the row and column of each element in order of creation, until they go into the hash table. */
  constructor(public unlisted: number[] | undefined) {}

  at(row: number, column: number): Element | undefined {
    const { rows } = this;
    return row < rows.length && column < rows[row].length ? rows[row][column] : undefined;
  }

  /** False if the element lies too far from the others. */
  place(row: number, column: number, element: Element): boolean {
    const { rows } = this;
    const gaps = row < rows.length ? Math.max(column - rows[row].length, 0) : row - rows.length + column;
    this.gapsLeft = Math.min(this.gapsLeft + GAPS_PER_ELEMENT, 0xffffff);
    if (gaps > this.gapsLeft) return false;
    this.gapsLeft -= gaps;
    while (rows.length <= row) rows.push([undefined]);
    const cells = rows[row];
    while (cells.length <= column) cells.push(undefined);
    cells[column] = element;
    this.unlisted?.push(row, column);
    return true;
  }

  listIn(table: Map<Key, Element>): void {
    const { unlisted = [], rows } = this;
    for (let at = 0; at < unlisted.length; at += 2)
      table.set(keyAt(unlisted[at], unlisted[at + 1]), rows[unlisted[at]][unlisted[at + 1]] as Element);
    this.unlisted = undefined;
  }
}
