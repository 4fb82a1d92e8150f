/** The subcommands of `dict` that look into a dictionary. */

import { pure, pureVariadic } from '../../runtime/commands/define.ts';
import { tclError, unlessFailing } from '../../runtime/completion.ts';
import { compileGlob, hasWildcards } from '../../runtime/glob.ts';
import { reserveList } from '../../runtime/meter.ts';
import { dictIfEven, TclDict, toDict } from '../../runtime/values/dict.ts';
import { release } from '../../runtime/values/editable.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Key, type Value } from '../../runtime/values/value.ts';
import { roomFor } from '../../runtime/values/words.ts';
import { hashStatistics } from '../../runtime/variables/hash-order.ts';

export function valueAt(dictionary: Value, key: Value): Value {
  const value = toDict(dictionary).get(key);
  if (value !== undefined) return value;
  throw tclError(`key "${toText(key)}" not known in dictionary`, 'TCL', 'LOOKUP', 'DICT', key);
}

function get(args: readonly Value[]): Value {
  let value = args[0];
  if (args.length === 1)
    return listOf(
      toDict(value)
        .pairs()
        .map((item) => release(value, item)),
    );
  for (let at = 1; at < args.length; at++) value = valueAt(value, args[at]);
  return release(args[0], value);
}

export const dictGet = pureVariadic('dictionary ?key ...?', get, {
  borrows: true,
  shortcuts: {
    2: (dictionary, key) => release(dictionary, valueAt(dictionary, key)),
    3: (dictionary, outer, inner) => release(dictionary, valueAt(valueAt(dictionary, outer), inner)),
  },
});

/** A value that is no dictionary simply has no keys. */
function lookUp(dictionary: Value | undefined, key: Value): Value | undefined {
  if (dictionary instanceof TclDict) return dictionary.refresh().get(key);
  return dictionary === undefined || dictionary === '' ? undefined : dictIfAny(dictionary)?.get(key);
}

function dictIfAny(value: Value): TclDict | undefined {
  return unlessFailing(() => dictIfEven(value));
}

export const dictExists = pureVariadic(
  'dictionary key ?key ...?',
  (args) => {
    let value: Value | undefined = args[0];
    for (let at = 1; at < args.length; at++) value = lookUp(value, args[at]);
    return value === undefined ? 0 : 1;
  },
  {
    borrows: true,
    shortcuts: {
      2: (dictionary, key) => (lookUp(dictionary, key) === undefined ? 0 : 1),
      3: (dictionary, outer, inner) => (lookUp(lookUp(dictionary, outer), inner) === undefined ? 0 : 1),
    },
  },
);

export const dictSize = pure('dictionary', (dictionary) => toDict(dictionary).size, { borrows: true });

/** The keys (`side` 0) or the values (`side` 1) that match the pattern, if there is one. */
function column({ items, size }: TclDict, side: number, pattern?: string): Value[] {
  reserveList(size);
  const found = roomFor(size);
  const matches = pattern === undefined ? undefined : compileGlob(pattern, false);
  let count = 0;
  for (let at = side; at < items.length; at += 2) {
    const item = items[at];
    if (item !== undefined && (matches === undefined || matches(toText(item)))) found[count++] = item;
  }
  return count === size ? found : found.slice(0, count);
}

export const dictKeys = pure(
  'dictionary ?pattern?',
  (dictionary, pattern?: Value) => {
    const dict = toDict(dictionary);
    if (pattern === undefined) return listOf(column(dict, 0));
    if (hasWildcards(toText(pattern))) return listOf(column(dict, 0, toText(pattern)));
    return dict.get(pattern) === undefined ? '' : listOf([pattern]);
  },
  { borrows: true },
);

export const dictValues = pure('dictionary ?pattern?', (dictionary, pattern?: Value) =>
  listOf(column(toDict(dictionary), 1, pattern === undefined ? undefined : toText(pattern))),
);

export const dictInfo = pure('dictionary', (dictionary) =>
  hashStatistics(column(toDict(dictionary), 0) as Key[]),
);
