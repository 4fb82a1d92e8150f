/** Finding the namespace or command that an argument names, with the errors for those that are missing. */

import type { Command } from '../../runtime/commands/command.ts';
import { tclError } from '../../runtime/completion.ts';
import { compileGlob, hasWildcards } from '../../runtime/glob.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spend } from '../../runtime/meter.ts';
import { liveNamespace, splitQualified, type Namespace } from '../../runtime/namespace.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { inHashOrder } from '../../runtime/variables/hash-order.ts';

/** The namespace of this name, made with its ancestors if need be. */
export function obtainNamespace(from: Namespace, name: string): Namespace {
  const found = liveNamespace(from, name);
  if (found !== undefined) return found;
  if (name === '') {
    const message = `can't create namespace "": only global namespace can have empty name`;
    throw tclError(message, 'TCL', 'OPERATION', 'NAMESPACE', 'CREATEGLOBAL');
  }
  const split = splitQualified(name);
  const home = from.obtainHome(split);
  if (split.tail === '') return home;
  if (home.child(split.tail) === undefined) return home.addChild(split.tail);
  const message = `can't create namespace "${name}": already exists`;
  throw tclError(message, 'TCL', 'OPERATION', 'NAMESPACE', 'CREATEEXISTING');
}

export function toCommand({ namespace }: Interpreter, value: Value): Command {
  const name = toText(value);
  const command = namespace.findCommand(name);
  if (command === undefined) throw tclError(`unknown command "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name);
  return command;
}

/** A pattern such as `::a::b*`: the namespace that its qualifiers name, and the pattern for names in it. */
interface QualifiedPattern {
  readonly namespace: Namespace | undefined;
  readonly pattern: string;
  readonly qualified: boolean;
}

export function splitPattern(from: Namespace, text: string): QualifiedPattern {
  const { absolute, qualifiers, tail } = splitQualified(text);
  const namespace = (absolute ? from.interp.global : from).descend(qualifiers);
  return { namespace, pattern: tail, qualified: tail !== text };
}

export function matching(names: readonly string[], pattern: string): string[] {
  spend(names.length);
  return names.filter(compileGlob(pattern, false));
}

/** The keys of a table that match, in the order in which tclsh lists them. `keys` are in order of creation. */
export function listed(keys: readonly string[], pattern = '*'): string[] {
  if (keys.length === 0) return [];
  return inHashOrder(keys, pattern === '*' ? undefined : compileGlob(pattern, false));
}

/** The names of a namespace's own commands that match. */
export function commandsMatching(namespace: Namespace, pattern: string): string[] {
  if (hasWildcards(pattern)) return listed(namespace.commandNames(), pattern);
  return namespace.command(pattern) === undefined ? [] : [pattern];
}
