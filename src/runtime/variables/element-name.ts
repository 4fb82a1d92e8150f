/**
 * A name such as `${object}::table($key)`, as its two parts. Object systems reach their arrays like this, and joining
 * the parts only to split and hash them again would cost more than the access.
 */

import { appendText, textLength } from '../values/builder.ts';
import { TclObject, toKey, toText, type Key, type Value } from '../values/value.ts';
import { splitElement } from './lookup.ts';

/** Anything longer is more likely a text that is being built up, which must not be read on each turn. */
const LONGEST = 200;

class ElementName extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown = undefined;

  constructor(
    readonly name: string,
    readonly key: Key,
  ) {
    super();
  }

  protected render(): string {
    return `${this.name}(${this.key})`;
  }
}

function isShort(part: Value): boolean {
  return typeof part === 'number' || textLength(part) <= LONGEST;
}

export function elementName(array: Value, key: Value): Value {
  const isName = isShort(array) && isShort(key) && !toText(array).includes('(');
  return isName ? new ElementName(toText(array), toKey(key)) : appendText(array, `(${toText(key)})`, 0);
}

/** What `splitElement` gives for a value's string. */
export function partsOfName(fullName: Value): { name: string; key: Key | undefined } {
  return fullName instanceof ElementName ? fullName : splitElement(toText(fullName));
}
