/** The `-index` option of `lsort` and `lsearch`, which picks a key out of each element. */

import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import { spend } from '../../runtime/meter.ts';
import { elementsOf, toList } from '../../runtime/values/list.ts';
import { positionOf, toIndex, Position } from '../../runtime/values/position.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

export type KeyPath = readonly Position[];

export const WHOLE_ELEMENT: KeyPath = [];

export function parseKeyPath(indices: Value): KeyPath {
  if (typeof indices === 'number' && (indices & 0xffff) === indices) return [new Position(indices, false)];
  return elementsOf(indices).map((index, item) => {
    const position = attempt(() => parseStep(index));
    if (position instanceof Completion) throw position.addTrace(`(-index option item number ${item})`);
    return position;
  });
}

function parseStep(index: Value): Position {
  const offset = toIndex(index, 0);
  const position = positionOf(index) as Position;
  if (position.fromEnd ? offset <= 0 : offset >= 0) return position;
  const message = `index "${toText(index)}" cannot select an element from any list`;
  throw tclError(message, 'TCL', 'VALUE', 'INDEXOUTOFRANGE');
}

export function resolve({ offset, fromEnd }: Position, last: number): number {
  return fromEnd ? last + offset : offset;
}

export function keyAlong(element: Value, path: KeyPath): Value {
  if (path.length > 1) spend(path.length);
  for (let depth = 0; depth < path.length; depth++) {
    const list = toList(element);
    const at = resolve(path[depth], list.length - 1);
    if (at < 0 || at >= list.length) {
      const message = `element ${at} missing from sublist "${toText(element)}"`;
      throw tclError(message, 'TCL', 'OPERATION', 'LSORT', 'INDEXFAILED');
    }
    element = list.at(at);
  }
  return element;
}

/** The error for an option that is the last word before the operands, yet needs a value. */
export function missingValue(option: string, what: string): Completion {
  return tclError(`"${option}" option must be followed by ${what}`, 'TCL', 'ARGUMENT', 'MISSING');
}
