/** The operators of `expr` by symbol, apart from those that skip an operand. */

import type { Value } from '../values/value.ts';
import {
  add,
  divide,
  logicalNot,
  modulo,
  multiply,
  negate,
  power,
  subtract,
  unaryPlus,
} from './arithmetic.ts';
import { bitAnd, bitNot, bitOr, bitXor, shiftLeft, shiftRight } from './bitwise.ts';
import { compare, COMPARISONS, inList, notInList, textDifferent, textEqual } from './comparison.ts';

type Unary = (operand: Value) => Value;
export type Binary = (left: Value, right: Value) => Value;

export const UNARY = { '-': negate, '+': unaryPlus, '~': bitNot, '!': logicalNot } satisfies Record<
  string,
  Unary
>;

export const BINARY = {
  '**': power,
  '*': multiply,
  '/': divide,
  '%': modulo,
  '+': add,
  '-': subtract,
  '<<': shiftLeft,
  '>>': shiftRight,
  '&': bitAnd,
  '^': bitXor,
  '|': bitOr,
  eq: textEqual,
  ne: textDifferent,
  in: inList,
  ni: notInList,
} satisfies Record<string, Binary>;

/** Applies one of those, or a comparison. */
export function operate(symbol: string, left: Value, right: Value): Value {
  const order = COMPARISONS.get(symbol);
  if (order !== undefined) return compare(left, right) & order ? 1 : 0;
  return BINARY[symbol as keyof typeof BINARY](left, right);
}
