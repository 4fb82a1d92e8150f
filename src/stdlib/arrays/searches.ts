/** Walking through an array one key at a time: `array startsearch` and its companions. */

import { command } from '../../runtime/commands/define.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { toText, type Key, type Value } from '../../runtime/values/value.ts';
import type { VariableTable } from '../../runtime/variables/table.ts';
import { orderedKeys, requireElements } from './locate.ts';

class Search {
  /** The keys still to come, the next one last. */
  private readonly keys: Key[];

  constructor(
    readonly elements: VariableTable,
    readonly id: number,
  ) {
    this.keys = orderedKeys(elements).reverse();
  }

  hasMore(): boolean {
    const { keys } = this;
    while (keys.length > 0 && !this.elements.get(keys[keys.length - 1])?.isSet) keys.pop();
    return keys.length > 0;
  }

  next(): Value {
    return this.hasMore() ? (this.keys.pop() as Key) : '';
  }
}

/** Oldest first. The table forgets them when an element comes or goes. */
function searchesOf(elements: VariableTable): Search[] {
  return (elements.searches ??= []) as Search[];
}

function findSearch(interp: Interpreter, [name, handle]: Value[]): Search {
  const elements = requireElements(interp, name);
  const text = toText(handle);
  const fault = (message: string): Completion => tclError(message, 'TCL', 'LOOKUP', 'ARRAYSEARCH', text);
  const parts = /^s-(\d+)-(.*)$/s.exec(text);
  if (parts === null) throw fault(`illegal search identifier "${text}"`);
  if (parts[2] !== toText(name))
    throw fault(`search identifier "${text}" isn't for variable "${toText(name)}"`);
  const search = searchesOf(elements).find(({ id }) => id === Number(parts[1]));
  if (search === undefined) throw fault(`couldn't find search "${text}"`);
  return search;
}

export const startsearch = command('arrayName', ([name], interp) => {
  const elements = requireElements(interp, name);
  const searches = searchesOf(elements);
  const id = (searches.at(-1)?.id ?? 0) + 1;
  searches.push(new Search(elements, id));
  return `s-${id}-${toText(name)}`;
});

export const anymore = command('arrayName searchId', (args, interp) =>
  findSearch(interp, args).hasMore() ? 1 : 0,
);

export const nextelement = command('arrayName searchId', (args, interp) => findSearch(interp, args).next());

export const donesearch = command('arrayName searchId', (args, interp) => {
  const search = findSearch(interp, args);
  const searches = searchesOf(search.elements);
  searches.splice(searches.indexOf(search), 1);
  return '';
});
