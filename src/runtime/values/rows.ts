/** Lists of rows that arrived as text, such as the lines from `split`. */

import { spend } from '../meter.ts';
import { recentForm } from './holders.ts';
import { toList, type TclList } from './list.ts';
import { recurring } from './recurring.ts';
import { Sequence } from './sequence.ts';
import type { Value } from './value.ts';

/** Fewer are found among the strings parsed lately. */
export const FEW_ROWS = 16;
/** A parsed row takes ten times the memory of its string. */
const MOST_ROWS = 1 << 18;

/**
 * `toList`, ahead of a pass over all the elements. If the last pass ended by parsing a bare string, this one will
 * parse them all again. So each is put in a holder of its own, which no script can tell from the string.
 */
export function toRows(value: Value): TclList {
  const list = toList(value);
  if (list.length > FEW_ROWS && list.length <= MOST_ROWS && endsInParsedRow(list)) holdRows(list);
  return list;
}

/** A text's last newline leaves an empty line. */
function endsInParsedRow({ items }: TclList): boolean {
  const last = items[items.length - (items[items.length - 1] === '' ? 2 : 1)];
  const form = typeof last === 'string' ? recentForm(last) : undefined;
  return form instanceof Sequence && hasWords(last as string);
}

function hasWords(text: string): boolean {
  return text.includes(' ') || text.includes('\t');
}

function holdRows({ items, start }: TclList): void {
  for (let at = start; at < items.length; at++) {
    const item = items[at];
    if (typeof item !== 'string') continue;
    spend(item.length);
    // The list may be a passing copy, whose strings will come again.
    if (hasWords(item)) items[at] = recurring.holderOf(item);
  }
}
