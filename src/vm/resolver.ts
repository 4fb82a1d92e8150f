/** Finding the command that a name means, quickly, and knowing when a cached answer no longer holds. */

import { Command, type Definition } from '../runtime/commands/command.ts';
import { tclError } from '../runtime/completion.ts';
import type { Interceptor, Interpreter } from '../runtime/interpreter.ts';
import { isAbsolute, Namespace, splitQualified } from '../runtime/namespace.ts';
import { elementsOf } from '../runtime/values/list.ts';
import { toText } from '../runtime/values/value.ts';

const MOST_NAMES_WATCHED = 20_000;

const RECENT_NAMES = 32;

interface Lookup {
  readonly name: string;
  readonly namespace: Namespace;
  readonly changes: number;
  readonly command: Command | undefined;
}

/** Where to look for the commands of code that is running in `namespace`. */
export function standInFor(namespace: Namespace): Namespace {
  return namespace.resolver instanceof Namespace ? namespace.resolver : namespace;
}

export class Resolver {
  interceptor: Interceptor | undefined = undefined;
  /** The last parts of the names whose meaning is cached, and whether any had more. Other commands come and go at no cost. */
  private readonly watched = new Map<string, boolean>();
  /** Commands that have been called by their full name, as objects are. */
  private readonly byFullName = new Map<string, Command>();

  /** The latest lookups of other names that were computed at run time. They hold until any command changes. */
  private recent: (Lookup | undefined)[] | undefined = undefined;
  private changes = 0;

  constructor(private readonly interp: Interpreter) {}

  findAndWatch(namespace: Namespace, name: string): Command | undefined {
    if (this.watched.size > MOST_NAMES_WATCHED) this.forgetAll();
    const { tail } = splitQualified(name);
    if (tail !== name || !this.watched.has(tail)) this.watched.set(tail, tail !== name);
    namespace.searched = this.interp.global.searched = true;
    for (const used of namespace.path) used.searched = true;
    return namespace.findCommand(name);
  }

  find(namespace: Namespace, name: string): Command | undefined {
    if (!isAbsolute(name))
      return this.findRelative(
        namespace === this.interp.frame.namespace ? standInFor(namespace) : namespace,
        name,
      );
    let command = this.byFullName.get(name);
    if (command !== undefined) return command;
    command = namespace.findCommand(name);
    if (command?.fullName === name) this.byFullName.set(name, command);
    return command;
  }

  private findRelative(namespace: Namespace, name: string): Command | undefined {
    const set = name === '' ? 0 : (name.length + name.charCodeAt(0)) % RECENT_NAMES;
    const known = (this.recent ??= new Array<Lookup | undefined>(RECENT_NAMES))[set];
    if (known?.changes === this.changes && known.namespace === namespace && known.name === name)
      return known.command;
    const command = namespace.findCommand(name);
    this.recent[set] = { name, namespace, changes: this.changes, command };
    return command;
  }

  /** What to run for a command that was looked for in `namespace`: itself, the interceptor, or `unknown`. */
  callable(command: Command | undefined, namespace: Namespace): Command {
    const { interceptor } = this;
    if (command === undefined) return new Command(namespace, '', MISSING);
    if (interceptor === undefined) return command;
    return new Command(namespace, '', { run: (_interp, name, args) => interceptor(command, name, args) });
  }

  changed(namespace: Namespace, name: string): void {
    this.changes++;
    if (this.byFullName.size > 0) this.byFullName.delete(namespace.qualify(name));
    const wasQualified = this.watched.get(name);
    if (wasQualified !== undefined && (wasQualified || namespace.searched)) this.forgetAll();
  }

  pathChanged(): void {
    this.changes++;
  }

  forgetAll(): void {
    this.interp.epoch++;
    this.changes++;
    this.watched.clear();
  }
}

const MISSING: Definition = {
  run(interp, name, args) {
    const { namespace } = this;
    const handler = elementsOf(namespace.unknownHandler ?? interp.global.unknownHandler ?? '::unknown');
    if (handler.length === 0 || namespace.findCommand(toText(handler[0])) === undefined) {
      return tclError(`invalid command name "${toText(name)}"`, 'TCL', 'LOOKUP', 'COMMAND', toText(name));
    }
    return interp.invoke(handler[0], [...handler.slice(1), toText(name), ...args], namespace);
  },
};
