/** Working out an expression such as `3 * (4 + 5.5)` or `0x1f` as it stands. Those that scripts build mostly run once. */

import { attempt, Completion } from '../runtime/completion.ts';
import { BINARY, UNARY } from '../runtime/math/operators.ts';
import { reserve } from '../runtime/meter.ts';
import type { Value } from '../runtime/values/value.ts';
import { ExpressionFault, parseExpression, type Expression } from './expression-parser.ts';
import { constantOf, type BinaryExpression } from './operators.ts';

/** What the tree takes for each character of the text. */
const BYTES_PER_CHARACTER = 64;
/** A power could take long, and the logical operators skip an operand. */
const BEYOND_ARITHMETIC = /[^\d .()+\-*/%&|^~]|\*\*|&&|\|\|/;
const HEXADECIMAL = /\b0x[\da-f]+/gi;

function valueOf(tree: Expression): Value {
  if (tree.kind === 'unary') return UNARY[tree.operator as keyof typeof UNARY](valueOf(tree.operand));
  if (tree.kind !== 'binary') return constantOf(tree) ?? '';
  // A sum such as `[join $numbers +]` nests as deep as it is long.
  const chain: BinaryExpression[] = [];
  let first: Expression = tree;
  for (; first.kind === 'binary'; first = first.left) chain.push(first);
  return chain.reduceRight(
    (left: Value, { operator, right }) => BINARY[operator as keyof typeof BINARY](left, valueOf(right)),
    valueOf(first),
  );
}

/** `undefined` for anything else, and for an error, which compiled code reports. */
export function calculate(text: string): Value | undefined {
  if (BEYOND_ARITHMETIC.test(text.includes('x') ? text.replace(HEXADECIMAL, '0') : text)) return undefined;
  reserve(text.length * BYTES_PER_CHARACTER);
  const tree = parseExpression(text, 0, text.length);
  if (tree instanceof ExpressionFault || (tree.kind !== 'binary' && typeof constantOf(tree) !== 'number'))
    return undefined;
  const value = attempt(() => valueOf(tree));
  if (!(value instanceof Completion)) return value;
  if (value.uncatchable !== undefined) throw value;
  return undefined;
}
