/** Namespaces, and finding commands and other namespaces by name. */

import { Command, type Definition } from './commands/command.ts';
import type { Interpreter } from './interpreter.ts';
import type { Value } from './values/value.ts';
import { TemplateVariableTable, VariableTable, type VariableTemplate } from './variables/variable.ts';

/**
 * What a namespace starts with. A template is shared between interpreters and never changed: each one
 * copies out only the entries that it uses, which is why a new interpreter costs almost nothing.
 */
export class NamespaceTemplate {
  readonly commands = new Map<string, Definition>();
  readonly variables = new Map<string, VariableTemplate>();
  readonly children = new Map<string, NamespaceTemplate>();
  exports: readonly string[] = [];
  /** Finishes a namespace that has just been made from this template. */
  setUp: ((namespace: Namespace) => void) | undefined = undefined;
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
  pathUsers: Set<Namespace> | undefined = undefined;
  /** Namespaces that resolve every command name alike may share this token, and so share call-site caches. */
  resolver: object = this;
  shadows: Shadows;
  deleted = false;
  /** Called when the namespace is deleted. */
  onDelete: (() => void)[] | undefined = undefined;
  /** Whatever the namespace belongs to, such as an object. */
  owner: unknown = undefined;

  private ownResolver: object = this;
  /** `null` marks an entry of the template that has been removed. */
  private commands: Map<string, Command | null> | undefined = undefined;
  private children: Map<string, Namespace | null> | undefined = undefined;

  constructor(
    readonly interp: Interpreter,
    readonly parent: Namespace | undefined,
    readonly name: string,
    readonly template: NamespaceTemplate | undefined = undefined,
  ) {
    this.fullName = parent === undefined ? '::' : parent.qualify(name);
    this.variables = template?.variables.size
      ? new TemplateVariableTable(template.variables, interp)
      : new VariableTable(false);
    this.exports = template?.exports ?? NONE;
    this.shadows = parent === undefined ? NO_SHADOWS : interp.global.shadows;
  }

  qualify(name: string): string {
    return this.parent === undefined ? `::${name}` : `${this.fullName}::${name}`;
  }

  child(name: string): Namespace | undefined {
    const child = this.children?.get(name);
    if (child !== undefined) return child ?? undefined;
    const template = this.template?.children.get(name);
    return template && this.addChild(name, template);
  }

  addChild(name: string, template?: NamespaceTemplate): Namespace {
    const child = new Namespace(this.interp, this, name, template);
    (this.children ??= new Map()).set(name, child);
    template?.setUp?.(child);
    return child;
  }

  removeChild(name: string): void {
    if (this.template?.children.has(name)) (this.children ??= new Map()).set(name, null);
    else this.children?.delete(name);
  }

  childNames(): string[] {
    return liveNames(this.template?.children, this.children);
  }

  /** The children that have been made so far, leaving untouched templates alone. */
  madeChildren(): Namespace[] {
    return [...(this.children?.values() ?? NONE)].filter((child) => child !== null);
  }

  descend(names: readonly string[]): Namespace | undefined {
    if (names.length === 0) return this;
    let namespace = this.child(names[0]);
    for (let at = 1; at < names.length && namespace !== undefined; at++)
      namespace = namespace.child(names[at]);
    return namespace;
  }

  /** This namespace's own command of that name. */
  command(name: string): Command | undefined {
    const command = this.commands?.get(name);
    if (command !== undefined) return command ?? undefined;
    const definition = this.template?.commands.get(name);
    if (definition === undefined) return undefined;
    const made = new Command(this, name, definition);
    (this.commands ??= new Map()).set(name, made);
    definition.setUp?.(made);
    return made;
  }

  commandNames(): string[] {
    return liveNames(this.template?.commands, this.commands);
  }

  /** The commands that have been made so far, leaving untouched templates alone. */
  madeCommands(): Command[] {
    return [...(this.commands?.values() ?? NONE)].filter((command) => command !== null);
  }

  /** Puts a command under a name, or with `undefined` frees the name. See `commands/table.ts` for the full rules. */
  bind(name: string, command: Command | undefined): void {
    const commands = (this.commands ??= new Map());
    if (command !== undefined || this.template?.commands.has(name)) commands.set(name, command ?? null);
    else commands.delete(name);
    this.resolver = this.ownResolver;
    this.interp.commandChanged(this, name);
  }

  setPath(path: readonly Namespace[]): void {
    for (const used of this.path) used.pathUsers?.delete(this);
    for (const used of path) (used.pathUsers ??= new Set()).add(this);
    this.path = path;
    // Call sites are cached by resolver, so a new one forgets them all.
    this.resolver = this.ownResolver = {};
    this.interp.pathChanged(this);
  }

  /** The command that `name` means here: in this namespace, on its path, or in the global namespace. */
  findCommand(name: string): Command | undefined {
    const global = this.interp.global;
    if (!name.includes('::')) {
      let command = this.command(name);
      for (let at = 0; command === undefined && at < this.path.length; at++)
        command = this.path[at].command(name);
      return command ?? (this === global ? undefined : global.command(name));
    }
    const { absolute, qualifiers, tail } = splitQualified(name);
    if (!absolute) {
      for (const start of [this, ...this.path]) {
        const command = start.descend(qualifiers)?.command(tail);
        if (command !== undefined) return command;
      }
    }
    return global.descend(qualifiers)?.command(tail);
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
    return qualifiers.reduce<Namespace>(
      (namespace, name) => namespace.child(name) ?? namespace.addChild(name),
      start,
    );
  }
}

function liveNames(
  template: ReadonlyMap<string, unknown> | undefined,
  own: ReadonlyMap<string, unknown> | undefined,
): string[] {
  const names = new Set([...(template?.keys() ?? NONE), ...(own?.keys() ?? NONE)]);
  return [...names].filter((name) => own?.get(name) !== null);
}

export interface QualifiedName {
  readonly absolute: boolean;
  readonly qualifiers: readonly string[];
  readonly tail: string;
}

const SPLIT_NAMES_KEPT = 4096;
const LONGEST_NAME_KEPT = 200;
const splitNames = new Map<string, QualifiedName>();

/** Splits a name at each run of two or more colons. The same names come up again and again, so they are cached. */
export function splitQualified(name: string): QualifiedName {
  let split = splitNames.get(name);
  if (split !== undefined) return split;
  if (!name.includes('::')) return { absolute: false, qualifiers: NONE, tail: name };
  const parts = name.split(/::+/);
  const absolute = parts[0] === '';
  split = { absolute, qualifiers: parts.slice(absolute ? 1 : 0, -1), tail: parts[parts.length - 1] };
  if (splitNames.size >= SPLIT_NAMES_KEPT) splitNames.clear();
  if (name.length <= LONGEST_NAME_KEPT) splitNames.set(name, split);
  return split;
}
