/** Finding the command that a name means, quickly, and knowing when a cached answer no longer holds. */

import { Lease } from '../runtime/commands/call-site.ts';
import { Command, type Definition } from '../runtime/commands/command.ts';
import { tclError } from '../runtime/completion.ts';
import type { Interceptor, Interpreter } from '../runtime/interpreter.ts';
import { without, type Listing } from '../runtime/listing.ts';
import { isAbsolute, Namespace, tailOf } from '../runtime/namespace.ts';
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
  /** By the last parts of the names whose meaning is cached. Other commands come and go at no cost. */
  private leases: Listing<string, Lease> = new Map();
  /** Commands that have been called by their full name, as objects are. */
  private byFullName: Listing<string, Command> = new Map();

  /** The latest lookups of other names that were computed at run time. They hold until any command changes. */
  private recent: (Lookup | undefined)[] | undefined = undefined;
  private changes = 0;

  constructor(private readonly interp: Interpreter) {}

  leaseFor(namespace: Namespace, name: string): Lease {
    if (this.leases.size > MOST_NAMES_WATCHED) this.forgetAll();
    const tail = tailOf(name);
    let lease = this.leases.get(tail);
    if (lease === undefined) this.leases.set(tail, (lease = new Lease()));
    lease.isQualified ||= tail.length < name.length;
    namespace.searched = this.interp.global.searched = true;
    for (let at = 0; at < namespace.path.length; at++) namespace.path[at].searched = true;
    return lease;
  }

  find(namespace: Namespace, name: string): Command | undefined {
    if (isAbsolute(name)) return this.byFullName.get(name) ?? this.findAbsolute(name);
    return this.findRelative(
      namespace === this.interp.top.frame.namespace ? standInFor(namespace) : namespace,
      name,
    );
  }

  private findAbsolute(name: string): Command | undefined {
    const command = this.interp.global.findCommand(name);
    if (command?.fullName === name) this.keepAtHand(command, name);
    return command;
  }

  keepAtHand(command: Command, fullName: string): void {
    if (command.knownAs !== undefined) this.byFullName = without(this.byFullName, command.knownAs);
    this.byFullName.set((command.knownAs = fullName), command);
  }

  private findRelative(namespace: Namespace, name: string): Command | undefined {
    const set =
      name === ''
        ? 0
        : (name.length + name.charCodeAt(0) + 3 * name.charCodeAt(name.length - 1)) % RECENT_NAMES;
    const known = (this.recent ??= new Array<Lookup | undefined>(RECENT_NAMES))[set];
    if (known?.changes === this.changes && known.namespace === namespace && known.name === name)
      return known.command;
    const command = namespace.findCommand(name);
    this.recent[set] = { name, namespace, changes: this.changes, command };
    return command;
  }

  /** What to run for a command that was looked for in `namespace`: itself, the interceptor, or `unknown`. */
  callable(command: Command | undefined, namespace: Namespace): Command {
    if (command === undefined) return new Command(namespace, '', MISSING);
    return this.interceptor === undefined ? command : intercepted(command, namespace, this.interceptor);
  }

  changed(namespace: Namespace, name: string, former: Command | undefined): void {
    this.changes++;
    if (former?.knownAs !== undefined) {
      this.byFullName = without(this.byFullName, former.knownAs);
      former.knownAs = undefined;
    }
    const lease = this.leases.get(name);
    if (lease === undefined || !(lease.isQualified || namespace.searched)) return;
    lease.holds = false;
    this.leases = without(this.leases, name);
  }

  pathChanged(): void {
    this.changes++;
  }

  forgetAll(): void {
    this.changes++;
    for (const lease of this.leases.values()) lease.holds = false;
    this.leases = new Map();
  }
}

function intercepted(command: Command, namespace: Namespace, interceptor: Interceptor): Command {
  return new Command(namespace, '', { run: (_interp, name, args) => interceptor(command, name, args) });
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
