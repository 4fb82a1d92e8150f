/** What `regexp -about` says of a pattern. */

import { spend } from '../../runtime/meter.ts';
import { listOf } from '../../runtime/values/list.ts';
import type { Value } from '../../runtime/values/value.ts';
import { holds, Side } from './automaton/alphabet.ts';
import { graphOf, type Graph, type Step } from './automaton/nfa.ts';
import { complement, NEWLINE, overlap, range, union, wordCharacters } from './syntax/char-set.ts';
import type { Pattern } from './syntax/parser.ts';
import { REMARKS } from './syntax/scanner.ts';
import { prefersShortest } from './syntax/tree.ts';

export function describePattern({ root, groupCount, remarks }: Pattern): Value {
  const all = new Set(remarks);
  const graph = graphOf(root, false);
  if (canMatch(graph, false)) all.add('EMPTYMATCH');
  else if (!canMatch(graph, true)) all.add('IMPOSSIBLE');
  if (prefersShortest(root)) all.add('SHORTEST');
  const names = REMARKS.filter((remark) => all.has(remark)).map((remark) => `REG_U${remark}`);
  return listOf([groupCount, listOf(names)]);
}

/** Whether some path meets all its constraints. As in tclsh, a lookahead counts as reading something. */
function canMatch({ entry, exit }: Graph, mayRead: boolean): boolean {
  const characters = new Map([
    [Side.Newline, range(NEWLINE)],
    [Side.Word, wordCharacters()],
    [Side.Other, complement(union([range(NEWLINE), wordCharacters()]))],
  ]);
  const sides = [Side.Edge, ...characters.keys()];
  const reached = new Map<number, [Step, Side, Side]>();
  const reach = (step: Step, before: Side, afters: readonly Side[]): void => {
    for (const after of afters) reached.set(step.id * 64 + before * 8 + after, [step, before, after]);
  };
  for (const before of sides) reach(entry, before, sides);
  for (const [step, before, after] of reached.values()) {
    spend(10);
    const { test } = step;
    if (step === exit) return true;
    if (test?.kind === 'characters') {
      if (mayRead && overlap(test.set, characters.get(after) ?? [])) reach(step.next[0], after, sides);
    } else if (
      test === undefined ||
      (test.kind === 'assertion' ? holds(test.constraint, before, after) : mayRead)
    ) {
      for (const next of step.next) reach(next, before, [after]);
    }
  }
  return false;
}
