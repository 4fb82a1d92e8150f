/** `tcl::prefix`: matching abbreviations against a table, as ensembles and options do. */

import { command, pure } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import { spend, spendOn } from '../../runtime/meter.ts';
import { errorCodeOf, resultFromOptions } from '../../runtime/return-options.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

function entriesOf(table: Value): string[] {
  const entries = elementsOf(table);
  spend(entries.length);
  return entries.map(toText);
}

function startingWith(table: Value, prefix: Value): string[] {
  const text = toText(prefix);
  return entriesOf(table).filter((entry) => {
    spendOn(text);
    return entry.startsWith(text);
  });
}

export const all = pure('table string', (table, prefix) => listOf(startingWith(table, prefix)));

export const longest = pure('table string', (table, prefix) => {
  const entries = startingWith(table, prefix);
  return entries.reduce((common, entry) => {
    spendOn(common);
    let length = 0;
    while (length < common.length && common[length] === entry[length]) length++;
    return common.slice(0, length);
  }, entries[0] ?? '');
});

export const match = command(
  '?options? table string',
  (args) => {
    const optionCount = args.length - 2;
    let exact = false;
    let noun = 'option';
    let errorOptions: Value[] | undefined;
    for (let at = 0; at < optionCount; at++) {
      const option = choose(args[at], ['-error', '-exact', '-message']);
      if (option === '-exact') exact = true;
      else if (++at === optionCount)
        return tclError(`missing value for ${option}`, 'TCL', 'OPERATION', 'NOARG');
      else if (option === '-message') noun = toText(args[at]);
      else if ((errorOptions = elementsOf(args[at]).slice()).length % 2 === 1) {
        return tclError('error options must have an even number of elements', 'TCL', 'VALUE', 'DICTIONARY');
      }
    }
    const entries = entriesOf(args[optionCount]);
    const word = args[optionCount + 1];
    const found = attempt(() => choose(word, entries, noun, exact));
    if (!(found instanceof Completion)) return found;
    if (entries.length === 0) found.value = `bad ${noun} "${toText(word)}": no valid options`;
    if (errorOptions === undefined) return found;
    if (errorOptions.length === 0) return '';
    return resultFromOptions(
      ['-errorcode', errorCodeOf(found), ...errorOptions, '-code', 'error'],
      found.value,
    );
  },
  { max: Infinity },
);
