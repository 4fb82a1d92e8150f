/** From a name to an object or a class. */

import { originOf } from '../../runtime/commands/imported.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { newcomerNamed } from '../../runtime/newcomer.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { Access } from './chains.ts';
import { ObjectCommand } from './dispatch.ts';
import type { Instance, TclClass } from './model.ts';

export function findObject(from: Namespace, name: Value): Instance | undefined {
  const command = newcomerNamed(name, from.interp) ?? from.findCommand(toText(name));
  const definition = command && originOf(command).definition;
  return definition instanceof ObjectCommand && definition.access === Access.Public
    ? definition.object
    : undefined;
}

export function toObject(from: Namespace, name: Value): Instance {
  const object = findObject(from, name);
  if (object !== undefined) return object;
  throw tclError(`${toText(name)} does not refer to an object`, 'TCL', 'LOOKUP', 'OBJECT', name);
}

/** `complaint` is the message for an object that is not a class. */
export function toClass(from: Namespace, name: Value, complaint?: string): TclClass {
  const { asClass } = toObject(from, name);
  if (asClass !== undefined) return asClass;
  throw tclError(complaint ?? `"${toText(name)}" is not a class`, 'TCL', 'LOOKUP', 'CLASS', name);
}
