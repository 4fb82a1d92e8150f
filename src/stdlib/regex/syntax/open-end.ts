/**
 * Patterns that end by taking whatever is left, such as `^(\w+)\s*(.*)$`.
 *
 * Scripts take one token after another off a long text this way. The last part cannot fail, so only the head before it
 * need be matched, and the rest of the text is never read.
 */

import { group, isEnd, prefersShortest, repeat, sequence, takesAnything, Trait, type Node } from './tree.ts';

export interface OpenEnd {
  /** The pattern with its last part cut down to the least that it takes. */
  readonly head: Node;
  /** The pattern without its `$`, which shares out the head's longest match as the whole would the whole. */
  readonly unpinned: Node;
  /** The groups that go on to the end of the text. The match itself is group 0. */
  readonly groups: readonly number[];
}

export function openEndOf(root: Node): OpenEnd | undefined {
  if (root.kind !== 'sequence' || root.traits & Trait.BackReferences) return undefined;
  const isPinned = isEnd(root.items.at(-1));
  const items = isPinned ? root.items.slice(0, -1) : root.items;
  if (items.length === 0 || (!isPinned && prefersShortest(root))) return undefined;
  const last = items[items.length - 1];
  const inner = last.kind === 'group' ? last.body : last;
  const rest = inner.kind === 'sequence' && inner.items.length === 1 ? inner.items[0] : inner;
  if (rest.kind !== 'repeat' || !takesAnything(rest)) return undefined;
  const least = repeat(rest.body, rest.min, rest.min, Trait.None);
  return {
    head: sequence([...items.slice(0, -1), last.kind === 'group' ? group(least, last.index) : least]),
    unpinned: sequence(items),
    groups: last.kind === 'group' ? [0, last.index] : [0],
  };
}
