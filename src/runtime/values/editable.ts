/**
 * How a value is changed in place without reference counts.
 *
 * `lappend`, `lset`, `dict set` and `append` must not copy their value on every write, yet no other
 * holder of that value may see the write. So the first write makes a *draft*: a new object that only
 * its variable knows. Later writes change the draft in place. Reading the variable publishes the
 * draft, and the write after that starts a new one.
 *
 * A stamp tells drafts from published values. Each run of writes has its own, and an edit may change
 * exactly the objects that bear it. Nested lists and dicts get the stamp of the draft that holds them.
 */

import { TclObject, type Value } from './value.ts';

export abstract class Editable extends TclObject {
  declare stamp: number;
}

let lastStamp = 0;

export function newStamp(): number {
  return ++lastStamp;
}

/**
 * Hands out `part` of `whole`, where `whole` may be a borrowed draft. If the part is an editable piece
 * of that draft it now has a second holder, so the draft takes a new stamp and disowns its pieces.
 */
export function release(whole: Value, part: Value): Value {
  if (typeof part === 'object' && part instanceof Editable && part.stamp !== 0) disown(whole, part.stamp);
  return part;
}

function disown(whole: Value, stamp: number): void {
  if (whole instanceof Editable && whole.stamp === stamp) whole.stamp = newStamp();
}
