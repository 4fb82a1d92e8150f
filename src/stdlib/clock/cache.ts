/** A bounded cache for what is worked out from a script's strings. */

import { unshared } from '../../runtime/values/text.ts';

const CAPACITY = 256;
const LONGEST_KEY = 1024;

export function cached<Item>(cache: Map<string, Item>, key: string, make: (key: string) => Item): Item {
  if (key.length > LONGEST_KEY) return make(key);
  let item = cache.get(key);
  if (item === undefined) {
    const copy = unshared(key);
    item = make(copy);
    if (cache.size >= CAPACITY) cache.clear();
    cache.set(copy, item);
  }
  return item;
}
