/** Writes instructions, keeping track of the stack depth, the constants and the jumps. */

import { wordsOf } from '../runtime/values/words.ts';
import type { Label } from './bytecode.ts';
import { isCall, Op, OPERAND_COUNTS, stackEffect } from './opcodes.ts';

export class Assembler {
  readonly ops: number[] = [];
  readonly depths: number[] = [];
  /** In an array of numbers alone, one large one would have V8 box the small ones, and all that is computed from them. */
  readonly constants: unknown[] = wordsOf();
  depth = 0;
  maxDepth = 0;
  /** Counts the instructions that could change a variable, to tell when borrowing is safe. */
  effects = 0;

  get pc(): number {
    return this.ops.length;
  }

  emit(op: Op, first = 0, second = 0, third = 0, fourth = 0): void {
    const { ops, depths, pc, depth } = this;
    const operands = OPERAND_COUNTS[op];
    ops.push(op);
    if (operands > 0) ops.push(first);
    if (operands > 1) ops.push(second);
    if (operands > 2) ops.push(third);
    if (operands > 3) ops.push(fourth);
    for (let at = 0; at <= operands; at++) depths.push(depth);
    this.grow(stackEffect(ops, pc));
    if (op === Op.Edit || op === Op.EditElement || op === Op.Operate || isCall(op)) this.effects++;
  }

  /** Also for after a jump that stands where a command's result is expected. */
  grow(items: number): void {
    this.depth += items;
    this.maxDepth = Math.max(this.maxDepth, this.depth);
  }

  constant(value: unknown): number {
    return this.constants.push(value) - 1;
  }

  push(value: unknown): void {
    this.emit(Op.Push, this.constant(value));
  }

  /** Calls a function of the top `count` items. */
  apply(action: (...args: never[]) => unknown, count: number): void {
    this.emit(Op.Apply, this.constant(action), count);
  }

  /** Removes the item beneath the top one. */
  dropSecond(): void {
    this.apply(keepTop, 2);
  }

  popTo(depth: number): void {
    while (this.depth > depth) this.emit(Op.Pop);
  }

  /** Emits an instruction whose last operand is `label`. */
  jump(op: Op, label: Label, first = 0): void {
    this.emit(op, first);
    this.ops[this.pc - 1] = label.pc;
    if (label.pc >= 0) return;
    label.uses.push(this.pc - 1);
    label.depth = op === Op.Next ? this.depth - 1 : this.depth;
  }

  place(label: Label): void {
    label.pc = this.pc;
    if (label.depth < 0) label.depth = this.depth;
    this.depth = label.depth;
    for (const use of label.uses) this.ops[use] = label.pc;
  }
}

function keepTop(_beneath: unknown, top: unknown): unknown {
  return top;
}
