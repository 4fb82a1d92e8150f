/** Making a child interpreter, and the command that stands for it in its parent. */

import type { Command, Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { createQualified, homeOfNative } from '../../runtime/commands/table.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserve } from '../../runtime/meter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { joinParent } from '../events/loop.ts';
import { withSubcommands } from '../namespaces/subcommands.ts';
import { createAlias, deleteAlias, findAlias } from './aliases.ts';
import { Limits } from './limits.ts';
import { isSafe, lineageOf } from './lineage.ts';
import { OPERATIONS, type Operation } from './operations.ts';
import { makeSafe } from './safety.ts';
import { deleteInterpreter } from './teardown.ts';

const INTERPRETER_BYTES = 4000;

export function describeAlias(interp: Interpreter, token: Value): Value {
  const alias = findAlias(interp, toText(token));
  return alias === undefined ? '' : listOf([alias.commandName, ...alias.inserted]);
}

function childOf(self: Command): Interpreter {
  return self.cache as Interpreter;
}

const ALIAS_USAGE = 'aliasName ?targetName? ?arg ...?';

const alias = command(ALIAS_USAGE, ([token, ...words], interp, name, self) => {
  if (words.length === 0) return describeAlias(childOf(self), token);
  if (toText(words[0]) !== '') return createAlias(childOf(self), toText(token), interp, words);
  if (words.length > 1) return wrongArgs(name, ALIAS_USAGE);
  deleteAlias(childOf(self), toText(token));
  return '';
});

function onChild({ usage, arity, run }: Operation): Definition {
  return command(
    usage,
    (args, interp, name, self) =>
      run(interp, childOf(self), args, { name, misuse: () => wrongArgs(name, usage) }),
    arity,
  );
}

let childCommand: Definition | undefined;

function defineChildCommand(): Definition {
  const operations = Object.entries<Operation>(OPERATIONS).map(
    ([name, operation]) => [name, onChild(operation)] as const,
  );
  return withSubcommands('cmd ?arg ...?', { alias, ...Object.fromEntries(operations) });
}

export function createChild(parent: Interpreter, name: string, safe: boolean): void {
  const above = lineageOf(parent);
  if (above.children.has(name)) throw tclError(`interpreter named "${name}" already exists, cannot create`);
  reserve(INTERPRETER_BYTES);
  safe ||= isSafe(parent);
  const { host } = parent;
  const child = parent.createInterpreter(
    safe ? { ...host, stdin: undefined, stdout: undefined, stderr: undefined } : host,
  );
  joinParent(child, parent);
  const lineage = lineageOf(child);
  lineage.parent = above;
  lineage.name = name;
  lineage.limits = new Limits();
  lineage.debugsFrames = host.environment?.TCL_INTERP_DEBUG_FRAME !== undefined;
  child.recursionLimit = parent.recursionLimit;
  if (safe) makeSafe(child);

  lineage.command = createQualified(
    homeOfNative(parent, name),
    name,
    (childCommand ??= defineChildCommand()),
  );
  lineage.command.cache = child;
  lineage.command.watch({ deleted: () => deleteInterpreter(child) });
  above.children.set(name, lineage);
}
