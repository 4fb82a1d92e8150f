/** Reading a word as the name of a variable or of an array's element. */

import { literalOf, type Part, type Word } from './parser.ts';

/** A variable that a word names, if enough of the name is known now. */
export interface Place {
  readonly name: string;
  readonly index: readonly Part[] | undefined;
}

/** The two sides of a word such as `table($key)` or `${object}::table(key)`. */
export function elementParts(parts: readonly Part[]): { array: Part[]; key: Part[] } | undefined {
  const last = parts[parts.length - 1];
  if (typeof last !== 'string' || !last.endsWith(')')) return undefined;
  const at = parts.findIndex((part) => typeof part === 'string' && part.includes('('));
  if (at < 0) return undefined;
  const cut = [...parts.slice(0, -1), last.slice(0, -1)];
  const middle = cut[at] as string;
  const open = middle.indexOf('(');
  return {
    array: [...cut.slice(0, at), middle.slice(0, open)].filter((part) => part !== ''),
    key: [middle.slice(open + 1), ...cut.slice(at + 1)].filter((part) => part !== ''),
  };
}

/** Understands `name`, `name(key)` and `name($key)`. */
export function placeOf({ parts }: Pick<Word, 'parts'>): Place | undefined {
  const element = elementParts(parts);
  const name = literalOf(element?.array ?? parts);
  return name === undefined ? undefined : { name, index: element?.key };
}

export function placesOf(words: readonly Word[]): Place[] | undefined {
  const places = words.map(placeOf);
  return places.every((place) => place !== undefined) ? places : undefined;
}

/** The two parts of a key such as `$row,$column` or `0,$column`. */
export function coordinatesOf(parts: readonly Part[]): Part[] | undefined {
  const [first, second] = parts;
  if (parts.length === 3) return second === ',' ? [first, parts[2]] : undefined;
  if (parts.length !== 2) return undefined;
  if (typeof first === 'string' && /^\d+,$/.test(first)) return [first.slice(0, -1), second];
  return typeof second === 'string' && /^,\d+$/.test(second) ? [first, second.slice(1)] : undefined;
}
