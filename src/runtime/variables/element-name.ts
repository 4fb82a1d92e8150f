/**
 * A name such as `${object}::table($key)`, as its two parts. Object systems reach their arrays like this, and joining
 * the parts only to split and hash them again would cost more than the access.
 */

import { reserveText } from '../meter.ts';
import { TclObject, toKey, toText, type Key, type Value } from '../values/value.ts';
import { splitElement } from './lookup.ts';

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
    const key = toText(this.key);
    reserveText(this.name.length + key.length + 2);
    return `${this.name}(${key})`;
  }
}

export function elementName(array: Value, key: Value): Value {
  const joined = new ElementName(toText(array), toKey(key));
  return joined.name.includes('(') ? joined.toString() : joined;
}

/** What `splitElement` gives for a value's string. */
export function partsOfName(fullName: Value): { name: string; key: Key | undefined } {
  return fullName instanceof ElementName ? fullName : splitElement(toText(fullName));
}
