/** Namespaces, and finding commands and other namespaces by name. */

import { Addresses, type Address } from './addresses.ts';
import { Command, type Definition } from './commands/command.ts';
import { tclError } from './completion.ts';
import type { Interpreter } from './interpreter.ts';
import { without, type Listing, type ReadonlyListing } from './listing.ts';
import { inOneGo, MILE, reserve, reserveList } from './meter.ts';
import { Newcomer } from './newcomer.ts';
import { Roster, type Seat } from './roster.ts';
import { toText, type Value } from './values/value.ts';
import { type VariableTemplate, VariableTable, TemplateVariableTable } from './variables/table.ts';
import { UNBOUND, type Variable } from './variables/variable.ts';

const NAMESPACE_BYTES = 500;

/**
 * What a namespace starts with. A template is shared between interpreters and never changed: each one
 * copies out only the entries that it uses, which is why a new interpreter costs almost nothing.
 */
export class NamespaceTemplate {
  readonly commands = new Map<string, Definition>();
  readonly variables = new Map<string, VariableTemplate>();
  readonly children = new Map<string, NamespaceTemplate>();
  exports: readonly string[] = [];
  /** The ensembles that end with the namespace, by the full names of their commands, which may not have been made. */
  ensembles: Map<string, Definition> | undefined = undefined;
  /** Finishes a namespace that has just been made from this template. */
  setUp: ((namespace: Namespace) => void) | undefined = undefined;
  /** Set on a template that stays empty until the first namespace is made from it. */
  fill: (() => void) | undefined = undefined;
}

/** The inlinable built-ins whose names mean something else in a namespace. Equal sets are one object. */
export type Shadows = ReadonlySet<string>;
export const NO_SHADOWS: Shadows = new Set();

const NONE: readonly never[] = [];

export class Namespace {
  readonly fullName: string;
  variables: VariableTable;
  /** Patterns given to `namespace export`. */
  exports: readonly string[];
  unknownHandler: Value | undefined = undefined;
  /** Searched for commands before the global namespace. Change it with `setPath`. */
  path: readonly Namespace[] = NONE;
  /** The namespaces that have this one on their path. */
  pathUsers: Roster<Namespace> | undefined = undefined;
  /** What call sites are cached under. Namespaces that resolve every name alike may share one that stands in for them. */
  resolver: object = this;
  shadows: Shadows;
  deleted = false;
  /** Called when the namespace is deleted. */
  onDelete: (() => void)[] | undefined = undefined;
  /** Whatever the namespace belongs to, such as an object. */
  owner: unknown = undefined;

  /** The variables that methods have linked to, as a cache. */
  declared: Variable[] | undefined = undefined;
  /** Set once the meaning of an unqualified name has been cached that a command here could change. */
  searched = false;

  /** What the full names of its members start with. */
  private prefix: string | undefined;
  /** Cleared once its full name no longer leads to it. */
  private reachable = true;
  /** Of the global namespace: where absolute names have led. */
  private addresses: Addresses | undefined = undefined;
  /** The first few of those that have led here. They would keep a deleted namespace alive. */
  private addressedAs: string[] | undefined = undefined;
  /** Its places among the `pathUsers` of others. They would keep it alive, so one that is unreachable has none. */
  private pathSeats: readonly Seat<Namespace>[] = NONE;
  private ownResolver: object = this;
  /** `null` marks an entry of the template that has been removed. */
  private commands: Listing<string, Command | null> | undefined = undefined;
  private children: Listing<string, Namespace | null> | undefined = undefined;
  /** Those that are in neither yet. */
  private newcomers: Roster<Newcomer> | undefined = undefined;
  private changes = 0;

  constructor(
    readonly interp: Interpreter,
    readonly parent: Namespace | undefined,
    readonly name: string,
    public template: NamespaceTemplate | undefined = undefined,
  ) {
    this.fullName = parent === undefined ? '::' : parent.qualify(name);
    this.prefix = parent === undefined ? '::' : undefined;
    this.variables = template?.variables.size
      ? new TemplateVariableTable(template.variables, interp)
      : new VariableTable(false);
    this.exports = template?.exports ?? NONE;
    this.shadows = parent === undefined ? NO_SHADOWS : interp.global.shadows;
  }

  /** Whether it has no commands or children but its template's. */
  get isBare(): boolean {
    return this.commands === undefined && this.children === undefined && this.newcomers === undefined;
  }

  qualify(name: string): string {
    return (this.prefix ??= `${this.fullName}::`) + name;
  }

  child(name: string): Namespace | undefined {
    if (this.newcomers !== undefined) this.listNewcomers();
    const child = this.children?.get(name);
    if (child !== undefined) return child ?? undefined;
    const template = this.template?.children.get(name);
    if (template?.fill !== undefined) {
      template.fill();
      template.fill = undefined;
    }
    return template && this.addChild(name, template);
  }

  addChild(name: string, template?: NamespaceTemplate): Namespace {
    this.listNewcomers();
    const child = new Namespace(this.interp, this, name, template);
    (this.children ??= new Map()).set(name, child);
    child.reachable = this.reachable;
    this.resolver = this.ownResolver;
    if (template?.setUp) finish(template, child);
    return child;
  }

  /** Whether a child or a command has the name, newcomers apart. */
  lists(name: string): boolean {
    const { template } = this;
    return Boolean(
      this.children?.get(name) ??
      this.commands?.get(name) ??
      template?.children.get(name) ??
      template?.commands.get(name),
    );
  }

  /** Adds a child and a command of one name, which must never have been used here. See `newcomer.ts`. */
  admit(child: Namespace, command: Command, onListed: Newcomer['onListed']): void {
    child.reachable = this.reachable;
    this.interp.commandChanged(this, command.name);
    command.newcomer = new Newcomer(child, command, onListed, (this.newcomers ??= new Roster()));
  }

  /** Takes out a newcomer that has no children. */
  dismiss(newcomer: Newcomer): void {
    newcomer.leave();
    newcomer.namespace.reachable = false;
  }

  listNewcomers(): void {
    if (this.newcomers === undefined) return;
    const newcomers = this.newcomers.members;
    this.newcomers = undefined;
    this.changes++;
    for (const newcomer of newcomers) {
      const { namespace, command } = newcomer;
      newcomer.leave();
      (this.children ??= new Map()).set(namespace.name, namespace);
      (this.commands ??= new Map()).set(command.name, command);
      newcomer.onListed(newcomer);
    }
  }

  private markUnreachable(): void {
    this.listNewcomers();
    this.reachable = false;
    this.leaveSeats();
    if (this.addressedAs !== undefined)
      for (const name of this.addressedAs) this.interp.global.addresses?.drop(name);
    if (this.children !== undefined) for (const child of this.madeChildren()) child.markUnreachable();
  }

  removeChild(name: string): void {
    this.children?.get(name)?.markUnreachable();
    if (this.template?.children.has(name)) (this.children ??= new Map()).set(name, null);
    else this.children &&= without(this.children, name);
  }

  childNames(): string[] {
    this.listNewcomers();
    return liveNames(this.template?.children, this.children);
  }

  /** The children that have been made so far, leaving untouched templates alone. */
  madeChildren(): Namespace[] {
    this.listNewcomers();
    return [...(this.children?.values() ?? NONE)].filter((child) => child !== null);
  }

  descend(names: readonly string[]): Namespace | undefined {
    if (names.length === 0) return this;
    let namespace = this.child(names[0]);
    for (let at = 1; at < names.length && namespace !== undefined; at++)
      namespace = namespace.child(names[at]);
    return namespace;
  }

  /** Where a qualified name leads from here, with no fallback to the global namespace. */
  addressOf(name: string): Address | undefined {
    const { global } = this.interp;
    const known = global.addresses?.byName.get(name);
    if (known?.home.reachable) return known;
    const { absolute, qualifiers, tail } = splitQualified(name);
    const home = (absolute ? global : this).descend(qualifiers);
    if (home === undefined) return undefined;
    const address = { home, tail, variable: UNBOUND, child: undefined };
    if (!absolute || name.length > LONGEST_NAME_KEPT) return address;
    (global.addresses ??= new Addresses()).add(name, address);
    home.noteAddress(name);
    return address;
  }

  private noteAddress(name: string): void {
    if ((this.addressedAs ??= []).length < NAMES_DROPPED) this.addressedAs.push(name);
  }

  /** The namespace that a name leads to from here, with no fallback to the global namespace. */
  namespaceAt(name: string): Namespace | undefined {
    // A method links to several of its object's variables in a row.
    const { latestNamespace: latest } = this.interp;
    if (latest.name === name && latest.found?.reachable) return latest.found;
    const address = this.addressOf(name);
    if (address === undefined) return undefined;
    const found = address.child?.reachable
      ? address.child
      : address.tail === ''
        ? address.home
        : address.home.child(address.tail);
    if (found !== address.child && found !== undefined && address.home !== found) found.noteAddress(name);
    address.child = found;
    if (isAbsolute(name)) {
      latest.name = name;
      latest.found = found;
    }
    return found;
  }

  /** This namespace's own command of that name. */
  command(name: string): Command | undefined {
    if (this.newcomers !== undefined) this.listNewcomers();
    const command = this.commands?.get(name);
    if (command !== undefined) return command ?? undefined;
    const definition = this.template?.commands.get(name);
    if (definition === undefined) return undefined;
    const made = new Command(this, name, definition);
    (this.commands ??= new Map()).set(name, made);
    if (definition.setUp) finish(definition, made);
    return made;
  }

  commandNames(): string[] {
    this.listNewcomers();
    return liveNames(this.template?.commands, this.commands);
  }

  /** Stays the same for as long as `commandNames` does. */
  get revision(): number {
    this.listNewcomers();
    return this.changes;
  }

  /** The commands that have been made so far, leaving untouched templates alone. */
  madeCommands(): Command[] {
    this.listNewcomers();
    return [...(this.commands?.values() ?? NONE)].filter((command) => command !== null);
  }

  /** Removes the commands of a bare namespace, which nothing can have cached, all at once. */
  dropTemplate(): void {
    this.template = undefined;
    this.resolver = this.ownResolver;
  }

  /** Puts a command under a name, or with `undefined` frees the name. See `commands/table.ts` for the full rules. */
  bind(name: string, command: Command | undefined): void {
    this.listNewcomers();
    const commands = (this.commands ??= new Map<string, Command | null>());
    const former = commands.get(name) ?? undefined;
    if (command !== undefined || this.template?.commands.has(name)) commands.set(name, command ?? null);
    else this.commands = without(commands, name);
    this.resolver = this.ownResolver;
    this.changes++;
    this.interp.commandChanged(this, name, former);
  }

  setPath(path: readonly Namespace[]): void {
    this.leaveSeats();
    if (path.length > 0 && this.reachable)
      this.pathSeats = path.map((used) => (used.pathUsers ??= new Roster()).add(this));
    this.path = path;
    // Call sites are cached by resolver, so a new one forgets them all.
    this.resolver = this.ownResolver = {};
    this.interp.pathChanged(this);
  }

  private leaveSeats(): void {
    for (let at = 0; at < this.pathSeats.length; at++) this.pathSeats[at].leave();
    this.pathSeats = NONE;
  }

  /** The command that `name` means here: in this namespace, on its path, or in the global namespace. */
  findCommand(name: string): Command | undefined {
    const { global } = this.interp;
    if (isAbsolute(name)) return commandAt(global, name);
    const find = name.includes('::') ? commandAt : ownCommand;
    let command = find(this, name);
    for (let at = 0; command === undefined && at < this.path.length; at++)
      command = find(this.path[at], name);
    return command ?? (this === global ? undefined : find(global, name));
  }

  /** The namespace that `name` means here. */
  findNamespace(name: string): Namespace | undefined {
    const { absolute, qualifiers, tail } = splitQualified(name);
    const names = tail === '' ? qualifiers : [...qualifiers, tail];
    if (name === '') return this.parent === undefined ? this : undefined;
    return (absolute ? undefined : this.descend(names)) ?? this.interp.global.descend(names);
  }

  /** The namespace that would hold a new command or namespace called `name`, made if need be. */
  obtainHome({ absolute, qualifiers }: QualifiedName): Namespace {
    const start = absolute ? this.interp.global : this;
    return qualifiers.reduce<Namespace>((namespace, name) => {
      const child = namespace.child(name);
      if (child === undefined) reserve(NAMESPACE_BYTES);
      return child ?? namespace.addChild(name);
    }, start);
  }
}

/** What is made on first use is already listed, and gets no second chance. */
function finish<Made>(maker: { setUp?: ((made: Made) => void) | undefined }, made: Made): void {
  inOneGo(() => maker.setUp?.(made));
}

function ownCommand(namespace: Namespace, name: string): Command | undefined {
  return namespace.command(name);
}

function commandAt(from: Namespace, name: string): Command | undefined {
  const address = from.addressOf(name);
  return address?.home.command(address.tail);
}

/** A relative name is not looked for in the global namespace. */
export function liveNamespace(from: Namespace, name: string): Namespace | undefined {
  if (name === '') return from.parent === undefined ? from : undefined;
  const found = from.namespaceAt(name);
  return found?.deleted ? undefined : found;
}

export function toNamespace(from: Namespace, value: Value): Namespace {
  const name = toText(value);
  const found = liveNamespace(from, name);
  if (found !== undefined) return found;
  const where = name.startsWith('::') ? '' : ` in "${from.fullName}"`;
  throw tclError(`namespace "${name}" not found${where}`, 'TCL', 'LOOKUP', 'NAMESPACE', name);
}

function liveNames(
  template: ReadonlyMap<string, unknown> | undefined,
  own: ReadonlyListing<string, unknown> | undefined,
): string[] {
  if (template === undefined) return own === undefined ? [] : [...own.keys()];
  const names = [...template.keys()];
  if (own === undefined) return names;
  for (const name of own.keys()) {
    if (!template.has(name)) names.push(name);
    else if (own.get(name) === null) names.splice(names.indexOf(name), 1);
  }
  return names;
}

export function isAbsolute(name: string): boolean {
  // V8 has many layouts for strings, and once it has met five here it would look the method up on each call.
  const { charCodeAt } = String.prototype;
  return name !== '' && charCodeAt.call(name, 0) === 58 && charCodeAt.call(name, 1) === 58;
}

interface QualifiedName {
  readonly absolute: boolean;
  readonly qualifiers: readonly string[];
  readonly tail: string;
}

const NAMES_DROPPED = 64;
const LONGEST_NAME_KEPT = 200;

/** Splits a name at each run of two or more colons. */
export function splitQualified(name: string): QualifiedName {
  let separator = name.indexOf('::');
  if (separator < 0) return { absolute: false, qualifiers: NONE, tail: name };
  const absolute = separator === 0;
  const qualifiers: string[] = [];
  let start = 0;
  for (; separator >= 0; separator = name.indexOf('::', start)) {
    if (separator > 0 && qualifiers.push(name.slice(start, separator)) % MILE === 0)
      reserveList(qualifiers.length, MILE);
    for (start = separator + 2; start < name.length && name.charCodeAt(start) === 58;) start++;
  }
  return { absolute, qualifiers, tail: name.slice(start) };
}

/** The `tail` of `splitQualified`. */
export function tailOf(name: string): string {
  // V8's `lastIndexOf` is a call into its runtime.
  for (let at = name.length - 1; at > 0; at--)
    if (name.charCodeAt(at) === 58 && name.charCodeAt(at - 1) === 58) return name.slice(at + 1);
  return name;
}
