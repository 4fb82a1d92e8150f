/** Reading and writing a list's elements: `llength`, `lindex`, `lassign`, `lset` and `lappend`. */

import { command, editor, pure, pureVariadic } from '../../runtime/commands/define.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import { Editable, release } from '../../runtime/values/editable.ts';
import { isLoneWord } from '../../runtime/values/list-syntax.ts';
import { editableList, elementsOf, frozen, listOf, TclList, toList } from '../../runtime/values/list.ts';
import { positionOf, toIndex, type Position } from '../../runtime/values/position.ts';
import { TclText } from '../../runtime/values/text.ts';
import { wordsOf } from '../../runtime/values/words.ts';
import type { Value } from '../../runtime/values/value.ts';

/** Code that walks a tree asks this of each leaf, which need not become a list for it. */
function lengthOf(list: Value): number {
  if (list instanceof TclList) return list.refresh().length;
  if (list === '') return 0;
  return isLoneWord(list) ? 1 : toList(list).length;
}

export const llength = pure('list', lengthOf, { borrows: true });

/** The indices that a lone argument of `lindex` or `lset` stands for, unless it is one index itself. */
function pathOf(index: Value): readonly Value[] | undefined {
  return typeof index === 'number' || lonePosition(index) ? undefined : elementsIfAny(index);
}

/** Failing to parse an index is slow. One that has a space means the same if it is taken as a list. */
function lonePosition(index: Value): Position | undefined {
  const isList =
    typeof index === 'string'
      ? index.includes(' ')
      : typeof index === 'object' && (index instanceof TclList || index.form instanceof TclList);
  return isList ? undefined : positionOf(index);
}

function elementsIfAny(index: Value): readonly Value[] | undefined {
  const path = attempt(() => elementsOf(index).slice());
  return path instanceof Completion ? undefined : path;
}

/** An index outside the list selects the empty string. */
function elementAt(value: Value, index: Value): Value {
  if (typeof index === 'number' && value instanceof TclList && value.start === 0) {
    const { items } = value;
    if (index >= 0 && index < items.length) return items[index];
  }
  return elementOfAny(value, index);
}

function elementOfAny(value: Value, index: Value): Value {
  const { items, start } = toList(value);
  const at = start + toIndex(index, items.length - start - 1);
  return at >= start && at < items.length ? items[at] : '';
}

/** With no index the result is the list itself, and a draft may be handed out only as a copy. */
function indexAlong(list: Value, path: readonly Value[]): Value {
  if (path.length === 0 && list instanceof Editable && list.stamp !== 0) return frozen(list);
  let element = list;
  for (let depth = 0; depth < path.length; depth++) element = elementAt(element, path[depth]);
  return release(list, element);
}

function indexOnce(list: Value, index: Value): Value {
  return typeof index === 'number' && list instanceof TclList
    ? release(list, elementAt(list, index))
    : indexTable(list, index);
}

/** A table that was written out in the source is a text, and so are the hexadecimal indices that come out of one. */
function indexTable(list: Value, index: Value): Value {
  const table = list instanceof TclText ? list.form : undefined;
  const at = index instanceof TclText ? index.form : index;
  if (typeof at !== 'number') return indexBySpelling(list, index);
  const isAtHand = table instanceof TclList && table.start === 0 && at >= 0 && at < table.items.length;
  return isAtHand ? table.items[at] : release(list, elementOfAny(list, index));
}

function indexBySpelling(list: Value, index: Value): Value {
  const position = lonePosition(index);
  if (position === undefined) return indexAlong(list, elementsIfAny(index) ?? [index]);
  const at = position.fromEnd ? toList(list).length - 1 + position.offset : position.offset;
  return indexOnce(list, (at | 0) === at ? at : -1);
}

export const lindex = pureVariadic(
  'list ?index ...?',
  (args) => (args.length === 2 ? indexOnce(args[0], args[1]) : indexAlong(args[0], args.slice(1))),
  {
    borrows: true,
    shortcuts: {
      2: indexOnce,
      3: (list, row, column) => release(list, elementAt(elementAt(list, row), column)),
      4: (list, plane, row, column) =>
        release(list, elementAt(elementAt(elementAt(list, plane), row), column)),
    },
  },
);

export const lassign = command('list ?varName ...?', (args, interp) => {
  const list = toList(args[0]);
  const count = args.length - 1;
  // A write trace may start a newer version of the list.
  for (let at = 0; at < count; at++)
    interp.setVar(args[at + 1], at < list.refresh().length ? list.at(at) : '');
  return count < list.refresh().length ? list.slice(count, list.length) : '';
});

/** The place that `lset` writes to, which may be just past the end. */
function placeIn(list: TclList, index: Value): number {
  const at = toIndex(index, list.length - 1);
  if (at >= 0 && at <= list.length) return at;
  throw tclError('list index out of range', 'TCL', 'OPERATION', 'LSET', 'BADINDEX');
}

function put(list: TclList, at: number, element: Value): TclList {
  return at < list.length ? list.set(at, element) : list.push(element);
}

/** Sets what the first `depth` indices of `path` lead to. Nothing is written until all have proved good. */
function setAlong(value: Value, stamp: number, path: readonly Value[], depth: number, element: Value): Value {
  const lists: TclList[] = [];
  const places: number[] = [];
  for (let level = 0; level < depth; level++) {
    const list = editableList(value, stamp);
    const at = placeIn(list, path[level]);
    lists.push(list);
    places.push(at);
    value = at < list.length ? list.at(at) : '';
  }
  for (let level = depth - 1; level >= 0; level--) element = put(lists[level], places[level], element);
  return element;
}

function setOnce(current: Value | undefined, stamp: number, index: Value, element: Value): Value {
  if (typeof index === 'number' && current instanceof TclList && current.stamp === stamp) {
    if (index >= 0 && index < current.length) return current.set(index, element);
  }
  return setAnywhere(current, stamp, index, element);
}

function setAnywhere(current: Value | undefined, stamp: number, index: Value, element: Value): Value {
  const path = pathOf(index);
  if (path !== undefined) return setAlong(current as Value, stamp, path, path.length, element);
  const list = editableList(current as Value, stamp);
  return put(list, placeIn(list, index), element);
}

function setCell(
  current: Value | undefined,
  stamp: number,
  row: Value,
  column: Value,
  element: Value,
): Value {
  const matrix = editableList(current as Value, stamp);
  const at = placeIn(matrix, row);
  const cells = editableList(at < matrix.length ? matrix.at(at) : '', stamp);
  return put(matrix, at, put(cells, placeIn(cells, column), element));
}

export const lset = editor('listVar ?index? ?index ...? value', {
  reads: 'required',
  two: setOnce,
  three: setCell,
  apply(current, stamp, args) {
    if (args.length === 2) return setOnce(current, stamp, args[0], args[1]);
    if (args.length === 3) return setCell(current, stamp, args[0], args[1], args[2]);
    return setAlong(current as Value, stamp, args, args.length - 1, args[args.length - 1]);
  },
});

/** A list, or nothing, with one more element. */
export function appendElement(current: Value | undefined, stamp: number, element: Value): TclList {
  if (current === undefined || current === '') {
    const list = listOf(wordsOf(element));
    list.stamp = stamp;
    return list;
  }
  return editableList(current, stamp).push(element);
}

export const lappend = editor('varName ?value ...?', {
  reads: 'optional',
  isQuietInProcs: true,
  mayOnlyRead: true,
  one: appendElement,
  two: (current, stamp, first, second) => appendElement(current, stamp, first).push(second),
  apply(current, stamp, args) {
    if (args.length > 0) return appendElement(current, stamp, args[0]).pushAll(args, 1);
    toList(current ?? '');
    return current ?? '';
  },
});
