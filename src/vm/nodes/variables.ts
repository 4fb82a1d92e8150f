/** The nodes that read and write variables. A write is an action if it has a `next`, and otherwise an operand. */

import type { Finder } from '../../compiler/bytecode.ts';
import type { Frame } from '../../runtime/frame.ts';
import { toKey, type Value } from '../../runtime/values/value.ts';
import { stampOf, type Edit } from '../../runtime/variables/access.ts';
import { link } from '../../runtime/variables/lookup.ts';
import { Flag, type Variable } from '../../runtime/variables/variable.ts';
import * as plain from '../plain-access.ts';
import * as slots from '../slots.ts';
import type { Action, Node, Operand } from './node.ts';
import { textOperand } from './operands.ts';
import type { Operation } from '../../runtime/commands/command.ts';

// `Node.read` has already tried the easy case of these three.

export const load: Operand = function (frame) {
  frame.pc = this.pc;
  return slots.load(frame, this.slot);
};

export const borrow: Operand = function (frame, variables) {
  const variable = variables[this.slot].target;
  if (variable.flags === Flag.Draft) return variable.held as Value;
  frame.pc = this.pc;
  return slots.borrow(frame, this.slot);
};

export const lend: Operand = function (frame) {
  const { ops } = this.code;
  frame.pc = this.pc;
  return slots.lend(frame, this.slot, ops[this.pc + 2], ops[this.pc + 3]);
};

export const exists: Operand = function (frame, variables) {
  frame.pc = this.pc;
  return slots.isSet(frame, variables[this.slot].target, this.slot);
};

export const operate: Operand = function (frame, variables) {
  const operand = this.inputs.length > 0 ? this.first.read(frame, variables) : '';
  frame.pc = this.pc;
  const operation = this.constant as Operation;
  return (
    operation.plainly(variables[this.slot].target, operand) ??
    slots.operate(frame, this.slot, operation, operand)
  );
};

export const store: Action = function (frame, variables) {
  let value = this.first.read(frame, variables);
  const variable = variables[this.slot].target;
  if (variable.flags === 0) variable.value = value;
  else {
    frame.pc = this.pc;
    value = slots.store(frame, this.slot, value);
  }
  return this.next ?? value;
};

export const increment: Action = function (frame, variables) {
  let amount = this.first.read(frame, variables);
  if (typeof amount === 'string') amount = textOperand(this, this.first, frame, amount);
  frame.pc = this.pc;
  const value = slots.incrementSlot(frame, this.slot, amount);
  return this.next ?? value;
};

export const incrementBy: Action = function (frame, variables) {
  const variable = variables[this.slot].target;
  const current = variable.value;
  if (typeof current === 'number' && Math.abs(current) < 2 ** 52) variable.value = current + this.number;
  else {
    frame.pc = this.pc;
    slots.incrementSlot(frame, this.slot, this.number);
  }
  return this.next ?? '';
};

export const linkSlot: Action = function (frame, variables) {
  // Links come in runs, at the top of a proc.
  let node = makeLink(this, frame, variables);
  while (node.run === linkSlot) node = makeLink(node, frame, variables);
  return node;
};

function makeLink(node: Node, frame: Frame, variables: Variable[]): Node {
  const count = node.inputs.length;
  const first = count > 0 ? node.first.read(frame, variables) : '';
  const second = count > 1 ? node.second.read(frame, variables) : '';
  frame.pc = node.pc;
  const target = (node.constant as Finder).find(frame.namespace, frame.parent as Frame, first, second, frame);
  link(variables[node.slot], node.code.bytecode.slots[node.slot].name, target as Variable);
  return node.next as Node;
}

function isEditable(variable: Variable, { reads }: Edit): boolean {
  return variable.flags <= Flag.Draft && (reads !== 'required' || variable.isSet);
}

/** An edit that has `one` and whose result is not wanted. */
export const editWithOne: Action = function (frame, variables) {
  const value = this.first.read(frame, variables);
  const variable = variables[this.slot].target;
  const change = this.constant as Required<Edit>;
  frame.pc = this.pc;
  if (isEditable(variable, change)) {
    const stamp = stampOf(variable);
    variable.keep(change.one(variable.value ?? (variable.held as Value), stamp, value), stamp);
  } else slots.editSlot(frame, this.slot, undefined, change, [value], false);
  return this.next ?? '';
};

/** The same with `two`. */
export const editWithTwo: Action = function (frame, variables) {
  const first = this.first.read(frame, variables);
  const second = this.second.read(frame, variables);
  const variable = variables[this.slot].target;
  const change = this.constant as Required<Edit>;
  frame.pc = this.pc;
  if (isEditable(variable, change)) {
    const stamp = stampOf(variable);
    variable.keep(change.two(variable.value ?? (variable.held as Value), stamp, first, second), stamp);
  } else slots.editSlot(frame, this.slot, undefined, change, [first, second], false);
  return this.next ?? '';
};

export const edit: Action = function (frame, variables) {
  const args = this.gather(frame, variables);
  frame.pc = this.pc;
  const value = slots.editSlot(
    frame,
    this.slot,
    undefined,
    this.constant as Edit,
    args,
    this.next === undefined,
  );
  return this.next ?? value;
};

// Elements

export const loadElement: Operand = function (frame, variables) {
  const index = this.first.read(frame, variables);
  frame.pc = this.pc;
  return slots.loadElement(frame, variables[this.slot].target, this.slot, index);
};

export const borrowElement: Operand = function (frame, variables) {
  const index = this.first.read(frame, variables);
  frame.pc = this.pc;
  return slots.borrowElement(frame, variables[this.slot].target, this.slot, index);
};

export const existsElement: Operand = function (frame, variables) {
  const index = this.first.read(frame, variables);
  frame.pc = this.pc;
  return slots.hasElement(frame, variables[this.slot].target, this.slot, index);
};

export const storeElement: Action = function (frame, variables) {
  const index = this.first.read(frame, variables);
  return finishStoring(this, frame, variables, index, this.second.read(frame, variables));
};

function finishStoring(
  node: Node,
  frame: Frame,
  variables: Variable[],
  index: Value,
  given: Value,
): Node | Value {
  frame.pc = node.pc;
  const value = slots.storeElement(frame, variables[node.slot].target, node.slot, index, given);
  return node.next ?? value;
}

export const incrementElement: Action = function (frame, variables) {
  const index = this.first.read(frame, variables);
  const amount = this.second.read(frame, variables);
  frame.pc = this.pc;
  const known = this.number < 0 ? undefined : plain.incrementBy(fieldOf(this, variables), amount);
  const value = known ?? slots.incrementElement(frame, variables[this.slot].target, this.slot, index, amount);
  return this.next ?? value;
};

export const editElement: Action = function (frame, variables) {
  const index = (this.target as Node).read(frame, variables);
  const args = this.gather(frame, variables);
  frame.pc = this.pc;
  const wanted = this.next === undefined;
  const value = slots.editSlot(frame, this.slot, toKey(index), this.constant as Edit, args, wanted);
  return this.next ?? value;
};

// These have a literal key, whose place is their `number`.

function fieldOf({ slot, first, number }: Node, variables: Variable[]): Variable {
  return plain.field(variables[slot].target, first.literal as string, number);
}

export const loadField: Operand = function (frame, variables) {
  return fieldOf(this, variables).value ?? (this.constant as Operand).call(this, frame, variables);
};

export const storeField: Action = function (frame, variables) {
  const value = this.second.read(frame, variables);
  const element = fieldOf(this, variables);
  if (element.flags !== 0) return finishStoring(this, frame, variables, this.first.literal as Value, value);
  element.value = value;
  return this.next ?? value;
};
