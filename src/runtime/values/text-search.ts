/** Finding one string in another. */

import { spend } from '../meter.ts';

/** V8 finds a string of up to this length in linear time. A longer one it may compare at each place, unstoppably. */
const LONGEST_SOUGHT = 250;

/** `indexOf`, in a way that a limit can stop. The caller pays for one pass over the text. */
export function findText(text: string, wanted: string, from = 0): number {
  return wanted.length <= LONGEST_SOUGHT ? text.indexOf(wanted, from) : findLongText(text, wanted, from);
}

function findLongText(text: string, wanted: string, from: number): number {
  const head = wanted.slice(0, LONGEST_SOUGHT);
  for (
    let at = text.indexOf(head, from);
    at >= 0 && at + wanted.length <= text.length;
    at = text.indexOf(head, at + 1)
  ) {
    spend(wanted.length);
    if (text.slice(at, at + wanted.length) === wanted) return at;
  }
  return -1;
}
