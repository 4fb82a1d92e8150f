/** Working out an expression such as `3 * (4 + 5.5)` as it stands. Those that scripts build mostly run once. */

import { attempt, Completion } from '../runtime/completion.ts';
import { BINARY, UNARY } from '../runtime/math/operators.ts';
import { spend } from '../runtime/meter.ts';
import type { Value } from '../runtime/values/value.ts';
import { ExpressionFault, parseExpression, type Expression } from './expression-parser.ts';
import { constantOf } from './operators.ts';

/** A power could take long. */
const PLAIN_ARITHMETIC = /^(?:[\d .()+\-/%]|\*(?!\*))*$/;

function valueOf(tree: Expression): Value {
  if (tree.kind === 'unary') return UNARY[tree.operator as keyof typeof UNARY](valueOf(tree.operand));
  if (tree.kind !== 'binary') return constantOf(tree) ?? '';
  return BINARY[tree.operator as keyof typeof BINARY](valueOf(tree.left), valueOf(tree.right));
}

/** `undefined` for anything else, and for an error, which compiled code reports. */
export function calculate(text: string): Value | undefined {
  if (!PLAIN_ARITHMETIC.test(text)) return undefined;
  spend(text.length);
  const tree = parseExpression(text, 0, text.length);
  if (tree instanceof ExpressionFault || tree.kind !== 'binary') return undefined;
  const value = attempt(() => valueOf(tree));
  if (!(value instanceof Completion)) return value;
  if (value.uncatchable !== undefined) throw value;
  return undefined;
}
