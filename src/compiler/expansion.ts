/** What a command with `{*}` in it does at run time. Its words travel on the stack as one array. */

import { roomFor, wordsAfter } from '../runtime/values/words.ts';
import { reserveList } from '../runtime/meter.ts';
import { toList, type TclList } from '../runtime/values/list.ts';
import type { Value } from '../runtime/values/value.ts';
import type { Service } from './bytecode.ts';

export function expandWords(values: readonly Value[], expands: readonly boolean[]): Value[] {
  let count = 0;
  for (let at = 0; at < values.length; at++) count += expands[at] ? toList(values[at]).length : 1;
  reserveList(count);
  const words = roomFor(count);
  for (let at = 0, filled = 0; at < values.length; at++) {
    if (!expands[at]) {
      words[filled++] = values[at];
      continue;
    }
    const { items, start } = (values[at] as TclList).refresh();
    for (let index = start; index < items.length; index++) words[filled++] = items[index];
  }
  return words;
}

export const invokeWords: Service = (interp, _frame, expanded) => {
  const words = expanded as unknown as Value[];
  return words.length === 0 ? '' : interp.invoke(words[0], wordsAfter(words, 1));
};

export const invokeWithWords: Service = (interp, _frame, name, args) =>
  interp.invoke(name, args as unknown as Value[]);
