/** `proc`, `rename` and `tailcall`. */

import { command } from '../../runtime/commands/define.ts';
import { parseParameters, Procedure } from '../../runtime/commands/procedure.ts';
import { createCommand, deleteCommand, renameCommand } from '../../runtime/commands/table.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { splitQualified, type Namespace } from '../../runtime/namespace.ts';
import { plainReturn } from '../../runtime/return-options.ts';
import { toText } from '../../runtime/values/value.ts';

/** The existing namespace that a new proc or coroutine goes in, and its name there. */
export function homeOf(interp: Interpreter, name: string, errorCode: string[]): [Namespace, string] {
  const { absolute, qualifiers, tail } = splitQualified(name);
  const home = (absolute ? interp.global : interp.namespace).descend(qualifiers);
  if (home === undefined) throw tclError(`can't create procedure "${name}": unknown namespace`, ...errorCode);
  return [home, tail];
}

export const proc = command('name args body', ([name, parameterList, body], interp) => {
  const [home, tail] = homeOf(interp, toText(name), ['TCL', 'VALUE', 'COMMAND']);
  const parameters = attempt(() => parseParameters(parameterList));
  if (parameters instanceof Completion) return parameters.addTrace(`(creating proc "${tail}")`);
  createCommand(home, tail, new Procedure(parameters, body));
  return '';
});

export const rename = command('oldName newName', (args, { namespace }) => {
  const [oldName, newName] = args.map(toText);
  const target = namespace.findCommand(oldName);
  if (target === undefined) {
    const message = `can't ${newName === '' ? 'delete' : 'rename'} "${oldName}": command doesn't exist`;
    return tclError(message, 'TCL', 'LOOKUP', 'COMMAND', oldName);
  }
  if (newName === '') deleteCommand(target);
  else renameCommand(target, namespace, newName);
  return '';
});

export const tailcall = command('?command? ?arg ...?', (args, { scope }) => {
  if (scope.layout === undefined) {
    return tclError(
      'tailcall can only be called from a proc, lambda or method',
      'TCL',
      'TAILCALL',
      'ILLEGAL',
    );
  }
  scope.tailCall = args.length > 0 ? args : undefined;
  return plainReturn('');
});
