/** `lsort`: its options, and going from a list to keys and from their order back to a list. */

import type { Definition, Positional } from '../../runtime/commands/command.ts';
import { command, readOptions } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import { holding } from '../../runtime/holdings.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserveList, spendOn } from '../../runtime/meter.ts';
import { runRoutine, type Routine } from '../../runtime/suspension.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toRows } from '../../runtime/values/rows.ts';
import { toInt } from '../../runtime/values/number.ts';
import type { Value } from '../../runtime/values/value.ts';
import { roomFor, wordsAfter } from '../../runtime/values/words.ts';
import { collationFor, type CollationOption, type SortKey } from './collation.ts';
import { sortByCommand } from './command-sort.ts';
import { keyAlong, missingValue, parseKeyPath, resolve, WHOLE_ELEMENT } from './key-path.ts';
import { FEW_KEYS, isSameKey, sortFew, sortKeys } from './key-sort.ts';

const OPTIONS = [
  '-ascii',
  '-command',
  '-decreasing',
  '-dictionary',
  '-increasing',
  '-index',
  '-indices',
  '-integer',
  '-nocase',
  '-real',
  '-stride',
  '-unique',
] as const;

const LEAST_REPEATS = 8;

class Sort {
  mode: CollationOption | '-command' = '-ascii';
  command: Value = '';
  direction = 1;
  path = WHOLE_ELEMENT;
  stride = 1;
  indices = false;
  nocase = false;
  unique = false;

  /** Reads all the arguments but the last. */
  constructor(args: readonly Value[]) {
    const end = args.length - 1;
    for (let at = 0; at < end;) {
      const option = choose(args[at++], OPTIONS);
      switch (option) {
        case '-command':
          if (at === end) throw missingValue(option, 'comparison command');
          this.mode = option;
          this.command = args[at++];
          break;
        case '-index':
          if (at === end) throw missingValue(option, 'list index');
          this.path = parseKeyPath(args[at++]);
          break;
        case '-stride':
          if (at === end) throw missingValue(option, 'stride length');
          this.stride = toInt(args[at++]);
          if (this.stride < 2) throw cannotSort('stride length must be at least 2', 'BADSTRIDE');
          break;
        case '-decreasing':
        case '-increasing':
          this.direction = option === '-increasing' ? 1 : -1;
          break;
        case '-indices':
          this.indices = true;
          break;
        case '-nocase':
          this.nocase = true;
          break;
        case '-unique':
          this.unique = true;
          break;
        default:
          this.mode = option;
      }
    }
  }

  /** One key for each element, or with `-stride` for each group. */
  keysOf<Key extends Value>(elements: readonly Value[], convert: (value: Value) => Key): Key[] {
    const { stride } = this;
    let { path } = this;
    let first = 0;
    if (elements.length % stride !== 0) {
      throw cannotSort('list size must be a multiple of the stride length', 'BADSTRIDE');
    }
    if (stride > 1 && path.length > 0 && elements.length > 0) {
      first = resolve(path[0], stride - 1);
      path = path.slice(1);
      if (first < 0 || first >= stride) {
        const message = 'when used with "-stride", the leading "-index" value must be within the group';
        throw cannotSort(message, 'BADINDEX');
      }
    }
    reserveList(elements.length);
    const keys = roomFor(elements.length / stride) as Key[];
    for (let at = 0; at < keys.length; at++)
      keys[at] = convert(keyAlong(elements[first + at * stride], path));
    return keys;
  }

  /** The result, given the positions of its `count` keys. */
  arrange(elements: readonly Value[], order: ArrayLike<number>, count = order.length): Value {
    const { stride, indices } = this;
    const sorted = roomFor(count * stride);
    for (let rank = 0, filled = 0; rank < count; rank++) {
      const first = order[rank] * stride;
      for (let at = first; at < first + stride; at++) sorted[filled++] = indices ? at : elements[at];
    }
    return listOf(sorted);
  }
}

function cannotSort(message: string, fault: string): Completion {
  return tclError(message, 'TCL', 'OPERATION', 'LSORT', fault);
}

function* sortWithCommand(interp: Interpreter, sort: Sort, elements: readonly Value[]): Routine {
  const comparer = {
    prefix: elementsOf(sort.command).slice(),
    direction: sort.direction,
    unique: sort.unique,
  };
  const keys = sort.keysOf(elements, (key) => key);
  const order = yield* holding(interp.frame, elements, sortByCommand(interp, keys, comparer));
  return sort.arrange(elements, order);
}

function sortByKeys(sort: Sort, list: Value): Value {
  const elements = elementsOf(sort.path.length > 0 ? toRows(list) : list);
  const collation = collationFor(sort.mode as CollationOption, sort.nocase);
  const { stride, path, direction } = sort;
  if (elements.length <= FEW_KEYS && stride === 1 && !sort.indices && !sort.unique)
    return listOf(
      sortFew(wordsAfter(elements, 0), sort.keysOf(elements, collation.keyOf), collation, direction),
    );
  const keys =
    stride === 1 && path.length === 0 && collation.areKeys?.(elements)
      ? elements
      : sort.keysOf(elements, collation.keyOf);
  if (!sort.unique) return sort.arrange(elements, sortKeys(keys, collation, direction), keys.length);
  const kinds = lastOfFewKinds(keys);
  if (kinds === undefined) {
    const order = sortKeys(keys, collation, direction);
    return sort.arrange(elements, order, keepLastOfEachKind(order, keys));
  }
  const positions = [...kinds.values()];
  const order = sortKeys([...kinds.keys()], collation, direction);
  return sort.arrange(
    elements,
    positions.map((_, rank) => positions[order[rank]]),
  );
}

/** The last position of each key, unless too few keys are repeats for that to save time. */
function lastOfFewKinds(keys: readonly SortKey[]): Map<SortKey, number> | undefined {
  const kinds = new Map<SortKey, number>();
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at];
    if (typeof key === 'string') spendOn(key);
    if (kinds.set(key, at).size > keys.length / LEAST_REPEATS) return undefined;
  }
  return kinds;
}

/** Returns how many are left. */
function keepLastOfEachKind(order: Int32Array, keys: readonly SortKey[]): number {
  let kept = 0;
  for (let rank = 0; rank < keys.length; rank++) {
    if (rank === keys.length - 1 || !isSameKey(keys[order[rank]], keys[order[rank + 1]]))
      order[kept++] = order[rank];
  }
  return kept;
}

export const lsort: Definition = {
  ...command('?-option value ...? list', (args, interp) => {
    const sort = new Sort(args);
    const list = args[args.length - 1];
    if (sort.mode !== '-command') return sortByKeys(sort, list);
    return runRoutine(sortWithCommand(interp, sort, elementsOf(list).slice()));
  }),
  plan(literals) {
    const sort = readOptions(literals, 1, (args) => new Sort(args));
    if (sort === undefined || sort.mode === '-command') return undefined;
    const apply: Positional = function lsort(list) {
      return sortByKeys(sort, list);
    };
    return { from: literals.length - 1, to: literals.length, apply };
  },
};
