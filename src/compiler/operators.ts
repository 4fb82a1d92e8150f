/**
 * Which version of an operator an expression gets.
 *
 * An integer can have any size, but often only its low bits or a remainder are used. That *need* is passed down the
 * tree, and an operator that meets it without a bigint is picked.
 */

import { negated } from '../runtime/math/arithmetic.ts';
import * as bits from '../runtime/math/bitwise.ts';
import { COMPARISONS } from '../runtime/math/comparison.ts';
import { addLazily, moduloOfLazy, multiplyLazily } from '../runtime/math/modular.ts';
import { BINARY, type Binary } from '../runtime/math/operators.ts';
import { TclDouble } from '../runtime/values/double.ts';
import { parseNumber, type Numeric } from '../runtime/values/number.ts';
import type { Assembler } from './assembler.ts';
import type { Expression } from './expression-parser.ts';
import { Op } from './opcodes.ts';
import { literalOf } from './parser.ts';

/** How much of a value its consumer looks at: one of these, or only so many low bits of an integer, up to `Word`. */
export const enum Need {
  Word = 32,
  Number = 64,
  /** Only a remainder will be taken of it, or of its sum with another. See `modular.ts`. */
  Dividend,
  Addend,
  /** Its exact spelling. */
  Text = 128,
}

/** A narrower sum is seldom part of a hash, and the VM adds small integers soonest with its own instruction. */
const WIDE_SUM = 16;

export type BinaryExpression = Extract<Expression, { kind: 'binary' }>;

const LOW_BIT_OPERATORS = new Map<string, Binary>([
  ['+', bits.addLow],
  ['*', bits.multiplyLow],
  ['<<', bits.shiftLeftLow],
  ['&', bits.bitAndLow],
  ['|', bits.bitOrLow],
  ['^', bits.bitXorLow],
]);
const FOLDED_OPERATORS = ['+', '-', '*', '<<', '>>'];
const TEXT_OPERATORS = ['eq', 'ne', 'in', 'ni'];

export function constantOf(tree: Expression): Numeric | undefined {
  if (tree.kind === 'unary' && tree.operator === '-' && tree.operand.kind === 'operand') {
    const operand = constantOf(tree.operand);
    return operand === undefined ? undefined : negated(operand);
  }
  if (tree.kind === 'binary') return folded(tree);
  const literal = tree.kind === 'operand' ? literalOf(tree.parts) : undefined;
  const numeric = literal === undefined ? undefined : parseNumber(literal);
  return numeric instanceof TclDouble && Number.isNaN(numeric.value) ? undefined : numeric;
}

/** Masks and shift counts are often written like `0x7fffffff >> 5` and `32 - 7`, which cannot fail. */
function folded({ operator, left, right }: BinaryExpression): Numeric | undefined {
  if (left.kind !== 'operand' || right.kind !== 'operand' || !FOLDED_OPERATORS.includes(operator))
    return undefined;
  const a = constantOf(left);
  const b = constantOf(right);
  if (typeof a !== 'number' || typeof b !== 'number' || b < 0 || (operator === '<<' && b > 64))
    return undefined;
  return BINARY[operator as keyof typeof BINARY](a, b) as Numeric;
}

/** Whether an expression is a literal that is no number. */
export function isWord(tree: Expression): boolean {
  const literal = tree.kind === 'operand' ? literalOf(tree.parts) : undefined;
  return literal !== undefined && parseNumber(literal) === undefined;
}

/** Beside a literal that is no number, `==` and `!=` mean `eq` and `ne`, which parse nothing. */
export function operatorOf({ operator, left, right }: BinaryExpression): string {
  if ((operator !== '==' && operator !== '!=') || !(isWord(right) || isWord(left))) return operator;
  return operator === '==' ? 'eq' : 'ne';
}

/** Whether an operator may look at how its operands are spelled. */
export function takesText(operator: string): boolean {
  return COMPARISONS.has(operator) || TEXT_OPERATORS.includes(operator);
}

/** What an operation needs of the operand that is not `other`. */
export function needOf(link: BinaryExpression, other: Expression, need: Need): Need {
  const { operator } = link;
  if (takesText(operator)) return Need.Text;
  const carriesUp = need <= Need.Word && (LOW_BIT_OPERATORS.has(operator) || operator === '-');
  const inherited = carriesUp ? need : wholeNeed(link, need);
  const constant = operator === '&' || operator === '%' || operator === '>>' ? constantOf(other) : undefined;
  if (typeof constant !== 'number' || constant < 0) return inherited;
  if (operator === '>>')
    return constant < Need.Word && need + constant <= Need.Word ? need + constant : Need.Number;
  if (operator === '%' && 2 ** 32 % constant !== 0) return inherited;
  const mask = operator === '&' ? constant : constant - 1;
  return mask >>> 0 === mask ? Math.min(inherited, 32 - Math.clz32(mask)) : inherited;
}

function isProduct(tree: Expression): boolean {
  return tree.kind === 'binary' && tree.operator === '*';
}

function hasProduct(tree: Expression): boolean {
  return tree.kind === 'binary' && tree.operator === '+'
    ? isProduct(tree.left) || isProduct(tree.right)
    : isProduct(tree);
}

/** What an operation needs of an operand all of whose bits count. */
function wholeNeed(link: BinaryExpression, need: Need): Need {
  if (link.operator === '%' && hasProduct(link.left)) return Need.Dividend;
  return link.operator === '+' && need === Need.Dividend ? Need.Addend : Need.Number;
}

function lazyOperator(link: BinaryExpression, need: Need): Binary | undefined {
  if (link.operator === '*')
    return need === Need.Dividend || need === Need.Addend ? multiplyLazily : undefined;
  const ofLeft = needOf(link, link.right, need);
  return ofLeft === Need.Dividend ? moduloOfLazy : ofLeft === Need.Addend ? addLazily : undefined;
}

function lowOperator(link: BinaryExpression, need: Need): Binary | undefined {
  const { operator, right } = link;
  if (operator === '>>') return needOf(link, right, need) <= Need.Word ? bits.shiftRightLow : undefined;
  return need > Need.Word || (operator === '+' && need < WIDE_SUM)
    ? undefined
    : LOW_BIT_OPERATORS.get(operator);
}

/** Emits a binary operator, of whose result there is this `need`. */
export function emitOperator(assembler: Assembler, link: BinaryExpression, need: Need): void {
  const operator = operatorOf(link);
  const order = COMPARISONS.get(operator);
  if (order !== undefined) return assembler.emit(Op.Compare, order);
  const whole = BINARY[operator as keyof typeof BINARY];
  if (TEXT_OPERATORS.includes(operator)) return assembler.apply(whole, 2);
  const chosen = lazyOperator(link, need) ?? lowOperator(link, need);
  if (chosen === undefined && operator === '+') assembler.emit(Op.Add);
  else if (operator === '-') assembler.emit(Op.Subtract);
  else assembler.emit(Op.Arithmetic, assembler.constant(chosen ?? whole));
}
