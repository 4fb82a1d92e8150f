/** The operators of `expr` by symbol, apart from comparisons and those that skip an operand. */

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
import { inList, notInList, textDifferent, textEqual } from './comparison.ts';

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
