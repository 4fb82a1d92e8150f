/**
 * What a Tcl value is.
 *
 * To a script every value is a string. Parsing that string on each use would be slow, so a value also
 * remembers what it last meant: a number, a list, a dict, compiled code. The string stays the truth:
 * `0x10` used as a number is still spelled `0x10`, and no script can tell which form is cached.
 *
 * Three kinds of value are so common that they go unwrapped:
 *
 * - a `number` is always a safe integer (never a fraction, never -0), spelled in plain decimal;
 * - a `bigint` is always an integer outside the safe range;
 * - a `string` is itself, with nothing cached.
 *
 * Everything else is a `TclObject`, which makes its string only when somebody asks for it. That goes for doubles,
 * and for the `Wide` that arithmetic may give in place of a small bigint.
 */

import { spellBigInt } from './long-integer.ts';

export type Value = number | string | bigint | TclObject;

/**
 * Each subclass sets these fields itself. A constructor here would be shared by all of them, and V8 makes
 * a store slow once it has seen more than a few classes. The build relies on there being none: see `flat-values.ts`.
 */
export abstract class TclObject {
  /** The string, once it is known. */
  declare text: string | undefined;
  /** One more meaning of the string, such as a list read as a dict. Its user checks the class. */
  declare form: unknown;

  protected abstract render(): string;

  /** Whether the string is `text`. A subclass may be able to tell without making it. */
  spells(text: string): boolean {
    return this.toString() === text;
  }

  /** False if a subclass can tell that the string is no number without making it. */
  mayBeNumber(): boolean {
    return true;
  }

  toString(): string {
    return (this.text ??= this.render());
  }
}

/** The string of any value. */
export function toText(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return spellInteger(value);
  return typeof value === 'object' ? (value.text ?? value.toString()) : spellBigInt(value);
}

let threeDigits: string[] | undefined;

/** V8 caches the string of each number, which keeps a stream of new ones alive long enough to be copied twice. */
function spellInteger(integer: number): string {
  if (integer < 1000 || integer > 0x7fffffff) return `${integer}`;
  threeDigits ??= Array.from({ length: 1000 }, (_, group) => `${group}`.padStart(3, '0'));
  const thousands = (integer / 1000) | 0;
  return spellInteger(thousands) + threeDigits[integer - 1000 * thousands];
}

/** Whether two values have the same string. */
export function sameText(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left === 'string') return typeof right !== 'string' && spells(right, left);
  if (typeof right === 'string') return spells(left, right);
  if (typeof left === 'number' && typeof right === 'number') return false;
  return isEmpty(left) ? isEmpty(right) : spells(left, toText(right));
}

/** Scripts ask this of long lists, which need not be spelled for it. */
export function isEmpty(value: Value): boolean {
  return typeof value === 'object' ? value.spells('') : value === '';
}

function spells(value: Exclude<Value, string>, text: string): boolean {
  if (typeof value === 'object') return value.spells(text);
  if (text === '' || text.charCodeAt(0) > 57) return false;
  // Reading the text makes no string, where spelling the number would.
  return typeof value === 'number' ? integerIfPlain(text) === value : toText(value) === text;
}

/** A value reduced to a primitive such that equal strings give identical keys. */
export type Key = number | string;

/** Integers stay numbers, so `$table($i)` hashes `i` without ever spelling it. */
export function toKey(value: Value): Key {
  if (typeof value === 'number') return value;
  const text = toText(value);
  if (text.length === 0) return text;
  const first = text.charCodeAt(0);
  return first > 57 || first < 45 ? text : integerIfPlain(text);
}

function integerIfPlain(text: string): Key {
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  if (text.length === start || text.length > 17) return text;
  let magnitude = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return text;
    magnitude = magnitude * 10 + digit;
  }
  if (text.charCodeAt(start) === 48 && text.length > 1) return text;
  if (magnitude > Number.MAX_SAFE_INTEGER) return text;
  return start === 1 ? -magnitude : magnitude;
}
