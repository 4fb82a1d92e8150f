/** Making new lists: `list`, `concat`, `lrepeat`, `lreverse`, `lrange`, `linsert` and `lreplace`. */

import { pure, pureVariadic } from '../../runtime/commands/define.ts';
import { tclError } from '../../runtime/completion.ts';
import { reserveList } from '../../runtime/meter.ts';
import { concatValues } from '../../runtime/values/concat.ts';
import { listOf, toList, type TclList } from '../../runtime/values/list.ts';
import { toInt } from '../../runtime/values/number.ts';
import { toIndex } from '../../runtime/values/position.ts';
import type { Value } from '../../runtime/values/value.ts';
import { roomFor, wordsAfter } from '../../runtime/values/words.ts';

/** A loop gets through this many elements sooner than V8's `fill` or `splice` has started. */
const FEW = 100;

export const list = pureVariadic('?arg ...?', listOf);

export const concat = pureVariadic('?arg ...?', concatValues);

export const lrepeat = pureVariadic(
  'count ?value ...?',
  (args) => {
    const count = toInt(args[0]);
    if (count < 0) {
      throw tclError(`bad count "${count}": must be integer >= 0`, 'TCL', 'OPERATION', 'LREPEAT', 'NEGARG');
    }
    const width = args.length - 1;
    const length = count * width;
    if (length === 0) return '';
    reserveList(length);
    const elements = roomFor(length);
    if (width === 1 && length > FEW) return listOf(elements.fill(args[1]));
    for (let at = 0; at < length; at++) elements[at] = at < width ? args[1 + at] : elements[at - width];
    return listOf(elements);
  },
  { fresh: true },
);

export const lreverse = pure('list', (value) => {
  const { items, start, length } = toList(value);
  reserveList(length);
  return length === 0 ? value : listOf(items.slice(start).reverse());
});

export const lrange = pure('list first last', (value, first, last) => {
  const list = toList(value);
  const from = Math.max(toIndex(first, list.length - 1), 0);
  const to = Math.min(toIndex(last, list.length - 1) + 1, list.length);
  return from < to ? list.slice(from, to) : '';
});

/** `list` with `added` in place of the elements from `from` up to `to`. A small change to a long list copies nothing. */
function splice(list: TclList, from: number, to: number, added: readonly Value[]): TclList {
  const { items, start, length } = list;
  if (to === length) return list.slice(0, from).pushAll(added, 0);
  if (from === 0 && added.length === 0) return list.slice(to, length);
  if (to - from === added.length) {
    const result = list.fork(0);
    for (let at = 0; at < added.length; at++) result.set(from + at, added[at]);
    return result;
  }
  if (length > FEW && to - from + added.length <= FEW) return list.fork(0).splice(from, to, added);
  reserveList(length - (to - from) + added.length);
  const spliced = roomFor(length - (to - from) + added.length);
  let filled = 0;
  for (let at = 0; at < from; at++) spliced[filled++] = items[start + at];
  for (let at = 0; at < added.length; at++) spliced[filled++] = added[at];
  for (let at = to; at < length; at++) spliced[filled++] = items[start + at];
  return listOf(spliced);
}

function clamp(index: number, least: number, most: number): number {
  return Math.min(Math.max(index, least), most);
}

export const linsert = pureVariadic('list index ?element ...?', (args) => {
  const list = toList(args[0]);
  const at = clamp(toIndex(args[1], list.length), 0, list.length);
  return splice(list, at, at, wordsAfter(args, 2));
});

export const lreplace = pureVariadic('list first last ?element ...?', (args) => {
  const list = toList(args[0]);
  const from = clamp(toIndex(args[1], list.length - 1), 0, list.length);
  const to = clamp(toIndex(args[2], list.length - 1) + 1, from, list.length);
  return splice(list, from, to, wordsAfter(args, 3));
});
