/** Bytecode as text. */

import { ellipsis } from '../runtime/completion.ts';
import { COMPARISONS } from '../runtime/math/comparison.ts';
import { TclObject } from '../runtime/values/value.ts';
import { spanAt, type Bytecode } from './bytecode.ts';
import { JumpTable } from './jump-table.ts';
import { INSTRUCTIONS, nextPc, type Op, type Operand } from './opcodes.ts';

/** A line of output, and the line of source that it stands for (0 if none). */
export interface ListingLine {
  readonly text: string;
  readonly line: number;
}

export function sourceLineAt(bytecode: Bytecode, pc: number): number {
  const span = spanAt(bytecode, pc);
  return span === undefined ? 0 : bytecode.source.lineAt(span.start);
}

export function listInstructions(bytecode: Bytecode): ListingLine[] {
  const { ops } = bytecode;
  const listing: ListingLine[] = [];
  for (let pc = 0; pc < ops.length; pc = nextPc(ops, pc)) {
    const { name, operands } = INSTRUCTIONS[ops[pc] as Op];
    const words = operands.map((operand, at) => showOperand(bytecode, pc, operand, ops[pc + 1 + at]));
    const text = [`${pc}`.padStart(4), name, ...words.filter((word) => word !== '')].join(' ');
    listing.push({ text, line: sourceLineAt(bytecode, pc) });
  }
  return listing;
}

function showOperand(bytecode: Bytecode, pc: number, operand: Operand, value: number): string {
  switch (operand) {
    case 'slot':
      return `$${bytecode.slots[value].name}`;
    case 'site':
      return bytecode.sites[value];
    case 'target':
      return `-> ${value}`;
    case 'count':
      return `(${value})`;
    case 'keep':
      return value === 1 ? 'keep' : '';
    case 'order': {
      const symbolOf = (orders: number): string | undefined =>
        [...COMPARISONS].find((pair) => pair[1] === orders)?.[0];
      return symbolOf(value) ?? `not ${symbolOf(value ^ 15)}`;
    }
    case 'number':
      return `${value}`;
    case 'constant':
      return showConstant(bytecode.constants[value]) || (spanAt(bytecode, pc)?.inlined?.at(-1) ?? '');
  }
}

function showConstant(constant: unknown): string {
  if (typeof constant === 'function') return constant.name;
  if (constant instanceof JumpTable)
    return [...constant.labels].map(([key, label]) => `${showConstant(key)} -> ${label.pc}`).join(', ');
  if (typeof constant === 'string' || constant instanceof TclObject)
    return JSON.stringify(ellipsis(`${constant}`, 30));
  return typeof constant === 'object' ? '' : `${constant}`;
}
