/** Indices into lists and strings: `3`, `end`, `end-1`, `2+1`. */

import { tclError } from '../completion.ts';
import { spendOn } from '../meter.ts';
import { appendText } from './builder.ts';
import { integerOf, looksLikeBadOctal } from './number.ts';
import { TclObject, toKey, toText, type Value } from './value.ts';

/** A parsed index, which is also the cached form of literals such as `end-1`. */
export class Position {
  constructor(
    readonly offset: number,
    readonly fromEnd: boolean,
  ) {}
}

/** A word such as `$i+1` or `$i-$n`, which is nearly always an index, and so is spelled only on demand. */
class IndexSum extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown;

  constructor(
    private readonly base: number,
    private readonly sign: Sign,
    private readonly offset: number,
  ) {
    super();
    this.form = new Position(sign === '+' ? base + offset : base - offset, false);
  }

  protected render(): string {
    return `${this.base}${this.sign}${this.offset}`;
  }
}

type Sign = '+' | '-';

/** The integer that a value spells plainly, if no sum of two such can overflow. */
function smallTerm(value: Value): number | undefined {
  const key = typeof value === 'string' && value.length < 9 ? toKey(value) : value;
  return typeof key === 'number' && (key << 3) >> 3 === key ? key : undefined;
}

function joinTerms(left: Value, sign: Sign, right: Value): Value {
  const base = smallTerm(left);
  const offset = base === undefined ? undefined : smallTerm(right);
  return base === undefined || offset === undefined
    ? appendText(left, sign + toText(right), 0)
    : new IndexSum(base, sign, offset);
}

/** The word `$left+$right`. */
export function indexSum(left: Value, right: Value): Value {
  return joinTerms(left, '+', right);
}

export function indexDifference(left: Value, right: Value): Value {
  return joinTerms(left, '-', right);
}

const END = new Position(0, true);

/** The index that a value names when `end` means `last`. It may lie outside the list or string. */
export function toIndex(value: Value, last: number): number {
  if (typeof value === 'number' && (value | 0) === value) return value;
  const position = positionOf(value);
  if (position !== undefined) return position.fromEnd ? last + position.offset : position.offset;
  const text = toText(value);
  const hint = looksLikeBadOctal(text.replace(/^end-/, '')) ? ' (looks like invalid octal number)' : '';
  const message = `bad index "${text}": must be integer?[+-]integer? or end?[+-]integer?${hint}`;
  throw tclError(message, 'TCL', 'VALUE', 'INDEX');
}

/** The index that a value spells, if any. */
export function positionOf(value: Value): Position | undefined {
  if (value === 'end') return END;
  if (typeof value !== 'object') return parsePosition(toText(value));
  if (typeof value.form === 'number' && (value.form | 0) === value.form)
    return new Position(value.form, false);
  if (value.form instanceof Position) return value.form;
  const position = parsePosition(value.toString());
  if (position !== undefined) value.form = position;
  return position;
}

function parsePosition(text: string): Position | undefined {
  spendOn(text);
  if (text.startsWith('e')) {
    if ('end'.startsWith(text)) return END;
    const offset = text.startsWith('end') ? signedTerm(text, 3) : undefined;
    return offset === undefined ? undefined : new Position(offset, true);
  }
  const sum = plainSum(text);
  if (sum !== undefined) return new Position(sum, false);
  const whole = term(text);
  if (whole !== undefined) return new Position(whole, false);
  const first = /^[ \t-\r]*[+-]?\w+/.exec(text)?.[0] ?? '';
  const left = term(first);
  const right = signedTerm(text, first.length);
  return left === undefined || right === undefined ? undefined : new Position((left + right) | 0, false);
}

/** What `$i`, `$i+$n` and `$i-$n` usually spell: one or two decimals of at most nine digits. */
function plainSum(text: string): number | undefined {
  let first = 0;
  let sign = 1;
  let number = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57 && at - start < 9 && (at === start || number > 0))
      number = number * 10 + code - 48;
    else if ((code === 43 || code === 45) && start === 0 && at > 0) {
      first = number;
      sign = code === 43 ? 1 : -1;
      number = 0;
      start = at + 1;
    } else return undefined;
  }
  return start < text.length ? first + sign * number : undefined;
}

function signedTerm(text: string, at: number): number | undefined {
  const sign = text[at];
  if ((sign !== '+' && sign !== '-') || text.charCodeAt(at + 1) <= 32) return undefined;
  const magnitude = term(text.slice(at + 1));
  return magnitude === undefined || sign === '+' ? magnitude : 0 - magnitude;
}

function term(text: string): number | undefined {
  const integer = integerOf(text);
  return typeof integer === 'number' && Math.abs(integer) <= 0xffffffff ? integer | 0 : undefined;
}
