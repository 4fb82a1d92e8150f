/** The subcommands of `array` that read or change many elements at once. */

import type { Definition, Operation } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import { compileGlob, hasWildcards } from '../../runtime/glob.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserveList, spend } from '../../runtime/meter.ts';
import { listOf, toList } from '../../runtime/values/list.ts';
import { toKey, toText, type Key, type Value } from '../../runtime/values/value.ts';
import { roomFor } from '../../runtime/values/words.ts';
import {
  addElement,
  cannot,
  findQuietly,
  obtainArray,
  unset,
  unsetPlainly,
  write,
} from '../../runtime/variables/access.ts';
import { growthsOf, hashStatistics } from '../../runtime/variables/hash-order.ts';
import { elementStart, obtainVariable, splitElement } from '../../runtime/variables/lookup.ts';
import type { VariableTable } from '../../runtime/variables/table.ts';
import { Flag, type Variable } from '../../runtime/variables/variable.ts';
import { compileRegex } from '../regex/cache.ts';
import { findArray, isDense, orderedKeys, requireElements } from './locate.ts';

const MODES = ['-exact', '-glob', '-regexp'] as const;

/** The keys that have a value and match the pattern, if there is one. */
function matchingKeys(array: Variable, pattern?: Value, mode: (typeof MODES)[number] = '-glob'): Key[] {
  const elements = array.elements as VariableTable;
  let wanted: ((key: Key) => boolean) | undefined;
  if (pattern !== undefined) {
    const text = toText(pattern);
    if (mode === '-exact' || (mode === '-glob' && !hasWildcards(text)))
      return elements.get(toKey(text))?.isSet ? [toKey(text)] : [];
    if (mode === '-glob') {
      const matches = compileGlob(text, false);
      wanted = (key) => matches(toText(key));
    } else if (elements.variables.size > 0) {
      const regex = compileRegex(pattern, false);
      wanted = (key) => regex.test(toText(key));
    }
  }
  const keys = orderedKeys(elements, wanted);
  return isDense(array) ? keys : keys.filter((key) => elements.get(key)?.isSet);
}

/** A subcommand, with what compiled code does for the usual numbers of arguments after the array's name. */
function subcommand(
  usage: string,
  body: (args: Value[], interp: Interpreter) => Value,
  plainForms: readonly Operation['plainly'][],
  writes = false,
): Definition {
  return {
    ...command(usage, body),
    operation(count) {
      const plainly = plainForms.at(count);
      const fully: Operation['fully'] = (interp, name, operand) =>
        body(count === 0 ? [name] : [name, operand], interp);
      return plainly && { plainly, fully, writes };
    },
  };
}

/** A plain form that applies to an array with no traces. */
function ifDense(action: Operation['plainly']): Operation['plainly'] {
  return (variable, operand) => (isDense(variable) ? action(variable, operand) : undefined);
}

export const arrayExists = subcommand(
  'arrayName',
  (args, interp) => (findArray(interp, toText(args[0])) ? 1 : 0),
  [({ flags }) => (flags > Flag.Array ? undefined : +(flags === Flag.Array))],
);

export const arraySize = subcommand(
  'arrayName',
  (args, interp) => {
    const array = findArray(interp, toText(args[0]));
    if (array === undefined) return 0;
    const elements = array.elements as VariableTable;
    if (isDense(array)) return elements.size;
    const { variables } = elements;
    spend(variables.size);
    let size = 0;
    for (const element of variables.values()) if (element.isSet) size++;
    return size;
  },
  [ifDense(({ held }) => (held as VariableTable).size)],
);

export const arrayNames = subcommand(
  'arrayName ?mode? ?pattern?',
  (args, interp) => {
    const array = findArray(interp, toText(args[0]));
    const mode = args.length === 3 ? choose(args[1], MODES) : '-glob';
    return array
      ? listOf(matchingKeys(array, args.length > 1 ? args[args.length - 1] : undefined, mode))
      : '';
  },
  [
    ifDense((array) => listOf(matchingKeys(array))),
    ifDense((array, pattern) => listOf(matchingKeys(array, pattern))),
  ],
);

function pairsOf(array: Variable, pattern?: Value): Value {
  const keys = matchingKeys(array, pattern);
  reserveList(2 * keys.length);
  const pairs = roomFor(2 * keys.length);
  for (let at = 0; at < keys.length; at++) {
    pairs[2 * at] = keys[at];
    pairs[2 * at + 1] = (array.held as VariableTable).get(keys[at])?.peek() as Value;
  }
  return listOf(pairs);
}

export const arrayGet = subcommand(
  'arrayName ?pattern?',
  (args, interp) => {
    const name = toText(args[0]);
    const array = findArray(interp, name);
    if (array === undefined) return '';
    if (isDense(array)) return pairsOf(array, args[1]);
    const keys = matchingKeys(array, args[1]);
    reserveList(2 * keys.length);
    const pairs: Value[] = [];
    const { elements } = array.follow();
    for (const key of keys) {
      // A read trace may fail or unset the element, which is then left out. To unset the array is an error.
      const value = findQuietly(interp, array, name, key);
      if (value !== undefined) pairs.push(key, value);
      else if (elements?.deleted) throw cannot('read', name, key, 'no such variable', 'READ', 'VARNAME');
    }
    return listOf(pairs);
  },
  [ifDense((array) => pairsOf(array)), ifDense(pairsOf)],
);

function fillPlainly(variable: Variable, list: Value): Value | undefined {
  const isBlank = variable.flags === 0 && variable.value === undefined && variable.details === undefined;
  const pairs = isBlank || isDense(variable) ? toList(list) : undefined;
  if (pairs === undefined || pairs.length % 2 !== 0) return undefined;
  const elements = variable.elements ?? variable.makeArray();
  spend(pairs.length);
  for (let at = 0; at < pairs.length; at += 2) {
    const key = toKey(pairs.at(at));
    (elements.get(key) ?? addElement(elements, key, undefined)).poke(pairs.at(at + 1));
  }
  return '';
}

function fill(interp: Interpreter, name: string, list: Value, isCompiled: boolean): Value {
  findArray(interp, name);
  const { name: arrayName, key } = splitElement(name);
  const variable = obtainVariable(interp.scope, arrayName, 'set', key);
  if (elementStart(name) >= 0) {
    obtainArray(variable.follow(), 'set', arrayName, key);
    throw cannot('set', name, undefined, "variable isn't array", 'LOOKUP', 'VARNAME', name);
  }
  // In a proc's own body, tclsh makes the array before it looks at the list.
  if (isCompiled && interp.frame === interp.scope && interp.scope.layout !== undefined)
    makeArray(variable.follow(), name);
  const pairs = toList(list);
  const { length } = pairs;
  if (length % 2 !== 0)
    throw tclError('list must have an even number of elements', 'TCL', 'ARGUMENT', 'FORMAT');
  if (length === 0) makeArray(variable.follow(), name);
  else if (variable.follow().elements === undefined && variable.follow().isSet)
    throw cannot('set', name, toKey(pairs.at(0)), "variable isn't array", 'LOOKUP', 'VARNAME', name);
  spend(length);
  // A write trace may start a newer version of the list.
  for (let at = 0; at < length; at += 2) {
    write(interp, variable, name, toKey(pairs.refresh().at(at)), pairs.at(at + 1));
  }
  return '';
}

const FILL: Operation = {
  plainly: fillPlainly,
  fully: (interp, name, list) => fill(interp, name, list, true),
  writes: true,
};

export const arraySet: Definition = {
  ...command('arrayName list', (args, interp) => fill(interp, toText(args[0]), args[1], false)),
  operation: (count) => (count === 1 ? FILL : undefined),
};

function makeArray(variable: Variable, name: string): void {
  if (variable.elements) return;
  if (variable.isSet || variable.details?.home?.isArray) {
    throw cannot('array set', name, undefined, "variable isn't array", 'WRITE', 'ARRAY');
  }
  obtainArray(variable, 'set', name, undefined);
}

export const arrayUnset = subcommand(
  'arrayName ?pattern?',
  (args, interp) => {
    const name = toText(args[0]);
    const array = findArray(interp, name);
    if (array === undefined) return '';
    if (args.length === 1) unset(interp, array, name, undefined, false);
    else for (const key of keysToUnset(array, args[1])) unset(interp, array, name, key, false);
    return '';
  },
  [ifDense(unsetPlainly)],
  true,
);

/** Only a trace could tell in which order they go. */
function keysToUnset(array: Variable, pattern: Value): Key[] {
  if (!isDense(array) || !hasWildcards(toText(pattern))) return matchingKeys(array, pattern);
  const matches = compileGlob(toText(pattern), false);
  const { variables } = array.elements as VariableTable;
  const keys: Key[] = [];
  spend(variables.size);
  for (const key of variables.keys()) if (matches(toText(key))) keys.push(key);
  return keys;
}

export const arrayStatistics = command('arrayName', (args, interp) => {
  const elements = requireElements(interp, args[0]);
  return hashStatistics([...elements.all().keys()], growthsOf(elements));
});
