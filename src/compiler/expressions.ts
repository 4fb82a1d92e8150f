/** From an expression's tree to bytecode. */

import { normalize } from '../runtime/math/arithmetic.ts';
import { bitNotLow } from '../runtime/math/bitwise.ts';
import { COMPARISONS } from '../runtime/math/comparison.ts';
import { UNARY } from '../runtime/math/operators.ts';
import { formatDouble, TclDouble } from '../runtime/values/double.ts';
import { booleanOf } from '../runtime/values/number.ts';
import { MATH_PREFIX } from './builtins.ts';
import { Label } from './bytecode.ts';
import type { Compiler } from './compiler.ts';
import { ExpressionFault, parseExpression, type Expression } from './expression-parser.ts';
import { applyPure } from './inline/functions.ts';
import { literalValue } from './literals.ts';
import { Op } from './opcodes.ts';
import {
  constantOf,
  emitOperator,
  isWord,
  Need,
  needOf,
  operatorOf,
  type BinaryExpression,
} from './operators.ts';
import { literalOf } from './parser.ts';

/** These return one of their arguments as it is spelled, or may return NaN. */
const UNTIDY_FUNCTIONS = ['max', 'min', 'sqrt'];

function parse(compiler: Compiler, start: number, end: number): Expression | undefined {
  const tree = parseExpression(compiler.source.text, start, end);
  if (!(tree instanceof ExpressionFault)) return tree;
  compiler.raise(tree.message, tree.offset, () => tree.toError());
  return undefined;
}

/** Leaves the value of the expression between two offsets. */
export function compileExpression(compiler: Compiler, start: number, end: number): void {
  const tree = parse(compiler, start, end);
  if (tree !== undefined) compileTree(compiler, tree);
}

/** Jumps to `otherwise` if the expression between two offsets is false. That of a `direct` command stands alone. */
export function compileCondition(
  compiler: Compiler,
  start: number,
  end: number,
  otherwise: Label,
  direct: boolean,
): void {
  const tree = parse(compiler, start, end);
  if (tree === undefined) compiler.jump(Op.JumpUnless, otherwise);
  else branch(compiler, tree, false, otherwise, !direct);
}

export function compileTree(compiler: Compiler, tree: Expression): void {
  if (tree.kind === 'choice') return choice(compiler, tree, (arm) => compileTree(compiler, arm));
  value(compiler, tree, Need.Number);
  const mayBeSpelled =
    tree.kind === 'call'
      ? UNTIDY_FUNCTIONS.includes(tree.name) || !compiler.builtin(MATH_PREFIX + tree.name)
      : tree.kind === 'operand' || tree.kind === 'stacked';
  if ((mayBeSpelled && !isWord(tree) && constantOf(tree) === undefined) || mayBeDoubleConstant(tree))
    compiler.apply(normalize, 1);
}

/** Such a result has to be a copy, which follows `tcl_precision`. */
function mayBeDoubleConstant(tree: Expression): boolean {
  if (tree.kind === 'unary') return mayBeDoubleConstant(tree.operand);
  return tree.kind === 'call' ? tree.args.some(mayBeDoubleConstant) : constantOf(tree) instanceof TclDouble;
}

function value(compiler: Compiler, tree: Expression, need: Need): void {
  const constant = need === Need.Text && tree.kind === 'operand' ? undefined : constantOf(tree);
  // Interpreters share bytecode, so none may get to spell a constant with its own precision.
  if (constant instanceof TclDouble) constant.text = formatDouble(constant.value, 0);
  if (constant !== undefined) return compiler.push(constant);
  switch (tree.kind) {
    case 'operand': {
      const literal = literalOf(tree.parts);
      return literal === undefined
        ? compiler.parts(tree.parts)
        : compiler.push(literalValue(literal, compiler.source));
    }
    case 'stacked':
      return compiler.emit(Op.Pick, compiler.depth - 1 - tree.depth);
    case 'unary': {
      const isLow = tree.operator === '~' && need <= Need.Word;
      value(compiler, tree.operand, isLow ? need : Need.Number);
      return compiler.apply(isLow ? bitNotLow : UNARY[tree.operator as keyof typeof UNARY], 1);
    }
    case 'choice':
      return choice(compiler, tree, (arm) => value(compiler, arm, need));
    case 'call':
      return call(compiler, tree.name, tree.args);
    case 'binary':
      if (!isLogical(tree)) return operations(compiler, tree, need);
      return choice(compiler, { test: tree, yes: 1, no: 0 }, (truth) => compiler.push(truth));
  }
}

function isLogical({ operator }: BinaryExpression): boolean {
  return operator === '&&' || operator === '||';
}

function choice<Arm>(
  compiler: Compiler,
  { test, yes, no }: { test: Expression; yes: Arm; no: Arm },
  arm: (arm: Arm) => void,
): void {
  const otherwise = new Label();
  const end = new Label();
  branch(compiler, test, false, otherwise);
  arm(yes);
  compiler.jump(Op.Jump, end);
  compiler.place(otherwise);
  arm(no);
  compiler.place(end);
}

function call(compiler: Compiler, name: string, args: readonly Expression[]): void {
  const builtin = compiler.builtin(MATH_PREFIX + name);
  const inline = builtin?.definition.inline;
  const inlined =
    builtin && inline?.kind === 'pure' && args.length >= inline.arity.min && args.length <= inline.arity.max;
  for (const argument of args) value(compiler, argument, inlined ? Need.Number : Need.Text);
  if (!inlined) return compiler.invokeNamed(MATH_PREFIX + name, args.length);
  applyPure(compiler, inline, args.length);
  compiler.relyOn(builtin);
}

/** A chain such as `a + b + c` leans left, and may be far longer than the stack is deep, so it is walked in a loop. */
function operations(compiler: Compiler, tree: BinaryExpression, need: Need): void {
  const chain: [BinaryExpression, Need][] = [];
  let first: Expression = tree;
  for (; first.kind === 'binary' && !isLogical(first); first = first.left) {
    chain.push([first, need]);
    need = needOf(first, first.right, need);
  }
  value(compiler, first, need);
  for (const [link, linkNeed] of chain.reverse()) {
    const { operator, left, right } = link;
    const isCount = operator === '<<' || operator === '>>' || operator === '%';
    value(compiler, right, isCount ? Need.Number : needOf(link, left, linkNeed));
    emitOperator(compiler, link, linkNeed);
  }
}

/** Such a `!` only turns its jump round. tclsh does the same, which shows in the error for a bad operand. */
function isNegatedTest(tree: Expression): tree is Expression & { kind: 'unary' } {
  if (tree.kind !== 'unary' || tree.operator !== '!') return false;
  const { operand } = tree;
  return operand.kind === 'operand' ? literalOf(operand.parts) === undefined : operand.kind !== 'unary';
}

/** Jumps to `target` if the expression's truth is `when`, and otherwise falls through. */
function branch(
  compiler: Compiler,
  tree: Expression,
  when: boolean,
  target: Label,
  mayTurnRound = true,
): void {
  if (tree.kind === 'binary' && isLogical(tree)) return logicalBranch(compiler, tree, when, target);
  if (mayTurnRound && isNegatedTest(tree)) return branch(compiler, tree.operand, !when, target);
  const order = tree.kind === 'binary' ? COMPARISONS.get(operatorOf(tree)) : undefined;
  if (tree.kind === 'binary' && order !== undefined) {
    value(compiler, tree.left, Need.Text);
    value(compiler, tree.right, Need.Text);
    return compiler.jump(Op.JumpUnlessCompare, target, when ? order ^ 15 : order);
  }
  const literal = tree.kind === 'operand' ? literalOf(tree.parts) : undefined;
  if (literal !== undefined && booleanOf(literal) === !when) {
    target.depth = compiler.depth;
    return;
  }
  value(compiler, tree, Need.Number);
  compiler.jump(when ? Op.JumpIf : Op.JumpUnless, target);
}

function logicalBranch(compiler: Compiler, tree: BinaryExpression, when: boolean, target: Label): void {
  const operands: Expression[] = [];
  let first: Expression = tree;
  for (; first.kind === 'binary' && first.operator === tree.operator; first = first.left)
    operands.push(first.right);
  operands.push(first);
  // Any one operand with this truth settles the whole.
  const settling = tree.operator === '||';
  const settled = settling === when ? target : new Label();
  while (operands.length > 1) branch(compiler, operands.pop() as Expression, settling, settled);
  branch(compiler, operands[0], when, target);
  if (settled !== target) compiler.place(settled);
}
