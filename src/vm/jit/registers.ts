/** Which slots a loop or a frameless proc keeps in JavaScript variables. */

import { INSTRUCTIONS, isCall, nextPc, Op } from '../../compiler/opcodes.ts';
import type { Procedure } from '../../runtime/commands/procedure.ts';
import type { Executable } from '../executable.ts';
import type { Coverage } from './coverage.ts';
import type { Loop } from './cuts.ts';
import { isPureCall } from './pure.ts';

const FIT_FOR_REGISTERS = [Op.Load, Op.Borrow, Op.Lend, Op.Store, Op.Increment, Op.IncrementBy];

export class Registers {
  readonly used = new Set<number>();
  readonly held = new Set<number>();
  readonly written = new Set<number>();
  /** Grows from one pass over the region to the next, as doubles are seen to be stored. */
  readonly doubles = new Set<number>();
  readonly neverDouble = new Set<number>();
  /** These grow likewise: those that a loop reads as integers first, and those that are given anything else. */
  readonly integers = new Set<number>();
  readonly notAlwaysInteger = new Set<number>();
  /** Of a loop: whether it calls pure procs. */
  calls = false;

  /** Registers for a loop, if it has so far called nothing but pure procs. */
  static for(code: Executable, { head, back }: Loop, { live }: Coverage): Registers | undefined {
    const { ops } = code;
    const registers = new Registers();
    const unfit = new Set<number>();
    for (let pc = head; pc <= back; pc = nextPc(ops, pc)) {
      if (!live.has(pc)) continue;
      const op = ops[pc] as Op;
      const slot = ops[pc + 1];
      const surprised = code.hasSurprised(pc);
      if ((isCall(op) && !isPureCall(code, pc)) || (pc === back && surprised)) return undefined;
      registers.calls ||= isCall(op);
      if (INSTRUCTIONS[op].operands[0] !== 'slot') continue;
      registers.used.add(slot);
      if (!FIT_FOR_REGISTERS.includes(op)) unfit.add(slot);
      else if (op !== Op.Borrow) registers.held.add(slot);
      if (op !== Op.Load && op !== Op.Lend && op !== Op.Borrow) registers.written.add(slot);
      if (surprised || op === Op.Increment || op === Op.IncrementBy) registers.neverDouble.add(slot);
    }
    // A pure proc may read any variable but its caller's own.
    for (const slot of registers.calls ? registers.held : []) {
      const { local, linked } = code.bytecode.slots[slot];
      if (!local || linked) unfit.add(slot);
    }
    for (const slot of unfit) registers.held.delete(slot);
    return registers;
  }

  static forFrameless({ ops, bytecode }: Executable, { live }: Coverage): Registers {
    const registers = new Registers();
    bytecode.slots.forEach(({ local, hasLink }, slot) => {
      if (local && !hasLink) registers.held.add(slot);
      registers.neverDouble.add(slot);
    });
    for (const pc of live) {
      const op = ops[pc] as Op;
      if (INSTRUCTIONS[op].operands[0] !== 'slot') continue;
      registers.used.add(ops[pc + 1]);
      if (!FIT_FOR_REGISTERS.includes(op)) registers.held.delete(ops[pc + 1]);
    }
    return registers;
  }

  /** These never go into a frame, so any may be an unboxed double but a parameter or a counter. */
  static forPure(code: Executable, coverage: Coverage): Registers {
    const { ops, kind } = code;
    const registers = Registers.forFrameless(code, coverage);
    registers.neverDouble.clear();
    for (const slot of (kind as Procedure).parameters.keys()) registers.neverDouble.add(slot);
    for (const pc of coverage.live)
      if (ops[pc] === Op.Increment || ops[pc] === Op.IncrementBy) registers.neverDouble.add(ops[pc + 1]);
    return registers;
  }

  isDouble(slot: number): boolean {
    return this.doubles.has(slot) && !this.neverDouble.has(slot);
  }
}
