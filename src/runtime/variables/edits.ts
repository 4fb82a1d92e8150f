/** The edits behind `incr` and `append`, which the VM makes without going through those commands. */

import { increment } from '../math/arithmetic.ts';
import { appendText } from '../values/builder.ts';
import { toText, type Value } from '../values/value.ts';
import type { Edit } from './access.ts';

export const INCREMENT: Edit = {
  reads: 'optional',
  verb: 'read',
  apply: (current, _stamp, args) => increment(current, args[0]),
};

function appendOne(current: Value | undefined, stamp: number, value: Value): Value {
  return current === undefined ? value : appendText(current, toText(value), stamp);
}

export const APPEND: Edit = {
  reads: 'silently',
  writesEach: true,
  one: appendOne,
  apply(current, stamp, args) {
    for (let at = 0; at < args.length; at++) current = appendOne(current, stamp, args[at]);
    return current ?? '';
  },
};
