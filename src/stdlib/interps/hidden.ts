/** Hidden commands: those that only an ancestor can invoke. */

import type { Command } from '../../runtime/commands/command.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { lineageOf } from './lineage.ts';

/** Puts a command that has no name among the hidden ones. */
export function keepHidden(interp: Interpreter, command: Command, token: string): void {
  const { hidden } = lineageOf(interp);
  command.name = token;
  hidden.set(token, command);
}

export function findHidden(interp: Interpreter, token: string): Command | undefined {
  const command = lineageOf(interp).hidden.get(token);
  return command?.deleted ? undefined : command;
}

export function hiddenNames(interp: Interpreter): string[] {
  return [...lineageOf(interp).hidden.keys()].filter((token) => findHidden(interp, token));
}

export function hide(interp: Interpreter, name: string, token: string): void {
  if (token.includes('::')) {
    throw tclError(
      'cannot use namespace qualifiers in hidden command token (rename)',
      'TCL',
      'VALUE',
      'HIDDENTOKEN',
    );
  }
  const command = interp.global.findCommand(name);
  if (command === undefined) throw tclError(`unknown command "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name);
  if (command.namespace !== interp.global) {
    throw tclError(
      'can only hide global namespace commands (use rename then hide)',
      'TCL',
      'HIDE',
      'NON_GLOBAL',
    );
  }
  if (findHidden(interp, token))
    throw tclError(`hidden command named "${token}" already exists`, 'TCL', 'HIDE', 'ALREADY_HIDDEN');
  interp.global.bind(command.name, undefined);
  keepHidden(interp, command, token);
}

export function expose(interp: Interpreter, token: string, name: string): void {
  if (name.includes('::')) {
    throw tclError(
      'cannot expose to a namespace (use expose to toplevel, then rename)',
      'TCL',
      'EXPOSE',
      'NON_GLOBAL',
    );
  }
  const command = findHidden(interp, token);
  if (command === undefined)
    throw tclError(`unknown hidden command "${token}"`, 'TCL', 'LOOKUP', 'HIDDENTOKEN', token);
  if (interp.global.command(name))
    throw tclError(`exposed command "${name}" already exists`, 'TCL', 'EXPOSE', 'COMMAND_EXISTS');
  lineageOf(interp).hidden.delete(token);
  command.name = name;
  interp.global.bind(name, command);
}
