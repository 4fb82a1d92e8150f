/**
 * An inlined `foreach` over several lists. The loop is one over the first, and each turn looks into the others.
 * `widths` has each list's number of variables.
 */

import { countTurns } from '../../runtime/clauses.ts';
import { reserveList } from '../../runtime/meter.ts';
import { listOf, type TclList } from '../../runtime/values/list.ts';
import { toRows } from '../../runtime/values/rows.ts';
import type { Value } from '../../runtime/values/value.ts';

/** Gives the lists, of which the first is made long enough for all the turns. */
export function aligner(widths: readonly number[]): (values: Value[]) => Value[] {
  return function alignLists(values) {
    for (let at = 0; at < values.length; at++) values[at] = toRows(values[at]);
    const turns = countTurns(values, widths);
    const first = values[0] as TclList;
    if (first.length <= (turns - 1) * widths[0]) values[0] = padded(first, turns * widths[0]);
    return values;
  };
}

function padded(list: TclList, length: number): TclList {
  reserveList(length);
  const items = list.elements().slice();
  while (items.length < length) items.push('');
  return listOf(items);
}

export function firstList(lists: TclList[]): TclList {
  return lists[0];
}

/** Gives what the variable at `place` of a later list gets, when so many have been `taken` from the first. */
export function elementTaker(
  widths: readonly number[],
  group: number,
  place: number,
): (lists: TclList[], taken: number) => Value {
  const [firstWidth, width] = [widths[0], widths[group]];
  return function takeElement(lists, taken) {
    const list = lists[group].refresh();
    const index = (firstWidth === 1 ? taken - 1 : taken / firstWidth - 1) * width + place;
    return index < list.length ? list.at(index) : '';
  };
}
