/** The subcommands of `dict` that change the dictionary in a variable. Each writes only once it cannot fail. */

import type { Definition } from '../../runtime/commands/command.ts';
import { editor } from '../../runtime/commands/define.ts';
import { increment } from '../../runtime/math/arithmetic.ts';
import { editableDict, TclDict } from '../../runtime/values/dict.ts';
import { expected, integerOf } from '../../runtime/values/number.ts';
import { toKey, type Value } from '../../runtime/values/value.ts';
import { appendOne } from '../../runtime/variables/edits.ts';
import { appendElement } from '../lists/elements.ts';
import { valueAt } from './reading.ts';

/** A missing dictionary is an empty one. */
function draftOf(current: Value | undefined, stamp: number): TclDict {
  if (current !== undefined && current !== '') return editableDict(current, stamp);
  const dict = new TclDict();
  dict.stamp = stamp;
  return dict;
}

function setOnce(current: Value | undefined, stamp: number, key: Value, value: Value): TclDict {
  const dict = draftOf(current, stamp);
  dict.set(key, value);
  return dict;
}

/** Puts `value` where the first `depth` keys of `path` lead, making dictionaries on the way as needed. */
export function setAlong(
  current: Value | undefined,
  stamp: number,
  path: readonly Value[],
  depth: number,
  value: Value,
): Value {
  const dicts: TclDict[] = [];
  for (let level = 0; level < depth; level++) {
    dicts.push(draftOf(current, stamp));
    current = dicts[level].get(path[level]);
  }
  for (let level = depth - 1; level >= 0; level--) value = setOnce(dicts[level], stamp, path[level], value);
  return value;
}

function setField(
  current: Value | undefined,
  stamp: number,
  name: Value,
  field: Value,
  value: Value,
): TclDict {
  const table = draftOf(current, stamp);
  const key = toKey(name);
  const at = table.find(key);
  return table.setAt(at, key, setOnce(table.valueAt(at), stamp, field, value));
}

export const dictSet = editor('dictVarName key ?key ...? value', {
  reads: 'optional',
  two: setOnce,
  three: setField,
  apply(current, stamp, args) {
    if (args.length === 2) return setOnce(current, stamp, args[0], args[1]);
    if (args.length === 3) return setField(current, stamp, args[0], args[1], args[2]);
    return setAlong(current, stamp, args, args.length - 1, args[args.length - 1]);
  },
});

function unsetOnce(current: Value | undefined, stamp: number, key: Value): TclDict {
  const dict = draftOf(current, stamp);
  dict.delete(key);
  return dict;
}

export const dictUnset = editor('dictVarName key ?key ...?', {
  reads: 'optional',
  one: unsetOnce,
  apply(current, stamp, args) {
    const depth = args.length - 1;
    let inner = current ?? '';
    for (let level = 0; level < depth; level++) inner = valueAt(inner, args[level]);
    return setAlong(current, stamp, args, depth, unsetOnce(inner, stamp, args[depth]));
  },
});

function incrementBy(current: Value | undefined, stamp: number, name: Value, amount: Value): TclDict {
  const dict = draftOf(current, stamp);
  const key = toKey(name);
  const at = dict.find(key);
  const count = dict.valueAt(at);
  if (count === undefined && integerOf(amount) === undefined)
    throw expected('integer', amount, '').addTrace('(reading increment)');
  return dict.setAt(at, key, count === undefined ? amount : increment(count, amount));
}

export const dictIncr = editor('dictVarName key ?increment?', {
  reads: 'optional',
  one: (current, stamp, key) => incrementBy(current, stamp, key, 1),
  two: incrementBy,
  apply: (current, stamp, args) => incrementBy(current, stamp, args[0], args.length > 1 ? args[1] : 1),
});

/** A subcommand that adds each of its values to what a key holds. */
function accumulator(add: (held: Value | undefined, stamp: number, value: Value) => Value): Definition {
  return editor('dictVarName key ?value ...?', {
    reads: 'optional',
    two(current, stamp, name, value) {
      const dict = draftOf(current, stamp);
      const key = toKey(name);
      const at = dict.find(key);
      return dict.setAt(at, key, add(dict.valueAt(at), stamp, value));
    },
    apply(current, stamp, args) {
      const dict = draftOf(current, stamp);
      let held = dict.get(args[0]);
      for (let at = 1; at < args.length; at++) held = add(held, stamp, args[at]);
      return setOnce(dict, stamp, args[0], held ?? '');
    },
  });
}

export const dictLappend = accumulator(appendElement);

export const dictAppend = accumulator(appendOne);
