/** A bounded cache for what is worked out from a script's strings. */

const CAPACITY = 256;
const LONGEST_KEY = 1024;

export function cached<Item>(cache: Map<string, Item>, key: string, make: () => Item): Item {
  if (key.length > LONGEST_KEY) return make();
  let item = cache.get(key);
  if (item === undefined) {
    item = make();
    if (cache.size >= CAPACITY) cache.clear();
    cache.set(key, item);
  }
  return item;
}
