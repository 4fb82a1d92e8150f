/** A name such as `${object}::table($key)`, as its two parts. See `member-name.ts` for why. */

import { appendText } from '../values/builder.ts';
import { TclObject, toKey, toText, type Key, type Value } from '../values/value.ts';
import { splitElement } from './lookup.ts';
import { isShort, MemberName, type Name } from './member-name.ts';

class ElementName extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown = undefined;

  constructor(
    readonly name: Name,
    readonly key: Key,
  ) {
    super();
  }

  protected render(): string {
    return `${this.name}(${this.key})`;
  }
}

export function elementName(array: Value, key: Value): Value {
  if (array instanceof MemberName && isShort(key)) return new ElementName(array, toKey(key));
  const isName = isShort(array) && isShort(key) && !toText(array).includes('(');
  return isName ? new ElementName(toText(array), toKey(key)) : appendText(array, `(${toText(key)})`, 0);
}

/** What `splitElement` gives for a value's string. */
export function partsOfName(fullName: Value): { name: Name; key: Key | undefined } {
  if (typeof fullName === 'string') return splitElement(fullName);
  if (fullName instanceof MemberName) return { name: fullName, key: undefined };
  return fullName instanceof ElementName ? fullName : splitElement(toText(fullName));
}
