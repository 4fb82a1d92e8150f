/**
 * Working out a text such as `3*(4.5-1)` while it is read. Scripts build those with `join` and `append`, and hardly
 * ever the same one twice. Making its tree would take several times as long.
 *
 * Only decimal numbers, brackets and `+ - * / %` are known here. Anything else is left to the expression parser.
 */

import { add, divide, modulo, multiply, negate, subtract } from '../runtime/math/arithmetic.ts';
import { spend } from '../runtime/meter.ts';
import { parseNumber } from '../runtime/values/number.ts';
import type { Value } from '../runtime/values/value.ts';

const DEEPEST = 20;

const enum Char {
  End = -1,
  Space = 32,
  Percent = 37,
  Open = 40,
  Close = 41,
  Star = 42,
  Plus = 43,
  Minus = 45,
  Point = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
}

/** Each method gives `undefined` if it meets something else. */
class Reader {
  /** The place of `next`. */
  private at = -1;
  /** The first character that is still to be read, and no space. */
  private next: Char = Char.End;

  constructor(private readonly text: string) {}

  whole(): Value | undefined {
    this.advance();
    const value = this.sum(0);
    return this.next === Char.End ? value : undefined;
  }

  private sum(depth: number): Value | undefined {
    let value = this.product(depth);
    while (value !== undefined && (this.next === Char.Plus || this.next === Char.Minus)) {
      const operator = this.advance();
      const term = this.product(depth);
      if (term === undefined) return undefined;
      value = operator === Char.Plus ? add(value, term) : subtract(value, term);
    }
    return value;
  }

  private product(depth: number): Value | undefined {
    let value = this.factor(depth);
    while (
      value !== undefined &&
      (this.next === Char.Star || this.next === Char.Slash || this.next === Char.Percent)
    ) {
      const operator = this.advance();
      const factor = this.factor(depth);
      if (factor === undefined) return undefined;
      value = (operator === Char.Star ? multiply : operator === Char.Slash ? divide : modulo)(value, factor);
    }
    return value;
  }

  private factor(depth: number): Value | undefined {
    if (this.next !== Char.Minus && this.next !== Char.Open) return this.number();
    if (depth === DEEPEST) return undefined;
    if (this.advance() === Char.Open) {
      const value = this.sum(depth + 1);
      return this.advance() === Char.Close ? value : undefined;
    }
    const value = this.factor(depth + 1);
    return value === undefined ? undefined : negate(value);
  }

  private number(): Value | undefined {
    const { text, at: start } = this;
    let end = start;
    for (; end < text.length; end++) {
      const code: Char = text.charCodeAt(end);
      if (code !== Char.Point && (code < Char.Zero || code > Char.Nine)) break;
    }
    this.at = end - 1;
    this.advance();
    return parseNumber(text.slice(start, end));
  }

  /** Gives the character that it has passed. */
  private advance(): Char {
    const { text, next } = this;
    do this.next = ++this.at < text.length ? text.charCodeAt(this.at) : Char.End;
    while (this.next === Char.Space);
    return next;
  }
}

/** Throws the error of an operator, even if the rest of the text is no expression. */
export function readArithmetic(text: string): Value | undefined {
  spend(text.length);
  return new Reader(text).whole();
}
