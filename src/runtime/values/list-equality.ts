/** Whether two lists have the same string. Scripts compare a board or a queue with how it was before. */

import { spend } from '../meter.ts';
import { spellsKey } from './list-search.ts';
import type { TclList } from './list.ts';
import { SMALL } from './sequence.ts';
import { toKey, type Value } from './value.ts';

/**
 * Walking two lists is far cheaper than spelling them, but strings are kept and then compare at once. So one long
 * walk in this many spells its lists: those that keep changing lose little, and the others are soon not walked.
 */
const WALKS_PER_SPELLING = 127;
let longWalks = 0;

export function sameList(left: TclList, right: TclList): boolean {
  if (left.text !== undefined && right.text !== undefined) return left.text === right.text;
  const { length } = left.refresh();
  if (length !== right.refresh().length) return false;
  let alike = 0;
  while (alike < length && sameElement(left.at(alike), right.at(alike))) alike++;
  spend(alike);
  if (alike <= SMALL + (length >> 2) || ++longWalks < WALKS_PER_SPELLING) return alike === length;
  longWalks = 0;
  return left.toString() === right.toString();
}

function sameElement(left: Value, right: Value): boolean {
  return (typeof left === 'object' && left === right) || spellsKey(left, toKey(right));
}
