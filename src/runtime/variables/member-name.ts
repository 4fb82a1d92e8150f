/**
 * A name such as `${object}::state`, as its two parts. Object systems reach their variables like this, and joining the
 * parts only to split and hash them again would cost more than the access.
 */

import { isAbsolute } from '../namespace.ts';
import { textLength } from '../values/builder.ts';
import { TclObject, toText, type Value } from '../values/value.ts';

/** Anything longer is more likely a text that is being built up, which must not be read on each turn. */
const LONGEST_PART = 200;

/** The name of a scalar or of a whole array. */
export type Name = string | MemberName;

export class MemberName extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown = undefined;

  /** The parts must pass `isQualifier` and `isTail`. `spell` may know a string that has been hashed already. */
  constructor(
    public qualifier: string,
    readonly tail: string,
    private readonly spell?: (qualifier: string) => string,
  ) {
    super();
  }

  protected render(): string {
    return this.spell?.(this.qualifier) ?? `${this.qualifier}::${this.tail}`;
  }
}

export function isShort(part: Value): boolean {
  return typeof part === 'number' || textLength(part) <= LONGEST_PART;
}

export function toName(value: Value): Name {
  return value instanceof MemberName ? value : toText(value);
}

/** Whether a text means the same namespace from anywhere, and would be split off again as it is. */
export function isQualifier(text: string): boolean {
  return isShort(text) && isAbsolute(text) && text.charCodeAt(text.length - 1) !== 58 && !text.includes('(');
}

export function isTail(text: string): boolean {
  return isShort(text) && !text.includes(':') && !text.includes('(');
}
