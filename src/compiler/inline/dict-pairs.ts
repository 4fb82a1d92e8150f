/** The list that an inlined `dict for` or `dict map` goes through. */

import { toDict, type TclDict } from '../../runtime/values/dict.ts';
import { listOf, type TclList } from '../../runtime/values/list.ts';
import type { Value } from '../../runtime/values/value.ts';
import { wordsOf } from '../../runtime/values/words.ts';

const FEW_PAIRS = 32;

export function dictPairs(dict: Value): Value {
  return listOf(toDict(dict).pairs());
}

/** What a list of pairs has yet to be given. It is the list's `form`. */
class Remainder {
  constructor(
    readonly dict: TclDict,
    readonly position: number,
  ) {}
}

/** For a loop that may end early, a large dict's pairs are listed only as they are needed. See `morePairs`. */
export function firstPairs(value: Value): Value {
  const dict = toDict(value);
  if (dict.size <= FEW_PAIRS) return dictPairs(dict);
  const pairs = listOf(wordsOf());
  pairs.form = new Remainder(dict, dict.firstPosition);
  return pairs;
}

/** Doubles the list once `taken` has come to its end. */
export function morePairs(list: Value, taken: Value): Value {
  const pairs = list as TclList;
  if (pairs.form instanceof Remainder && taken === pairs.length) extend(pairs, pairs.form);
  return '';
}

function extend(pairs: TclList, { dict, position }: Remainder): void {
  const { items } = dict.refresh();
  let at = position;
  for (const wanted = 2 * pairs.length + 2; at < items.length && pairs.length < wanted; at += 2) {
    if (items[at] !== undefined) pairs.push(items[at] as Value).push(items[at + 1] as Value);
  }
  pairs.form = at < items.length ? new Remainder(dict, at) : undefined;
}
