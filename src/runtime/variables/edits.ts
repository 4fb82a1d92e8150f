/** The edits behind `incr` and `append`, which the VM makes without going through those commands. */

import { increment } from '../math/arithmetic.ts';
import { appendText } from '../values/builder.ts';
import { Editable } from '../values/editable.ts';
import { toText, type Value } from '../values/value.ts';
import type { Edit } from './access.ts';

export const INCREMENT: Edit = {
  reads: 'optional',
  verb: 'read',
  apply: (current, _stamp, args) => increment(current, args[0]),
};

export function appendOne(current: Value | undefined, stamp: number, value: Value): Value {
  return current === undefined ? value : appendText(current, toText(value), stamp);
}

export const APPEND: Edit = {
  reads: 'silently',
  writesEach: true,
  one: appendOne,
  two: (current, stamp, first, second) => appendOne(appendOne(current, stamp, first), stamp, second),
  apply(current, stamp, args) {
    for (let at = 0; at < args.length; at++) current = appendOne(current, stamp, args[at]);
    return current ?? '';
  },
};

function adoptOne(_current: Value | undefined, stamp: number, fresh: Value): Value {
  if (fresh instanceof Editable) fresh.stamp = stamp;
  return fresh;
}

/** What `set` does with a value that nobody else has, so that the first `lset` need not start a new version. */
export const ADOPT: Edit = {
  reads: 'silently',
  one: adoptOne,
  apply: (current, stamp, args) => adoptOne(current, stamp, args[0]),
};
