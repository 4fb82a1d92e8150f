/** Aliases: commands that stand for a command, with leading arguments, in the same interpreter or another. */

import { CallSite } from '../../runtime/commands/call-site.ts';
import type { Command, Definition } from '../../runtime/commands/command.ts';
import {
  createQualified,
  deleteCommand,
  homeOfNative,
  type Particular,
} from '../../runtime/commands/table.ts';
import { CalledAs } from '../../runtime/commands/usage.ts';
import { joinWords } from '../../runtime/values/words.ts';
import { attempt, Completion, tclError, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { without, type Listing } from '../../runtime/listing.ts';
import { cannotSnapshot, type CopyableDefinition } from '../../runtime/snapshot.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { visitAsCall } from './visits.ts';

interface Aliases {
  /** By the name that each was made with. */
  own: Listing<string, Command>;
  /** The aliases of other interpreters that lead here. */
  readonly incoming: Set<Command>;
}

const aliases: StateKey<Aliases> = {
  create: () => ({ own: new Map(), incoming: new Set() }),
  dispose: ({ incoming }) => [...incoming].forEach(deleteCommand),
};

class Alias implements Particular, CopyableDefinition {
  readonly run = runAlias;
  /** The name that it was last called by, and the one that its target then got. */
  private name: Value;
  private calledAs: CalledAs;

  constructor(
    readonly token: string,
    /** Left out for an alias within one interpreter, which can then be shared like a proc. */
    readonly target: Interpreter | undefined,
    readonly commandName: string,
    readonly inserted: readonly Value[],
  ) {
    this.name = token;
    this.calledAs = new CalledAs(commandName, [token], inserted.length);
  }

  setUp(command: Command): void {
    const state = command.namespace.interp.state(aliases);
    const incoming = this.target?.state(aliases).incoming.add(command);
    state.own.set(this.token, command);
    command.watch({
      deleted: () => {
        state.own = without(state.own, this.token);
        incoming?.delete(command);
      },
    });
  }

  snapshot(command: Command): (copy: Command) => Definition {
    if (this.target !== undefined) throw cannotSnapshot(`alias "${command.name}"`);
    return (copy) => {
      this.setUp(copy);
      return this;
    };
  }

  checkName(command: Command): void {
    const seen = new Set<Command>();
    for (let link = nextLink(command); link !== undefined && !seen.has(link); link = nextLink(link))
      seen.add(link);
    if (!seen.has(command)) return;
    const message = `cannot define or rename alias "${command.name}": would create a loop`;
    throw tclError(message, 'TCL', 'OPERATION', 'INTERP', 'ALIASLOOP');
  }

  call(interp: Interpreter, site: CallSite, name: Value, args: Value[]): Outcome {
    const { target, commandName, inserted } = this;
    if (this.name !== name) {
      this.calledAs =
        name instanceof CalledAs
          ? new CalledAs(commandName, name.written, name.inserted + inserted.length)
          : new CalledAs(commandName, [name], inserted.length);
    }
    // Even if it is equal: the very same string is quicker to compare.
    this.name = name;
    const { calledAs } = this;
    const words = inserted.length === 0 ? args : joinWords(inserted, args);
    if (target === undefined) return interp.commandAt(site, interp.global).run(interp, calledAs, words);
    return callAcross(interp, target, calledAs, words);
  }
}

function callAcross(interp: Interpreter, target: Interpreter, name: Value, args: Value[]): Outcome {
  return visitAsCall(interp, target, () => target.invoke(name, args, target.global));
}

function runAlias(this: Command, interp: Interpreter, name: Value, args: Value[]): Outcome {
  const alias = this.definition as Alias;
  return alias.call(interp, (this.cache ??= new CallSite(alias.commandName)) as CallSite, name, args);
}

function nextLink({ definition, namespace }: Command): Command | undefined {
  if (!(definition instanceof Alias)) return undefined;
  return (definition.target ?? namespace.interp).global.findCommand(definition.commandName);
}

export function createAlias(
  interp: Interpreter,
  name: string,
  target: Interpreter,
  words: readonly Value[],
): Value {
  const { own } = interp.state(aliases);
  const home = homeOfNative(interp, name);
  const address = home.addressOf(name);
  const replaced = address?.home.command(address.tail);
  // An alias that has been renamed still holds its first name.
  let token = name;
  while (own.get(token) !== undefined && own.get(token) !== replaced) token = `::${token}`;
  const alias = new Alias(token, target === interp ? undefined : target, toText(words[0]), words.slice(1));
  const command = createQualified(home, name, alias);
  const failure = target.deleted ? targetDeleted(command) : attempt(() => alias.checkName(command));
  if (failure instanceof Completion) {
    deleteCommand(command);
    throw failure;
  }
  alias.setUp(command);
  return token;
}

function targetDeleted({ name }: Command): Completion {
  return tclError(`cannot define or rename alias "${name}": interpreter deleted`);
}

export function findAlias(interp: Interpreter, token: string): Alias | undefined {
  return interp.state(aliases).own.get(token)?.definition as Alias | undefined;
}

export function aliasNames(interp: Interpreter): string[] {
  return [...interp.state(aliases).own.keys()];
}

export function deleteAlias(interp: Interpreter, token: string): void {
  const command = interp.state(aliases).own.get(token);
  if (command === undefined) throw tclError(`alias "${token}" not found`, 'TCL', 'LOOKUP', 'ALIAS', token);
  deleteCommand(command);
}
