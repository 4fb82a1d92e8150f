/**
 * `$a * $b % $m` and `($a * $b + $c) % $m` without bigints.
 *
 * Random generators, hashes and modular powers multiply two 32-bit numbers only to divide the product again. Where a
 * `%` follows, the compiler picks these operators, and a product that is too large is kept as its factors.
 */

import { TclObject, toText, type Value } from '../values/value.ts';
import { add, modulo, multiply } from './arithmetic.ts';
import { reduce, WORD } from './wide.ts';

const HALF = 2 ** 16;
/** With these bounds, no step of `remainder` passes 2^53. */
const LARGEST_ADDEND = 2 ** 48;
const LARGEST_DIVISOR = 2 ** 36;

class Product extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown = undefined;

  constructor(
    readonly left: number,
    readonly right: number,
    readonly addend: number,
  ) {
    super();
  }

  whole(): Value {
    return add(multiply(this.left, this.right), this.addend);
  }

  remainder(divisor: number): number {
    const upper = Math.floor(this.right / HALF);
    const lower = this.right - upper * HALF;
    return reduce(reduce(this.left * upper, divisor) * HALF + this.left * lower + this.addend, divisor);
  }

  protected render(): string {
    return toText(this.whole());
  }
}

function isUpTo(limit: number, value: Value): value is number {
  return typeof value === 'number' && value >= 0 && value <= limit;
}

function whole(value: Value): Value {
  return value instanceof Product ? value.whole() : value;
}

export function multiplyLazily(left: Value, right: Value): Value {
  const isKept = isUpTo(WORD, left) && isUpTo(WORD, right) && left * right > Number.MAX_SAFE_INTEGER;
  return isKept ? new Product(left, right, 0) : multiply(left, right);
}

export function addLazily(left: Value, right: Value): Value {
  if (left instanceof Product && isUpTo(LARGEST_ADDEND, right))
    return new Product(left.left, left.right, right);
  if (right instanceof Product && isUpTo(LARGEST_ADDEND, left))
    return new Product(right.left, right.right, left);
  return add(whole(left), whole(right));
}

export function moduloOfLazy(left: Value, right: Value): Value {
  const isEasy = left instanceof Product && isUpTo(LARGEST_DIVISOR, right) && right > 0;
  return isEasy ? left.remainder(right) : modulo(whole(left), right);
}
