/**
 * Which instructions of a region are translated.
 *
 * Most of a real proc handles errors and options that a hot caller never uses. What the VM has never reached is
 * left out, and generated code exits to the VM there. That makes it short, and frees it of the calls that
 * would otherwise keep its locals out of registers.
 */

import type { JumpTable } from '../../compiler/jump-table.ts';
import { INSTRUCTIONS, landing, nextPc, Op } from '../../compiler/opcodes.ts';
import type { Executable } from '../executable.ts';
import type { Region } from './plan.ts';

/** Stress mode has seen nothing run, so it leaves out the code at every so many pcs. */
const STRESS_SPACING = 37;

export const NEVER_GO_ON = [Op.Jump, Op.Loop, Op.TailCall, Op.Return];

/** Where the instruction at `pc` may jump to. */
export function targetsAt({ ops, constants }: Executable, pc: number): number[] {
  if (ops[pc] === Op.JumpTable) return (constants[ops[pc + 1]] as JumpTable).targets;
  const { operands } = INSTRUCTIONS[ops[pc] as Op];
  return operands.at(-1) === 'target' ? [ops[pc + operands.length]] : [];
}

/** These call nothing, and their code does not depend on what the VM has seen. */
const HARMLESS = [Op.Nop, Op.Push, Op.Pop, Op.Load, Op.Store, Op.IncrementBy, Op.Edit];
const LONGEST_ASIDE = 8;

/**
 * Whether a few harmless instructions lead from `pc` back to code that has run, as `if {...} {incr found}` does, or to
 * a `return` or the end of a loop.
 */
function isAside({ ops, reached }: Executable, pc: number): boolean {
  for (let count = 0; count < LONGEST_ASIDE && HARMLESS.includes(ops[pc]); count++) {
    pc = landing(ops, nextPc(ops, pc));
    if (reached[pc]) return true;
  }
  return ops[pc] === Op.Return || ops[pc] === Op.Loop;
}

function isLeftOut(code: Executable, pc: number): boolean {
  const { ops, reached, engine } = code;
  if (reached[pc] || ops[pc] === Op.Nop || ops[pc] === Op.Jump) return false;
  if (engine.mode === 'hot') return !isAside(code, pc);
  return engine.mode === 'stress' && pc % STRESS_SPACING === STRESS_SPACING - 1;
}

export class Coverage {
  /** The pcs at which the function can be entered. */
  readonly entries = new Set<number>();
  /** The instructions that are translated, in order. */
  readonly live = new Set<number>();
  /** Where those jump to. */
  readonly targets = new Set<number>();
  /** Where they lead to code that is left out. */
  readonly exits = new Set<number>();

  /** A frame is waiting at `wanted`, and so is sure to get somewhere from there. */
  constructor({ code, start, end, entries }: Region, wanted: number) {
    const { ops } = code;
    code.reached[landing(ops, wanted)] = true;
    for (const entry of entries)
      if (entry === start || !isLeftOut(code, landing(ops, entry))) this.entries.add(entry);
    for (let pc = start, flows = false; pc < end; pc = nextPc(ops, pc)) {
      if (!flows && !this.entries.has(pc) && !this.targets.has(pc)) continue;
      flows = !isLeftOut(code, pc);
      (flows ? this.live : this.exits).add(pc);
      if (flows) for (const target of targetsAt(code, pc)) this.targets.add(target);
      flows &&= !NEVER_GO_ON.includes(ops[pc]);
    }
  }

  has(pc: number): boolean {
    return this.live.has(pc) || this.exits.has(pc);
  }
}
