/** The comparison operators of `expr`. */

import { spendOn } from '../meter.ts';
import { sameList } from '../values/list-equality.ts';
import { indexOfText } from '../values/list-search.ts';
import { TclList, toList } from '../values/list.ts';
import { numericOf, type Numeric } from '../values/number.ts';
import { isEmpty, sameText, toText, type Value } from '../values/value.ts';
import { Wide } from '../values/wide.ts';
import { compareWide } from './wide.ts';

/** How two values stand. An operator is the sum of the orders that make it true. */
export const enum Order {
  Less = 1,
  Equal = 2,
  Greater = 4,
  /** One of them is NaN. */
  Unordered = 8,
}

export const COMPARISONS: ReadonlyMap<string, number> = new Map([
  ['<', Order.Less],
  ['<=', Order.Less | Order.Equal],
  ['==', Order.Equal],
  ['>=', Order.Greater | Order.Equal],
  ['>', Order.Greater],
  ['!=', Order.Less | Order.Greater | Order.Unordered],
]);

/** As numbers if both are numbers, and otherwise as strings. */
export function compare(left: Value, right: Value): Order {
  if (right === '') return isEmpty(left) ? Order.Equal : Order.Greater;
  const difference = left instanceof Wide || right instanceof Wide ? compareWide(left, right) : undefined;
  if (difference !== undefined) return compareNumerics(difference, 0);
  const a = numericOf(left);
  const b = a === undefined ? undefined : numericOf(right);
  if (a !== undefined && b !== undefined) return compareNumerics(a, b);
  if (isEmpty(left)) return isEmpty(right) ? Order.Equal : Order.Less;
  if (isEmpty(right)) return Order.Greater;
  const leftText = toText(left);
  const rightText = toText(right);
  spendOn(leftText);
  return leftText === rightText ? Order.Equal : leftText < rightText ? Order.Less : Order.Greater;
}

/** JavaScript compares a bigint with a double exactly, as Tcl does. */
export function compareNumerics(left: Numeric, right: Numeric): Order {
  const a = typeof left === 'object' ? left.value : left;
  const b = typeof right === 'object' ? right.value : right;
  return a < b ? Order.Less : a > b ? Order.Greater : a <= b ? Order.Equal : Order.Unordered;
}

export function textEqual(left: Value, right: Value): number {
  if (typeof right !== 'bigint') spendOn(typeof right === 'object' ? (right.text ?? '') : right);
  if (typeof left !== 'object' || !(left instanceof TclList) || !(right instanceof TclList))
    return sameText(left, right) ? 1 : 0;
  return sameList(left, right) ? 1 : 0;
}

export function textDifferent(left: Value, right: Value): number {
  return 1 - textEqual(left, right);
}

export function inList(element: Value, list: Value): number {
  return indexOfText(toList(list), element) < 0 ? 0 : 1;
}

export function notInList(element: Value, list: Value): number {
  return 1 - inList(element, list);
}
