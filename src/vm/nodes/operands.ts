/** The nodes that compute a value from other values. Those that see anything but small integers tell the JIT. */

import type { Positional } from '../../runtime/commands/command.ts';
import { add, multiply, subtract } from '../../runtime/math/arithmetic.ts';
import { compare, Order } from '../../runtime/math/comparison.ts';
import type { Binary } from '../../runtime/math/operators.ts';
import type { Frame } from '../../runtime/frame.ts';
import { appendText } from '../../runtime/values/builder.ts';
import { TclDouble } from '../../runtime/values/double.ts';
import type { TclList } from '../../runtime/values/list.ts';
import { numberIfPlain } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { Wide } from '../../runtime/values/wide.ts';
import { keepAsNumber, type Variable } from '../../runtime/variables/variable.ts';
import { Seen } from '../executable.ts';
import type { Node, Operand } from './node.ts';

const MAX = Number.MAX_SAFE_INTEGER;

export const literal: Operand = function () {
  return this.literal as Value;
};

export const stacked: Operand = function (frame) {
  return (frame.stack as Value[])[this.number];
};

export const concat: Operand = function (frame, variables) {
  const { inputs } = this;
  // A builder that comes first is added to, not spelled.
  const head = this.first.read(frame, variables);
  let rest = '';
  for (let at = 1; at < inputs.length; at++) {
    const part = inputs[at].read(frame, variables);
    frame.pc = this.pc;
    rest += toText(part);
  }
  return appendText(head, rest, 0);
};

/** The next element of the list that lies on the stack beneath its index. */
export const nextOrEmpty: Operand = function (frame) {
  const stack = frame.stack as unknown[];
  const list = (stack[this.number - 2] as TclList).refresh();
  const index = (stack[this.number - 1] as number)++;
  return index < list.length ? list.at(index) : '';
};

// Functions of values

const applyToNone: Operand = function (frame) {
  frame.pc = this.pc;
  return (this.constant as Positional)();
};

const applyToOne: Operand = function (frame, variables) {
  const value = this.first.read(frame, variables);
  frame.pc = this.pc;
  return (this.constant as Positional)(value);
};

const applyToTwo: Operand = function (frame, variables) {
  const first = this.first.read(frame, variables);
  const second = this.second.read(frame, variables);
  frame.pc = this.pc;
  return (this.constant as Positional)(first, second);
};

const applyToThree: Operand = function (frame, variables) {
  const first = this.first.read(frame, variables);
  const second = this.second.read(frame, variables);
  const third = this.inputs[2].read(frame, variables);
  frame.pc = this.pc;
  return (this.constant as Positional)(first, second, third);
};

const applyToMany: Operand = function (frame, variables) {
  const values = this.gather(frame, variables);
  frame.pc = this.pc;
  return (this.constant as Positional)(...values);
};

const APPLY = [applyToNone, applyToOne, applyToTwo, applyToThree];

export function applyTo(count: number): Operand {
  return count < APPLY.length ? APPLY[count] : applyToMany;
}

export const applyToArray: Operand = function (frame, variables) {
  const values = this.gather(frame, variables);
  frame.pc = this.pc;
  return (this.constant as (args: Value[]) => Value)(values);
};

// Operators

function sighting(operand: Value, ifDouble: Seen): number {
  return typeof operand === 'number' ? 0 : operand instanceof TclDouble ? ifDouble : Seen.Other;
}

/** Applies an operator in full. The node's `slot` has what it has already told the JIT. */
function observe(node: Node, frame: Frame, operator: Binary, left: Value, right: Value): Value {
  frame.pc = node.pc;
  const result = operator(left, right);
  if (typeof left !== 'number' || typeof right !== 'number' || typeof result !== 'number')
    report(node, frame, operator, left, right, result);
  return result;
}

function report(node: Node, frame: Frame, operator: Binary, left: Value, right: Value, result: Value): void {
  const a = typeof left === 'string' ? textOperand(node, node.first, frame, left) : left;
  const b = typeof right === 'string' ? textOperand(node, node.second, frame, right) : right;
  if (typeof a === 'number' && typeof b === 'number' && typeof result === 'number') return;
  let seen = sighting(a, Seen.LeftDouble) | sighting(b, Seen.RightDouble) || Seen.Other;
  if (seen === Seen.Other && result instanceof TclDouble) seen |= Seen.TextDouble;
  if ((seen & ~node.slot) !== 0) node.code.note(node.pc, (node.slot |= seen));
  if (seen === Seen.Other && operator !== compare && (left instanceof Wide || right instanceof Wide)) {
    // An operator that works on such integers has no more to tell.
    node.run = applyToTwo;
    node.constant = operator;
  }
}

/** The string that `input` gave, or the number that it spells. */
export function textOperand({ code, pc }: Node, { loads }: Node, frame: Frame, text: string): Value {
  const value = loads < 0 ? numberIfPlain(text) : keepAsNumber(frame.variables[loads].target, text);
  if (typeof value !== 'string') code.note(pc, Seen.NumberText);
  return value;
}

/** NaN if the operands are not two doubles that the JIT has been told of. */
function leftDouble(node: Node, left: Value, right: Value): number {
  const known = node.slot === (Seen.LeftDouble | Seen.RightDouble);
  return known && left instanceof TclDouble && right instanceof TclDouble ? left.value : NaN;
}

export const sum: Operand = function (frame, variables) {
  const left = this.first.read(frame, variables);
  const right = this.second.read(frame, variables);
  if (typeof left === 'number' && typeof right === 'number' && Math.abs(left + right) <= MAX)
    return left + right;
  let double = leftDouble(this, left, right);
  if (double === double) double += (right as TclDouble).value;
  return double === double ? new TclDouble(double) : observe(this, frame, add, left, right);
};

export const difference: Operand = function (frame, variables) {
  const left = this.first.read(frame, variables);
  const right = this.second.read(frame, variables);
  if (typeof left === 'number' && typeof right === 'number' && Math.abs(left - right) <= MAX)
    return left - right;
  let double = leftDouble(this, left, right);
  if (double === double) double -= (right as TclDouble).value;
  return double === double ? new TclDouble(double) : observe(this, frame, subtract, left, right);
};

export const product: Operand = function (frame, variables) {
  const left = this.first.read(frame, variables);
  const right = this.second.read(frame, variables);
  if (typeof left === 'number' && typeof right === 'number' && Math.abs(left * right) <= MAX)
    return left * right + 0;
  let double = leftDouble(this, left, right);
  if (double === double) double *= (right as TclDouble).value;
  return double === double ? new TclDouble(double) : observe(this, frame, multiply, left, right);
};

export const arithmetic: Operand = function (frame, variables) {
  const left = this.first.read(frame, variables);
  return observe(this, frame, this.constant as Binary, left, this.second.read(frame, variables));
};

/** Whether the node's two inputs stand in one of the orders in its `number`. */
export function isInOrder(node: Node, frame: Frame, variables: Variable[]): boolean {
  const left = node.first.read(frame, variables);
  const right = node.second.read(frame, variables);
  let order: number;
  if (typeof left !== 'number' || typeof right !== 'number')
    order = observe(node, frame, compare, left, right) as number;
  else order = left < right ? Order.Less : left > right ? Order.Greater : Order.Equal;
  return (order & node.number) !== 0;
}

export const comparison: Operand = function (frame, variables) {
  return isInOrder(this, frame, variables) ? 1 : 0;
};
