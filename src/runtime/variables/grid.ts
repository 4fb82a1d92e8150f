/**
 * Arrays used as grids: `$cell($row,$column)`.
 *
 * Spelling and hashing such a key costs far more than the access. So when both parts are small integers
 * they travel as a pair, and the array remembers by row and column the elements that pairs have found.
 */

import { appendText } from '../values/builder.ts';
import { TclObject, toText, type Value } from '../values/value.ts';
import type { Variable, VariableTable } from './variable.ts';

/** A sparse grid is not remembered, since the gaps would take memory. */
const WIDEST_GAP = 4;

export class GridKey extends TclObject {
  override text: string | undefined = undefined;

  constructor(
    private readonly row: number,
    private readonly column: number,
  ) {
    super();
  }

  protected render(): string {
    return `${this.row},${this.column}`;
  }

  findIn(table: VariableTable): Variable | undefined {
    const { grid } = table;
    if (grid !== undefined && this.row < grid.length && this.column < grid[this.row].length) {
      const known = grid[this.row][this.column];
      if (known !== undefined) return known;
    }
    const element = table.variables.get(this.toString());
    if (element !== undefined) this.remember(table, element);
    return element;
  }

  remember(table: VariableTable, element: Variable): void {
    const grid = (table.grid ??= []);
    if (this.row > grid.length + WIDEST_GAP) return;
    while (grid.length <= this.row) grid.push([]);
    const cells = grid[this.row];
    if (this.column > cells.length + WIDEST_GAP) return;
    while (cells.length <= this.column) cells.push(undefined);
    cells[this.column] = element;
  }
}

export function gridKey(row: Value, column: Value): Value {
  const small =
    typeof row === 'number' &&
    typeof column === 'number' &&
    (row & 0xffffff) === row &&
    (column & 0xffffff) === column;
  return small ? new GridKey(row, column) : appendText(row, `,${toText(column)}`, 0);
}
