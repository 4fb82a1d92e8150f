/** What `info` tells about commands and procs. */

import type { Command } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { originOf } from '../../runtime/commands/imported.ts';
import { Procedure } from '../../runtime/commands/procedure.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { hasWildcards } from '../../runtime/glob.ts';
import { isAbsolute, type Namespace } from '../../runtime/namespace.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { commandsMatching, splitPattern } from '../namespaces/lookup.ts';

function procedureOf(found: Command | undefined): Procedure | undefined {
  const definition = found && originOf(found).definition;
  return definition instanceof Procedure ? definition : undefined;
}

function toProcedure({ namespace }: Interpreter, name: Value): Procedure {
  const procedure = procedureOf(namespace.findCommand(toText(name)));
  if (procedure !== undefined) return procedure;
  throw tclError(`"${toText(name)}" isn't a procedure`, 'TCL', 'LOOKUP', 'PROCEDURE', name);
}

export const args = command('procname', ([name], interp) =>
  listOf(toProcedure(interp, name).parameters.map((parameter) => parameter.name)),
);

export const body = command('procname', ([name], interp) => toText(toProcedure(interp, name).body));

export const defaultCommand = command('procname arg varname', ([name, argument, variable], interp) => {
  const parameter = toProcedure(interp, name).parameters.find((each) => each.name === toText(argument));
  if (parameter === undefined) {
    const message = `procedure "${toText(name)}" doesn't have an argument "${toText(argument)}"`;
    return tclError(message, 'TCL', 'LOOKUP', 'ARGUMENT', argument);
  }
  interp.setVar(variable, parameter.fallback ?? '');
  return parameter.fallback === undefined ? 0 : 1;
});

function namesIn(namespaces: readonly (Namespace | undefined)[], pattern: string): Value {
  if (!hasWildcards(pattern))
    return namespaces.some((each) => each?.command(pattern)) ? listOf([pattern]) : '';
  const found = namespaces
    .filter((each, at) => each !== undefined && namespaces.indexOf(each) === at)
    .map((each) => commandsMatching(each as Namespace, pattern));
  return listOf(found.length === 1 ? found[0] : [...new Set(found.flat())]);
}

export const commands = command('?pattern?', (args, interp) => {
  const text = args.length > 0 ? toText(args[0]) : '*';
  // This is how scripts ask whether a command exists.
  if (isAbsolute(text) && !hasWildcards(text)) {
    const address = interp.global.addressOf(text);
    return address?.home.command(address.tail) ? listOf([address.home.qualify(address.tail)]) : '';
  }
  const { namespace, pattern, qualified } = splitPattern(interp.namespace, text);
  if (namespace === undefined) return '';
  if (qualified) return listOf(commandsMatching(namespace, pattern).map((name) => namespace.qualify(name)));
  return namesIn([namespace, ...namespace.path, interp.global], pattern);
});

export const procs = command('?pattern?', (args, interp) => {
  const { namespace, pattern, qualified } = splitPattern(interp.namespace, toText(args[0] ?? '*'));
  if (namespace === undefined) return '';
  const names = commandsMatching(namespace, pattern).filter((name) => procedureOf(namespace.command(name)));
  return listOf(qualified ? names.map((name) => namespace.qualify(name)) : names);
});

export const functions = command('?pattern?', (args, { global, namespace }) =>
  namesIn(
    [global, namespace].map((from) => from.descend(['tcl', 'mathfunc'])),
    toText(args[0] ?? '*'),
  ),
);
