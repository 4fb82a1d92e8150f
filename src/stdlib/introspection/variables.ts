/** What `info` tells about variables. */

import { command } from '../../runtime/commands/define.ts';
import type { Frame } from '../../runtime/frame.ts';
import { hasWildcards } from '../../runtime/glob.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText } from '../../runtime/values/value.ts';
import { inHashOrder } from '../../runtime/variables/hash-order.ts';
import { Flag, type Variable } from '../../runtime/variables/variable.ts';
import { listed, matching, splitPattern } from '../namespaces/lookup.ts';

type Test = (variable: Variable) => boolean;

const hasValue: Test = (variable) => variable.isSet;
const isDefined: Test = (variable) => variable.isSet || (variable.flags & Flag.Link) !== 0;
const isVisible: Test = (variable) => isDefined(variable) || variable.details?.declared === true;

function localNames(scope: Frame, pattern: string, test: Test): string[] {
  const names: string[] = [];
  scope.layout?.localSlots.forEach((slot, name) => {
    if (test(scope.variables[slot])) names.push(name);
  });
  const extra = scope.extraLocals?.all();
  if (extra !== undefined) {
    for (const name of inHashOrder([...extra.keys()]))
      if (test(extra.get(name) as Variable)) names.push(`${name}`);
  }
  return matching(names, pattern);
}

function namespaceNames({ variables }: Namespace, pattern: string, test: Test): string[] {
  const names = hasWildcards(pattern) ? listed([...variables.all().keys()].map(toText), pattern) : [pattern];
  return names.filter((name) => {
    const variable = variables.get(name);
    return variable !== undefined && test(variable);
  });
}

export const locals = command('?pattern?', (args, { scope }) =>
  listOf(localNames(scope, toText(args[0] ?? '*'), hasValue)),
);

export const globals = command('?pattern?', (args, { global }) =>
  listOf(namespaceNames(global, toText(args[0] ?? '*').replace(/^::+/, ''), isDefined)),
);

export const vars = command('?pattern?', (args, { scope, global }) => {
  const { namespace, pattern, qualified } = splitPattern(scope.namespace, toText(args[0] ?? '*'));
  if (namespace === undefined) return '';
  if (!qualified && scope.layout !== undefined) {
    const names = localNames(scope, pattern, isDefined);
    const declared = matching(scope.layout.namespaceVariables, pattern);
    return listOf(declared.length === 0 ? names : [...new Set([...names, ...declared])]);
  }
  const names = namespaceNames(namespace, pattern, isVisible);
  if (qualified) return listOf(names.map((name) => namespace.qualify(name)));
  if (namespace === global) return listOf(names);
  const unhidden = namespaceNames(global, pattern, isVisible).filter(
    (name) => !namespace.variables.get(name),
  );
  return listOf(names.concat(unhidden));
});
