/**
 * JavaScript for the operators of `expr`.
 *
 * The easy case is written inline and the rest goes to the runtime's function. Where the VM has seen a
 * double, a guard unboxes it, and what is computed from it stays unboxed. Where guards are cheap and the VM
 * has seen only small integers, the easy case is all that is written, which V8 compiles much sooner.
 */

import {
  add,
  divide,
  modulo,
  multiply,
  negate,
  normalize,
  power,
  subtract,
} from '../../runtime/math/arithmetic.ts';
import * as bits from '../../runtime/math/bitwise.ts';
import { Order } from '../../runtime/math/comparison.ts';
import { MATH_FUNCTIONS, UNBOXED } from '../../runtime/math/functions.ts';
import { addLazily, moduloOfLazy, multiplyLazily } from '../../runtime/math/modular.ts';
import { Seen } from '../executable.ts';
import { Shortcuts } from './shortcuts.ts';
import { boxed, isBoxedDouble, Type, type Operand, type Writer } from './writer.ts';

const MAX = Number.MAX_SAFE_INTEGER;
const ALL_BITS = 0xffffffff;

/** The easy case of an operator on two safe integers: when it applies, and its result. */
type Shortcut = (a: string, b: string, knownB: number | undefined) => [conditions: string[], result: string];

/** V8 drops this test for a sum that it has worked out in 32 bits, unless that could be -0. It keeps any comparison. */
const inRange = (js: string): ReturnType<Shortcut> => [[`isSafeInteger(t = ${js})`], 't'];
const isWord = (js: string): string => `${js} >>> 0 === ${js}`;
const low = (js: string): string => `(${js} | 0)`;
const isShiftCount = (b: string, known: number | undefined): string[] =>
  known === ((known ?? 0) & 31) ? [] : [`(${b} & 31) === ${b}`];

const SHORTCUTS = new Map<unknown, Shortcut>([
  [add, (a, b, known) => sum(`${a} + ${b}`, known)],
  [subtract, (a, b, known) => sum(`${a} - ${b}`, known)],
  [multiply, (a, b) => inRange(`${a} * ${b} + 0`)],
  [divide, (a, b, known = 0) => [known > 0 ? [] : [`${b} > 0`], `Math.floor(${a} / ${b})`]],
  [modulo, remainder],
  [
    bits.bitAnd,
    (a, b, mask) =>
      mask !== undefined && mask >>> 0 === mask
        ? [[], mask < 2 ** 31 ? `${a} & ${b}` : `${mask === ALL_BITS ? a : `(${a} & ${mask | 0})`} >>> 0`]
        : [[isWord(a)], `(${a} & ${b}) >>> 0`],
  ],
  [bits.bitOr, (a, b) => [[isWord(a), isWord(b)], `(${a} | ${b}) >>> 0`]],
  [bits.bitXor, (a, b) => [[isWord(a), isWord(b)], `(${a} ^ ${b}) >>> 0`]],
  [bits.shiftRight, (a, b, known) => [[isWord(a), ...isShiftCount(b, known)], `${a} >>> ${b}`]],
  [
    bits.shiftLeft,
    (a, b, known) => [[...isShiftCount(b, known), ...inRange(`${a} * (1 << ${b} >>> 0) + 0`)[0]], 't'],
  ],
  [bits.addLow, (a, b) => [[], `(${low(a)} + ${low(b)}) | 0`]],
  [bits.shiftRightLow, (a, b) => [[], `${a} >> ${b}`]],
  [bits.multiplyLow, (a, b) => [[], `Math.imul(${a}, ${b})`]],
  [bits.shiftLeftLow, (a, b, known) => [isShiftCount(b, known), `${a} << ${b}`]],
  [
    bits.bitAndLow,
    (a, b, mask) => [[], mask === ALL_BITS ? a : `${a} & ${mask === undefined ? b : mask | 0}`],
  ],
  [bits.bitOrLow, (a, b) => [[], `${a} | ${b}`]],
  [bits.bitXorLow, (a, b) => [[], `${a} ^ ${b}`]],
]);

const UNARY_SHORTCUTS = new Map<unknown, (a: string) => ReturnType<Shortcut>>([
  [bits.bitNot, (a) => [[`${a} < ${MAX}`], `-1 - ${a}`]],
  [bits.bitNotLow, (a) => [[], `~${a}`]],
  [MATH_FUNCTIONS.int, (a) => [[], a]],
  [MATH_FUNCTIONS.wide, (a) => [[], a]],
]);

/** With a known `step`, V8 can tell by itself that the result is not -0. */
export function sum(js: string, step: number | undefined): ReturnType<Shortcut> {
  return inRange(step === undefined ? `${js} + 0` : js);
}

function remainder(a: string, b: string, divisor: number | undefined): ReturnType<Shortcut> {
  if (divisor !== undefined && divisor > 0 && 2 ** 32 % divisor === 0)
    return [[], `(${a} & ${divisor - 1}) >>> 0`];
  // Beyond 32 bits `%` is a slow library call, and dividing is exact.
  const wide = `${a} - Math.floor(${a} / ${b}) * ${b}`;
  if (divisor !== undefined && divisor > 0 && divisor <= 0x7fffffff)
    return [[`${a} >= 0`], `(${a} <= 0x7fffffff ? (${a} | 0) % ${b} : (${wide}) | 0)`];
  return [[`${a} >= 0`, `${b} > 0`], `(${a} <= 0x7fffffff ? ${a} % ${b} : ${wide})`];
}

/** On small integers these do just what the plain operators do. */
const PLAIN = new Map<unknown, unknown>([
  [addLazily, add],
  [multiplyLazily, multiply],
  [moduloOfLazy, modulo],
]);

const MAY_OVERFLOW: readonly unknown[] = [add, subtract, multiply, power];

const square: Shortcut = (a) => inRange(`${a} * ${a} + 0`);

const ON_DOUBLES = new Map<unknown, string>([
  [add, '+'],
  [subtract, '-'],
  [multiply, '*'],
  [divide, '/'],
]);

function areIntegers(...operands: Operand[]): string[] {
  return operands.filter(({ type }) => type !== Type.Integer).map(({ js }) => `typeof ${js} === 'number'`);
}

function either(conditions: readonly string[], easy: string, otherwise: string): string {
  return conditions.length === 0 ? easy : `(${conditions.join(' && ')} ? ${easy} : ${otherwise})`;
}

/** Whether to write the integer case alone, behind a guard. */
function guessesIntegers(writer: Writer): boolean {
  return writer.replays && writer.seen === 0;
}

export function writeOperator(writer: Writer, operator: unknown): void {
  writer.parseOperands(2);
  const symbol = ON_DOUBLES.get(operator);
  const hasDouble = writer.peek().type === Type.Double || writer.peek(1).type === Type.Double;
  const isOnDoubles = hasDouble || guessesDouble(writer, writer.peek(1), writer.peek());
  const isSquare = operator === power && writer.peek().known === 2;
  if (isSquare && isOnDoubles) {
    writer.pop();
    const base = unboxed(writer, writer.popUnchecked(), '**', Seen.LeftDouble, false);
    return writer.computeDouble(`${base} * ${base}`);
  }
  if (symbol !== undefined && isOnDoubles) {
    // Converting one operand may throw, and the other may be a NaN from before.
    if (writer.seen & Seen.Other) writer.checkAll();
    const right = writer.popUnchecked();
    const left = writer.popUnchecked();
    const a = unboxed(writer, left, symbol, Seen.LeftDouble, hasDouble);
    return writer.computeDouble(
      `${a} ${symbol} ${unboxed(writer, right, symbol, Seen.RightDouble, hasDouble)}`,
    );
  }
  if (symbol !== undefined && guessesMixture(writer)) return writeMixture(writer, symbol);
  const plain = PLAIN.get(operator) ?? operator;
  const shortcut = hasDouble ? undefined : isSquare ? square : SHORTCUTS.get(plain);
  if (shortcut !== undefined && guessesIntegers(writer)) writer.guardIntegers(writer.peek(1), writer.peek());
  const right = writer.pop();
  const left = writer.pop();
  const general = `${writer.constant(operator)}(${boxed(left)}, ${boxed(right)})`;
  if (shortcut === undefined) return writer.compute(writer.located(general));
  const [conditions, result] = shortcut(left.js, right.js, right.known);
  if (guessesIntegers(writer)) {
    if (conditions.length > 0 && !MAY_OVERFLOW.includes(plain)) {
      // The VM reports nothing of negative or wide operands, so they must not fail a guard.
      writer.line(`if (${conditions.join(' && ')}) u = ${result};`);
      writer.line(`else if (typeof (u = ${writer.located(general)}) !== 'number') ${writer.bail()}`);
      return writer.compute('u', Type.Integer);
    }
    if (conditions.length > 0) writer.line(`if (!(${conditions.join(' && ')})) ${writer.bail()}`);
    return writer.compute(result, Type.Integer);
  }
  const isBounded =
    right.known !== undefined && right.known >= 0 && (plain === bits.bitAnd || plain === modulo);
  const checks = [...areIntegers(left, right), ...conditions];
  const type = isBounded || checks.length === 0 ? Type.Integer : Type.Any;
  writer.compute(either(checks, result, writer.located(general)), type);
}

function guessesDouble(writer: Writer, left: Operand, right: Operand): boolean {
  return (
    (left.type === Type.Any && (writer.seen & Seen.LeftDouble) !== 0) ||
    (right.type === Type.Any && (writer.seen & Seen.RightDouble) !== 0)
  );
}

/** Whether the result has been a double, though neither operand can be relied on to be one. */
function guessesMixture({ code, pc }: Writer): boolean {
  return (
    code.hasSeen(pc, Seen.LeftDouble | Seen.RightDouble | Seen.TextDouble) &&
    !code.hasSeen(pc, Seen.SecondSurprise)
  );
}

function writeMixture(writer: Writer, symbol: string): void {
  const [right, left] = [writer.pop(), writer.pop()];
  const numeric = ({ js }: Operand): string =>
    `typeof ${js} === 'number' || ${isBoxedDouble(js)} ? ${js} : ${writer.located(`numericOf(${js})`)}`;
  writer.line(`t = ${numeric(left)}; u = ${numeric(right)};`);
  const [isLeft, isRight] = [isBoxedDouble('t'), isBoxedDouble('u')];
  writer.line(
    `if (!(${isLeft} ? typeof u === 'number' || ${isRight} : typeof t === 'number' && ${isRight})) ${writer.bail()}`,
  );
  writer.computeDouble(
    `(typeof t === 'number' ? t : t.value) ${symbol} (typeof u === 'number' ? u : u.value)`,
  );
}

/** An operand of double arithmetic as a JavaScript number. Unless `isSure`, a guard must show that a double takes part. */
function unboxed(writer: Writer, operand: Operand, symbol: string, side: Seen, isSure: boolean): string {
  const { js, type } = operand;
  if (type !== Type.Any) return js;
  if (writer.seen & side && (writer.replays || !isSure)) {
    writer.line(`if (!(${isBoxedDouble(js)})) ${writer.bail()}`);
    return `${js}.value`;
  }
  if (writer.replays && (writer.seen & Seen.Other) === 0) {
    writer.guardIntegers(operand);
    return js;
  }
  const converted = writer.located(`doubleOperand(${js}, ${writer.constant(symbol)})`);
  return `(typeof ${js} === 'number' ? ${js} : ${isBoxedDouble(js)} ? ${js}.value : ${converted})`;
}

const RELATIONS = new Map([
  [Order.Less, '<'],
  [Order.Less | Order.Equal, '<='],
  [Order.Equal, '==='],
  [Order.Greater | Order.Equal, '>='],
  [Order.Greater, '>'],
]);

/** Takes two operands, and gives the condition that they stand in one of the `orders`. */
export function comparison(writer: Writer, orders: number): string {
  writer.parseOperands(2);
  if (guessesIntegers(writer)) writer.guardIntegers(writer.peek(1), writer.peek());
  const right = writer.pop();
  const left = writer.pop();
  const relate = (a: string, b: string): string =>
    orders & Order.Unordered
      ? `!(${a} ${RELATIONS.get(orders ^ 15)} ${b})`
      : `${a} ${RELATIONS.get(orders)} ${b}`;
  if (guessesIntegers(writer)) return relate(left.js, right.js);
  const unknown = [left, right].filter(({ type }) => type === Type.Any);
  let general = writer.located(`(compare(${boxed(left)}, ${boxed(right)}) & ${orders}) !== 0`);
  if (
    writer.seen & (Seen.LeftDouble | Seen.RightDouble) ||
    left.type === Type.Double ||
    right.type === Type.Double
  ) {
    const [a, b] = [left, right].map(({ js, type }) => (type === Type.Any ? `${js}.value` : js));
    general = either(
      unknown.map(({ js }) => isBoxedDouble(js)),
      relate(a, b),
      general,
    );
  }
  return either(areIntegers(...unknown), relate(left.js, right.js), general);
}

/** Takes an operand, and gives the condition that it is true. */
export function truth(writer: Writer): string {
  const { js, type } = writer.pop();
  return type === Type.Any
    ? `(typeof ${js} === 'number' ? ${js} !== 0 : ${writer.located(`toBoolean(${js})`)})`
    : `${js} !== 0`;
}

/** Calls a function of values, or does its work inline when the operands' types allow. */
export function writeApply(writer: Writer, action: unknown, count: number): void {
  const operands = writer.popOperands(count);
  const first = operands[0];
  const call = `${writer.constant(action)}(${operands.map(boxed).join(', ')})`;
  const easy = Shortcuts.for(writer.code.engine.builtins).ofValues.get(action);
  if (easy !== undefined && operands.every(({ type }) => type !== Type.Double))
    return writer.compute(writer.located(easy.write(operands.map(parenthesised), call)), easy.type);
  const general = writer.located(call);
  const core = UNBOXED.get(action);
  if (core !== undefined) {
    const unknown = operands.filter(({ type }) => type === Type.Any);
    const direct = `${writer.constant(core)}(${operands.map(({ js }) => js).join(', ')})`;
    return writer.computeDouble(either(areIntegers(...unknown), direct, `${general}.value`));
  }
  if (action === normalize) {
    return first.type === Type.Any
      ? writer.compute(either(areIntegers(first), first.js, general))
      : writer.push({ ...first, box: undefined });
  }
  const shortcut = first?.type === Type.Double ? undefined : UNARY_SHORTCUTS.get(action);
  if (shortcut !== undefined) {
    const [conditions, result] = shortcut(first.js);
    const checks = [...areIntegers(first), ...conditions];
    return writer.compute(either(checks, result, general), checks.length === 0 ? Type.Integer : Type.Any);
  }
  if (first?.type === Type.Double && action === negate) return writer.compute(`-${first.js}`, Type.Double);
  if (first?.type === Type.Double && action === MATH_FUNCTIONS.abs)
    return writer.compute(`Math.abs(${first.js})`, Type.Double);
  writer.compute(general);
}

/** A numeral cannot be asked for a property as it stands. */
function parenthesised(operand: Operand): Operand {
  return operand.known === undefined ? operand : { ...operand, js: `(${operand.js})` };
}
