/**
 * Inlining `expr $a + $b`, whose text is not known until it runs.
 *
 * When everything substituted is a number or a truth, the text parses the same way each time, with other
 * operands in the same places. So that case is compiled once, and any other is joined and parsed in full.
 * In `expr $a $operator $b` it is the operator that varies, and that is looked up.
 */

import { unlessFailing } from '../../runtime/completion.ts';
import { operate } from '../../runtime/math/operators.ts';
import { doubleFormat, TclDouble } from '../../runtime/values/double.ts';
import { numericOf } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { Label, type Service } from '../bytecode.ts';
import { Left, type Compiler } from '../compiler.ts';
import { ExpressionFault, parseExpression, type Expression } from '../expression-parser.ts';
import { compileTree } from '../expressions.ts';
import { Op } from '../opcodes.ts';
import type { Word } from '../parser.ts';

/** Quoting would enclose a substituted value, and the string operators would see how it is spelled. */
const TOO_SUBTLE = /[$[\]"{}\\]|(?<![a-z])(?:eq|ne|in|ni)(?![a-z])/;
const LONGEST = 400;
const PLAIN_OPERATORS = new Set('+ - * / % << >> & | ^ < <= == != >= >'.split(' '));

export const evaluateExpression: Service = (interp, _frame, text) => interp.evaluateExpression(text);

const TRUTHS = new Set(['true', 'false', 'yes', 'no', 'on', 'off']);

function isOperand(value: Value): number {
  if (typeof value === 'number') return 1;
  const numeric = numericOf(value);
  if (numeric instanceof TclDouble)
    return numeric.value === numeric.value && doubleFormat.precision === 0 ? 1 : 0;
  return numeric !== undefined || TRUTHS.has(toText(value)) ? 1 : 0;
}

/** Turns the variables named 0, 1 and so on into the stack items from `base` up. */
function onStack(tree: Expression, base: number): Expression {
  const convert = (branch: Expression): Expression => onStack(branch, base);
  switch (tree.kind) {
    case 'unary':
      return { ...tree, operand: convert(tree.operand) };
    case 'binary':
      return { ...tree, left: convert(tree.left), right: convert(tree.right) };
    case 'choice':
      return { ...tree, test: convert(tree.test), yes: convert(tree.yes), no: convert(tree.no) };
    case 'call':
      return { ...tree, args: tree.args.map(convert) };
    default: {
      const part = tree.kind === 'operand' ? tree.parts[0] : '';
      return typeof part !== 'string' && part.kind === 'variable'
        ? { kind: 'stacked', depth: base + Number(part.name) }
        : tree;
    }
  }
}

/** The texts before, between and after the substitutions in some words. */
function textsBetween(words: readonly Word[]): string[] {
  const texts = [''];
  words.forEach(({ parts }, at) => {
    for (const part of at === 0 ? parts : [' ', ...parts]) {
      if (typeof part === 'string') texts[texts.length - 1] += part;
      else texts.push('');
    }
  });
  return texts;
}

function joiner(texts: readonly string[]): (values: Value[]) => Value {
  return function join(values) {
    let text = texts[0];
    for (let at = 0; at < values.length; at++) text += toText(values[at]) + texts[at + 1];
    return text;
  };
}

/** The value of `$left $operator $right` in the plain case. Otherwise its text, which also has to raise any error. */
function operateOrJoin(left: Value, operator: Value, right: Value): Value {
  const symbol = toText(operator);
  const isPlain = PLAIN_OPERATORS.has(symbol) && isOperand(left) && isOperand(right);
  const result = isPlain ? unlessFailing(() => operate(symbol, left, right)) : undefined;
  return result ?? `${toText(left)} ${symbol} ${toText(right)}`;
}

/** Unlike the command, compiled code does not trim the words. */
function evaluateJoined(compiler: Compiler, args: readonly Word[]): Left {
  args.forEach((word, at) => {
    if (at > 0) compiler.push(' ');
    compiler.word(word);
  });
  if (args.length > 1) compiler.emit(Op.Concat, 2 * args.length - 1);
  compiler.service(evaluateExpression, 1);
  return Left.Result;
}

export function inlineUnbraced(compiler: Compiler, args: readonly Word[]): Left {
  if (compiler.direct || args.length === 0) return Left.Declined;
  const parts = args.flatMap((word) => word.parts);
  const substituted = parts.filter((part) => typeof part !== 'string');
  if (parts.some((part) => typeof part === 'string' && TOO_SUBTLE.test(part)))
    return evaluateJoined(compiler, args);
  const texts = textsBetween(args);
  const template = texts.reduce((text, next, at) => `${text}\${${at - 1}}${next}`);
  if (template === '${0} ${1} ${2}') {
    for (const part of substituted) compiler.part(part);
    compiler.apply(operateOrJoin, 3);
    compiler.service(evaluateExpression, 1);
    return Left.Result;
  }
  const tree = template.length > LONGEST ? undefined : parseExpression(template, 0, template.length);
  if (tree === undefined || tree instanceof ExpressionFault) return evaluateJoined(compiler, args);

  const base = compiler.depth;
  const pick = (position: number): void => compiler.emit(Op.Pick, compiler.depth - 1 - base - position);
  const [otherwise, end] = [new Label(), new Label()];
  for (const part of substituted) compiler.part(part);
  for (const position of substituted.keys()) {
    pick(position);
    compiler.apply(isOperand, 1);
    compiler.jump(Op.JumpUnless, otherwise);
  }
  compileTree(compiler, onStack(tree, base));
  if (substituted.length === 0) return Left.Result;
  compiler.jump(Op.Jump, end);
  compiler.place(otherwise);
  for (const position of substituted.keys()) pick(position);
  // A whole expression in a variable keeps its compiled form.
  if (template !== '${0}')
    compiler.emit(Op.ApplyToArray, compiler.constant(joiner(texts)), substituted.length);
  compiler.service(evaluateExpression, 1);
  compiler.place(end);
  while (compiler.depth > base + 1) compiler.dropSecond();
  return Left.Result;
}
