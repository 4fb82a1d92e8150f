/** Walking through an array one key at a time: `array startsearch` and its companions. */

import { command } from '../../runtime/commands/define.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { toText, type Key, type Value } from '../../runtime/values/value.ts';
import type { VariableTable } from '../../runtime/variables/table.ts';
import { currentOrder, requireElements } from './locate.ts';

class Search {
  private readonly keys: readonly Key[];
  private at = 0;

  constructor(
    readonly elements: VariableTable,
    readonly id: number,
    /** The name that the array was given by, and the handle that was made of that. */
    readonly name: string,
    readonly handle = `s-${id}-${name}`,
  ) {
    this.keys = currentOrder(elements);
  }

  hasMore(): boolean {
    const { keys } = this;
    while (this.at < keys.length && !this.elements.get(keys[this.at])?.isSet) this.at++;
    return this.at < keys.length;
  }

  next(): Value {
    return this.hasMore() ? this.keys[this.at++] : '';
  }
}

/** Oldest first. The table forgets them when an element comes or goes. */
function searchesOf(elements: VariableTable): Search[] {
  return (elements.searches ??= []) as Search[];
}

function findSearch(interp: Interpreter, [name, handle]: Value[]): Search {
  const elements = requireElements(interp, name);
  const text = toText(handle);
  const newest = searchesOf(elements).at(-1);
  if (newest?.handle === text && newest.name === name) return newest;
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
  const search = new Search(elements, (searches.at(-1)?.id ?? 0) + 1, toText(name));
  searches.push(search);
  return search.handle;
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
