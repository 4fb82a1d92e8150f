/**
 * The second proof that JavaScript's matcher agrees with Tcl's: the pattern is a row of repeated character
 * sets and constraints, such as `^(\S+)\s*(.*)$`.
 *
 * A match is then a row of boundaries. Take two matches from one start, and at each boundary pick the later
 * of the two: that is a match as well, and so is the one from picking the earlier. So one match is longest
 * at every boundary at once and one is shortest, and both sets of rules arrive at it.
 *
 * Greedy and lazy parts may be mixed if `$` fixes the whole length and no group holds both kinds, since
 * Tcl then settles the parts from left to right as backtracking does.
 */

import { overlap, type CharSet } from '../syntax/char-set.ts';
import { isEnd, prefersShortest, takesAnything, Trait, type Node } from '../syntax/tree.ts';

/** How many repeats may have to try each of their lengths in turn; undefined if the proof does not apply. */
export function flatRetries(root: Node): number | undefined {
  const row: Node[] = [];
  if (root.kind !== 'sequence' || !flatten(root, row)) return undefined;
  if (
    root.traits & Trait.Mixed &&
    (!isEnd(row.at(-1)) || root.items.some((item) => item.traits & Trait.Mixed))
  )
    return undefined;

  let retries = 0;
  // What the rest of the row can begin with, and whether it matches whatever text is left.
  let openers: CharSet[] = [];
  let sure = true;
  for (let at = row.length - 1; at >= 0; at--) {
    const node = row[at];
    if (node.kind === 'characters') openers = [node.set];
    if (node.kind !== 'repeat' || node.body.kind !== 'characters') {
      sure = false;
      continue;
    }
    const { set } = node.body;
    const takesAll = at === row.length - 2 && isEnd(row[at + 1]) && takesAnything(node);
    sure ||= takesAll && !prefersShortest(node);
    if (!sure && node.min < node.max && openers.some((opener) => overlap(opener, set))) retries++;
    sure &&= node.min === 0;
    openers = node.min === 0 ? [set, ...openers] : [set];
  }
  return retries;
}

function flatten(node: Node, row: Node[]): boolean {
  if (node.kind === 'group') return flatten(node.body, row);
  if (node.kind === 'sequence') return node.items.every((item) => flatten(item, row));
  row.push(node);
  return node.kind === 'repeat' ? node.body.kind === 'characters' : node.kind !== 'choice';
}
