/** Creating, renaming and deleting commands. */

import { attempt, Completion, tclError } from '../completion.ts';
import type { Interpreter } from '../interpreter.ts';
import { splitQualified, type Namespace } from '../namespace.ts';
import { Command, type Definition } from './command.ts';
import { Imported } from './imported.ts';

/** Defines `name` in `namespace`, in place of any command of that name. */
export function createCommand(namespace: Namespace, name: string, definition: Definition): Command {
  const command = new Command(namespace, name, definition);
  const replaced = namespace.command(name);
  if (replaced !== undefined) {
    command.importers = replaced.importers;
    replaced.importers = undefined;
    for (const importer of command.importers ?? []) (importer.definition as Imported).target = command;
    deleteCommand(replaced);
  }
  namespace.bind(name, command);
  return command;
}

/** Defines a command by a name that may be qualified, making namespaces as needed. */
export function createQualified(from: Namespace, name: string, definition: Definition): Command {
  const split = splitQualified(name);
  return createCommand(from.obtainHome(split), split.tail, definition);
}

/** Where the name of a new alias or interpreter starts from: unlike a proc's, an unqualified one is global. */
export function homeOfNative(interp: Interpreter, name: string): Namespace {
  return name.includes('::') ? interp.namespace : interp.global;
}

export function deleteCommand(command: Command): void {
  if (!command.deleted) {
    command.deleted = true;
    for (const watcher of command.watchers ?? []) watcher.deleted?.();
    if (command.importers !== undefined) [...command.importers].forEach(deleteCommand);
    if (command.definition instanceof Imported) command.definition.target.importers?.delete(command);
    command.watchers = command.importers = undefined;
  }
  if (command.namespace.command(command.name) === command) command.namespace.bind(command.name, undefined);
}

/** A definition that cannot go by every name. */
export interface Particular extends Definition {
  /** Called when the command can be found under its new name. Throws to undo the renaming. */
  checkName?(command: Command): void;
}

export function renameCommand(command: Command, from: Namespace, newName: string): void {
  const split = splitQualified(newName);
  const home = from.obtainHome(split);
  if (home.command(split.tail) !== undefined) {
    const message = `can't rename to "${newName}": command already exists`;
    throw tclError(message, 'TCL', 'OPERATION', 'RENAME', 'TARGET_EXISTS');
  }
  const { namespace, name, fullName } = command;
  command.namespace = home;
  command.name = split.tail;
  home.bind(split.tail, command);
  const refusal = attempt(() => (command.definition as Particular).checkName?.(command));
  if (refusal instanceof Completion) {
    home.bind(split.tail, undefined);
    command.namespace = namespace;
    command.name = name;
    throw refusal;
  }
  for (const watcher of command.watchers ?? []) watcher.renamed?.(fullName, home.qualify(split.tail));
  if (namespace.command(name) === command) namespace.bind(name, undefined);
}
