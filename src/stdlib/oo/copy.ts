/** `oo::copy`. */

import { command } from '../../runtime/commands/define.ts';
import { Procedure } from '../../runtime/commands/procedure.ts';
import { createCommand } from '../../runtime/commands/table.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { andThen } from '../../runtime/suspension.ts';
import { toText } from '../../runtime/values/value.ts';
import { find, obtainArray, write } from '../../runtime/variables/access.ts';
import { Access } from './chains.ts';
import { callMethod } from './dispatch.ts';
import { instantiate, keepUnlessFailed } from './lifetime.ts';
import { toObject } from './lookup.ts';
import type { Definitions } from './model.ts';

function copyDefinitions(from: Definitions, to: Definitions): void {
  to.methods = new Map(from.methods);
  to.filters = from.filters;
  to.variables = from.variables;
  to.setMixins(from.mixins);
}

/** Copies the procs and the variables of one namespace to another. */
export function copyContents(from: Namespace, to: Namespace): void {
  const { interp } = from;
  for (const name of from.commandNames()) {
    const definition = from.command(name)?.definition;
    if (definition instanceof Procedure) createCommand(to, name, definition);
  }
  for (const [tail, original] of [...from.variables.all()]) {
    const name = toText(tail);
    const { elements } = original.follow();
    const copy = to.variables.obtain(name);
    if (elements !== undefined) obtainArray(copy, 'set', name, undefined);
    for (const key of elements ? [...elements.all().keys()] : [undefined]) {
      const value = find(interp, original, name, key);
      if (value !== undefined) write(interp, copy, name, key, value);
    }
  }
}

export const copy = command('sourceName ?targetName? ?targetNamespace?', (args, interp) => {
  const source = toObject(interp.namespace, args[0]);
  const [name, namespaceName] = args.slice(1).map((arg) => toText(arg) || undefined);
  if (namespaceName !== undefined && interp.namespace.findNamespace(namespaceName)) {
    return tclError(`${namespaceName} refers to an existing namespace`);
  }
  if (source.asClass === source.foundation.classClass) {
    return tclError('may not clone the class of classes', 'TCL', 'OO', 'CLONING_CLASS');
  }
  const target = instantiate(source.selfClass, name, namespaceName);
  if (source.own) copyDefinitions(source.own, target.obtainOwn());
  if (source.asClass && target.asClass) {
    copyDefinitions(source.asClass, target.asClass);
    target.asClass.construction = source.asClass.construction;
    target.asClass.destruction = source.asClass.destruction;
    target.asClass.setSuperclasses(source.asClass.superclasses);
  }
  const cloned = attempt(() =>
    callMethod(interp, target, Access.Private, target.name, ['<cloned>', source.name]),
  );
  return andThen(cloned, (result) => {
    if (result instanceof Completion) result.addTrace('(while performing post-copy callback)');
    return keepUnlessFailed(target, result);
  });
});
