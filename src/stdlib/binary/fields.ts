/** The field specifiers that `binary format` and `binary scan` share. */

import { tclError, type Completion } from '../../runtime/completion.ts';
import { reserve } from '../../runtime/meter.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { FIELD_BYTES, TemplateCache } from '../strings/templates.ts';
import { type NumberType, numberTypeOf } from './numbers.ts';

/** The counts that are not numbers. */
export const NO_COUNT = -1;
export const ALL = -2;

const INT_MAX = 2 ** 31 - 1;

export class Field {
  /** What kind of number it holds, or else how many of its characters make a byte. */
  readonly number: NumberType | undefined;
  readonly perByte: number;
  /** Whether it only moves the cursor. */
  readonly moves: boolean;
  /** The message of an error that is raised only on coming to it. */
  readonly fault: string | undefined;

  /** `first` is the first character written, which may be a space. */
  constructor(
    readonly type: string,
    readonly unsigned: boolean,
    public count: number,
    first: string,
  ) {
    this.number = numberTypeOf(type);
    this.moves = type === 'x' || type === 'X' || type === '@';
    this.perByte = this.number !== undefined || this.moves ? 0 : unitsPerByte(type);
    if (this.number === undefined && !this.moves && this.perByte === 0)
      this.fault = `bad field specifier "${first}"`;
    else
      this.fault = type === '@' && count === NO_COUNT ? 'missing count for "@" field specifier' : undefined;
  }

  /** The count, where none means one and `*` means `all`. */
  countOr(all: number): number {
    return this.count === ALL ? all : this.count === NO_COUNT ? 1 : this.count;
  }

  /** The bytes that so many of its items take. */
  sizeOf(count: number): number {
    if (this.number !== undefined) return count * this.number.size;
    return this.perByte === 1 ? count : Math.ceil(count / this.perByte);
  }

  /** How many of its items there are in so many bytes. */
  countIn(bytes: number): number {
    return this.number === undefined ? bytes * this.perByte : (bytes / this.number.size) | 0;
  }

  /** Where `x`, `X` or `@` moves to from `offset`, in data of `length` bytes. It may lie beyond them. */
  seek(offset: number, length: number): number {
    if (this.type === 'x') return offset + this.countOr(length);
    return this.type === 'X' ? Math.max(offset - this.countOr(offset), 0) : this.countOr(length);
  }
}

function parseFields(text: string): Field[] {
  const fields: Field[] = [];
  for (let at = 0; ;) {
    const start = at;
    while (at < text.length && text.charCodeAt(at) === 32) at++;
    if (at >= text.length) return fields;
    reserve(FIELD_BYTES + at - start);
    const type = text[at++];
    const unsigned = at < text.length && text[at] === 'u';
    if (unsigned) at++;
    let count = at < text.length && text[at] === '*' ? ALL : NO_COUNT;
    if (count === ALL) at++;
    for (; count !== ALL && at < text.length; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) break;
      count = count >= INT_MAX / 10 ? INT_MAX : Math.min(Math.max(count, 0) * 10 + digit, INT_MAX);
    }
    const field = new Field(type, unsigned, count, text[start]);
    fields.push(field);
    if (field.fault !== undefined) return fields;
  }
}

const templates = new TemplateCache(parseFields);

/** A template that starts like `@${offset}I` is never seen twice. */
export function fieldsOf(template: Value): readonly Field[] {
  return typeof template === 'string' && template[0] === '@'
    ? parseFields(template)
    : templates.get(template);
}

/**
 * For a template such as `@${offset}I`, in which only a count is substituted: its fields, given that count. They are
 * parsed once, and are good until the next call.
 */
export function fieldsAround(
  before: string,
  after: string,
): ((count: Value) => readonly Field[]) | undefined {
  if (/\d$/.test(before) || /^\d/.test(after)) return undefined;
  const head = parseFields(`${before}0`);
  const counted = head[head.length - 1];
  if (counted.count !== 0) return undefined;
  const fields = head.concat(parseFields(after));
  return (count) => {
    if (typeof count !== 'number' || count < 0 || count >= INT_MAX / 10)
      return fieldsOf(before + toText(count) + after);
    counted.count = count | 0;
    return fields;
  };
}

export function notEnoughArguments(): Completion {
  return tclError('not enough arguments for all format specifiers');
}

/** How many characters of a string field make one byte, or 0 if `type` is no such field. */
export function unitsPerByte(type: string): number {
  if (type === 'a' || type === 'A') return 1;
  return type === 'h' || type === 'H' ? 2 : type === 'b' || type === 'B' ? 8 : 0;
}
