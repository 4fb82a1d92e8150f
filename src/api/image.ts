/**
 * A frozen interpreter, from which others are made.
 *
 * Procs and variables go into a tree of templates, from which each copy takes only what it uses. The
 * few things that are tied to something else (links, paths, imports, traces, objects) are made at once.
 */

import type { Command, Definition } from '../runtime/commands/command.ts';
import { Ensemble } from '../runtime/commands/ensemble.ts';
import { Procedure } from '../runtime/commands/procedure.ts';
import type { Host } from '../runtime/host.ts';
import { Namespace, NamespaceTemplate } from '../runtime/namespace.ts';
import { cannotSnapshot, type CopyableDefinition, type CopyableWatcher } from '../runtime/snapshot.ts';
import { Coroutine } from '../stdlib/procedures/coroutines.ts';
import type { Engine } from '../vm/engine.ts';
import { Machine } from '../vm/machine.ts';
import { HostDefinition } from './host-commands.ts';
import { freezeVariables, locator, type Restorer } from './variable-image.ts';

/** Stands in the template for a command that is restored at once. */
const UNRESTORED: Definition = { run: () => '' };

export class Image {
  private readonly engine: Engine;
  private readonly recursionLimit: number;
  private readonly template: NamespaceTemplate;
  private readonly namespaces: Restorer[] = [];
  private readonly commands: Restorer[] = [];
  private readonly watchers: Restorer[] = [];
  private readonly restorers: readonly Restorer[];
  /** By their full names. */
  private readonly frozen = new Map<string, NamespaceTemplate>();
  private readonly ensembles = new Map<string, Ensemble>();

  constructor(machine: Machine) {
    this.engine = machine.engine;
    this.recursionLimit = machine.recursionLimit;
    this.template = this.freeze(machine.global, this.engine.library);
    for (const [fullName, ensemble] of this.ensembles) {
      const home = this.frozen.get(ensemble.options.namespace);
      if (home) (home.ensembles ??= new Map()).set(fullName, ensemble);
    }
    const states: Restorer[] = [];
    for (const [key, state] of machine.states) {
      const restore = key.snapshot?.(state, machine);
      if (restore) states.push((copy) => void copy.states.set(key, restore(copy)));
    }
    this.restorers = [...this.namespaces, ...states, ...this.commands, ...this.watchers];
  }

  /** A new interpreter, which `restore` must finish. */
  create(host: Host): Machine {
    const machine = new Machine(this.engine.library, host, { engine: this.engine, template: this.template });
    machine.recursionLimit = this.recursionLimit;
    return machine;
  }

  restore(machine: Machine): void {
    for (const restore of this.restorers) restore(machine);
  }

  private freeze(namespace: Namespace, library: NamespaceTemplate | undefined): NamespaceTemplate {
    const template = new NamespaceTemplate();
    this.frozen.set(namespace.fullName, template);
    template.exports = namespace.exports;
    if (namespace.template?.ensembles) template.ensembles = new Map(namespace.template.ensembles);
    this.freezeResolution(namespace);
    this.freezeCommands(namespace, template, library);
    freezeVariables(namespace, template, library, this.namespaces);
    const made = new Set(namespace.madeChildren().map(({ name }) => name));
    for (const name of namespace.childNames()) {
      const child = made.has(name)
        ? this.freeze(namespace.child(name) as Namespace, library?.children.get(name))
        : namespace.template?.children.get(name);
      template.children.set(name, child as NamespaceTemplate);
    }
    for (const [name, child] of library?.children ?? []) {
      if (!template.children.has(name)) this.noteLost(child);
    }
    return template;
  }

  private freezeResolution(namespace: Namespace): void {
    const { unknownHandler } = namespace;
    if (unknownHandler === undefined && namespace.path.length === 0) return;
    const find = locator(namespace);
    const path = namespace.path.filter(({ deleted }) => !deleted).map(locator);
    this.namespaces.push((copy) => {
      const home = find(copy);
      home.unknownHandler = unknownHandler;
      if (path.length > 0) home.setPath(path.map((findUsed) => findUsed(copy)));
    });
  }

  private freezeCommands(
    namespace: Namespace,
    template: NamespaceTemplate,
    library: NamespaceTemplate | undefined,
  ): void {
    const made = new Map(namespace.madeCommands().map((command) => [command.name, command]));
    for (const name of namespace.commandNames()) {
      const command = made.get(name);
      const definition = command ? this.freezeCommand(command) : namespace.template?.commands.get(name);
      template.commands.set(name, definition as Definition);
    }
    for (const name of new Set([...template.commands.keys(), ...(library?.commands.keys() ?? [])])) {
      if (template.commands.get(name) !== library?.commands.get(name)) this.noteChanged(namespace, name);
    }
  }

  /** Compiled code must hear of a built-in that it may not inline. */
  private noteChanged(namespace: Namespace, name: string): void {
    const isShared = namespace.fullName.includes('::tcl::');
    const displaces = this.engine.builtins
      .affectedBy(name)
      ?.some((builtin) => isShared || builtin.name === name);
    if (!displaces) return;
    const find = locator(namespace);
    this.watchers.push((copy) => copy.commandChanged(find(copy), name));
  }

  /** Likewise for the built-ins of a namespace that has been deleted, such as `::tcl::mathfunc`. */
  private noteLost(lost: NamespaceTemplate): void {
    for (const child of lost.children.values()) this.noteLost(child);
    const names = [...lost.commands.keys()].filter((name) => this.engine.builtins.affectedBy(name));
    if (names.length === 0) return;
    this.watchers.push((copy) => {
      const detached = new Namespace(copy, copy.global, 'tcl::lost');
      for (const name of names) copy.commandChanged(detached, name);
    });
  }

  private freezeCommand(command: Command): Definition {
    const { definition, name } = command;
    const findHome = locator(command.namespace);
    const find = (copy: Machine): Command => findHome(copy).command(name) as Command;
    if (definition instanceof Ensemble) this.ensembles.set(command.fullName, definition);
    for (const watcher of command.watchers?.toReversed() ?? []) {
      const restore = (watcher as Partial<CopyableWatcher>).snapshot?.(command);
      if (restore) this.watchers.push((copy) => restore(find(copy)));
    }
    const restore = (definition as Partial<CopyableDefinition>).snapshot?.(command);
    if (restore === undefined) {
      if (isShareable(definition, this.engine.library)) return definition;
      throw cannotSnapshot(
        `${definition instanceof Coroutine ? 'coroutine' : 'command'} "${command.fullName}"`,
      );
    }
    this.commands.push((copy) => {
      const twin = find(copy);
      twin.redefine(restore(twin));
    });
    return UNRESTORED;
  }
}

let builtIns = new Set<Definition>();

function isShareable(definition: Definition, library: NamespaceTemplate): boolean {
  if (definition instanceof Procedure || definition instanceof Ensemble) return true;
  if (definition instanceof HostDefinition || builtIns.has(definition)) return true;
  // The library grows as its deferred namespaces are filled.
  return (builtIns = new Set(definitionsIn(library))).has(definition);
}

function definitionsIn({ commands, children }: NamespaceTemplate): Definition[] {
  return [...commands.values(), ...[...children.values()].flatMap(definitionsIn)];
}
