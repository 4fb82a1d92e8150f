/** Where long bytecode is cut into the parts that become separate JavaScript functions. */

import type { Bytecode } from '../../compiler/bytecode.ts';
import { nextPc, Op } from '../../compiler/opcodes.ts';

/** In instructions. V8's time and memory grow faster than a function's length, and it will not optimise a very long one. */
const USUAL_PART = 200;
const LONGEST_PART = 500;

/** Changing function costs most inside an innermost loop, then inside others. Each operand to carry over costs 1. */
const IN_INNERMOST_LOOP = 2000;
const IN_OUTER_LOOP = 100;
const PER_EXTRA_INSTRUCTION = 2;

export interface Loop {
  readonly head: number;
  /** The pc of its `loop` instruction. */
  readonly back: number;
}

export interface Part {
  readonly start: number;
  readonly end: number;
  /** Those that lie wholly inside it. */
  readonly loops: readonly Loop[];
}

export function cutIntoParts({ ops, depths }: Bytecode): Part[] {
  const pcs: number[] = [];
  for (let pc = 0; pc < ops.length; pc = nextPc(ops, pc)) pcs.push(pc);
  const loops = pcs.filter((pc) => ops[pc] === Op.Loop).map((back) => ({ head: ops[back + 1], back }));
  const cutCost = [...depths, 0];
  loops.forEach(({ head, back }, at) => {
    const isInnermost = at === 0 || loops[at - 1].back < head;
    for (let pc = head; pc <= back; pc++) cutCost[pc] += isInnermost ? IN_INNERMOST_LOOP : IN_OUTER_LOOP;
  });

  const parts: Part[] = [];
  for (let first = 0; first < pcs.length;) {
    const costOf = (at: number): number =>
      cutCost[pcs[at] ?? ops.length] + PER_EXTRA_INSTRUCTION * Math.max(at - first - USUAL_PART, 0);
    let cut = Math.min(first + LONGEST_PART, pcs.length);
    for (let at = cut - 1; at > first + USUAL_PART / 4; at--) if (costOf(at) < costOf(cut)) cut = at;
    const [start, end] = [pcs[first], pcs[cut] ?? ops.length];
    parts.push({ start, end, loops: loops.filter(({ head, back }) => head >= start && back < end) });
    first = cut;
  }
  return parts;
}
