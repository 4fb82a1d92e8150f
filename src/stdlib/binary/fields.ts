/** The field specifiers that `binary format` and `binary scan` share. */

import { tclError, type Completion } from '../../runtime/completion.ts';

/** The counts that are not numbers. */
export const NO_COUNT = -1;
export const ALL = -2;

const INT_MAX = 2 ** 31 - 1;

/**
 * Reads a template one field at a time. That is as fast as finding a parsed one in a cache, and
 * templates such as `@${offset}I` are never seen twice.
 */
export class FieldReader {
  type = '';
  count = NO_COUNT;
  unsigned = false;
  private start = 0;
  private at = 0;

  constructor(private readonly text: string) {}

  /** Moves to the next field, if there is one. */
  next(): boolean {
    const { text } = this;
    let at = (this.start = this.at);
    while (at < text.length && text.charCodeAt(at) === 32) at++;
    if (at >= text.length) return false;
    this.type = text[at++];
    this.unsigned = at < text.length && text[at] === 'u';
    if (this.unsigned) at++;
    let count = NO_COUNT;
    if (at < text.length && text[at] === '*') {
      count = ALL;
      at++;
    } else {
      for (; at < text.length; at++) {
        const digit = text.charCodeAt(at) - 48;
        if (digit < 0 || digit > 9) break;
        count = Math.min(Math.max(count, 0) * 10 + digit, INT_MAX);
      }
    }
    this.count = count;
    this.at = at;
    return true;
  }

  /** The count, where none means one and `*` means `all`. */
  countOr(all: number): number {
    return this.count === ALL ? all : this.count === NO_COUNT ? 1 : this.count;
  }

  /** Whether the field only moves the cursor. */
  moves(): boolean {
    return this.type === 'x' || this.type === 'X' || this.type === '@';
  }

  /** Where `x`, `X` or `@` moves to from `offset`, in data of `length` bytes. It may lie beyond them. */
  seek(offset: number, length: number): number {
    if (this.type === 'x') return offset + this.countOr(length);
    if (this.type === 'X') return Math.max(offset - this.countOr(offset), 0);
    if (this.count === NO_COUNT) throw tclError('missing count for "@" field specifier');
    return this.countOr(length);
  }

  badField(): Completion {
    return tclError(`bad field specifier "${this.text[this.start]}"`);
  }
}

export function notEnoughArguments(): Completion {
  return tclError('not enough arguments for all format specifiers');
}

/** How many characters of a string field make one byte, or 0 if `type` is no such field. */
export function unitsPerByte(type: string): number {
  if (type === 'a' || type === 'A') return 1;
  return type === 'h' || type === 'H' ? 2 : type === 'b' || type === 'B' ? 8 : 0;
}
