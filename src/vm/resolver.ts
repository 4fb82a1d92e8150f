/** Finding the command that a name means, quickly, and knowing when a cached answer no longer holds. */

import { Command, type Definition } from '../runtime/commands/command.ts';
import { tclError } from '../runtime/completion.ts';
import type { Interceptor, Interpreter } from '../runtime/interpreter.ts';
import { splitQualified, type Namespace } from '../runtime/namespace.ts';
import { elementsOf } from '../runtime/values/list.ts';
import { toText } from '../runtime/values/value.ts';

const MOST_NAMES_WATCHED = 20_000;

export class Resolver {
  interceptor: Interceptor | undefined = undefined;
  /** The unqualified names whose meaning is cached somewhere. Other commands come and go at no cost. */
  private readonly watched = new Set<string>();
  /** Commands that have been called by their full name, as objects are. */
  private readonly byFullName = new Map<string, Command>();

  constructor(private readonly interp: Interpreter) {}

  findAndWatch(namespace: Namespace, name: string): Command | undefined {
    if (this.watched.size > MOST_NAMES_WATCHED) this.forgetAll();
    this.watched.add(splitQualified(name).tail);
    return namespace.findCommand(name);
  }

  find(namespace: Namespace, name: string): Command | undefined {
    if (name === '' || name.charCodeAt(0) !== 58) return namespace.findCommand(name);
    let command = this.byFullName.get(name);
    if (command !== undefined) return command;
    command = namespace.findCommand(name);
    if (command?.fullName === name && name.startsWith('::')) this.byFullName.set(name, command);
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
    if (this.byFullName.size > 0) this.byFullName.delete(namespace.qualify(name));
    if (this.watched.has(name)) this.forgetAll();
  }

  forgetAll(): void {
    this.interp.epoch++;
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
