/**
 * Which built-ins may be inlined.
 *
 * Each is known by a key, which is how a script writes it: `lindex`, `::lindex`, `string length` or
 * `tcl::mathfunc::sin`. The VM watches those names, and tells the compiler which mean something else.
 */

import type { Definition } from '../runtime/commands/command.ts';
import { Ensemble } from '../runtime/commands/ensemble.ts';
import type { NamespaceTemplate } from '../runtime/namespace.ts';
import type { SyntaxInline } from './compiler.ts';

export interface Builtin {
  readonly key: string;
  /** The command that the key starts with, and the subcommand if it goes on. */
  readonly name: string;
  readonly subcommand: string | undefined;
  readonly definition: Definition;
  /** The special way to compile it, if it has one. */
  readonly syntax: SyntaxInline | undefined;
}

export const MATH_PREFIX = 'tcl::mathfunc::';

export class Builtins {
  /** Those that have been asked for, by command name: the built-in, or for an ensemble its subcommands. */
  private readonly byName = new Map<string, Builtin | Map<string, Builtin>>();
  private readonly functions = new Map<string, Builtin>();
  private byLastWord: Map<string, Builtin[]> | undefined = undefined;
  private readonly folders: ReadonlyMap<string, NamespaceTemplate> | undefined;

  constructor(
    private readonly root: NamespaceTemplate,
    private readonly syntaxes: ReadonlyMap<string, SyntaxInline>,
  ) {
    this.folders = root.children.get('tcl')?.children;
  }

  find(name: string, secondWord: string | undefined): Builtin | undefined {
    const found = this.named(name);
    return found instanceof Map ? found.get(secondWord ?? '') : found;
  }

  /** A function of `expr`, found without making its full name. */
  findFunction(name: string): Builtin | undefined {
    let found = this.functions.get(name);
    if (found === undefined && (found = this.find(MATH_PREFIX + name, undefined)) !== undefined)
      this.functions.set(name, found);
    return found;
  }

  private named(name: string): Builtin | Map<string, Builtin> | undefined {
    let found = this.byName.get(name);
    if (found === undefined && (found = this.lookUp(name)) !== undefined) this.byName.set(name, found);
    return found;
  }

  private lookUp(name: string): Builtin | Map<string, Builtin> | undefined {
    const relative = name.startsWith('::') ? name.slice(2) : name;
    const definition = relative.startsWith(MATH_PREFIX)
      ? this.folders?.get('mathfunc')?.commands.get(relative.slice(MATH_PREFIX.length))
      : this.root.commands.get(relative);
    if (!(definition instanceof Ensemble)) return definition && this.describe(name, undefined, definition);
    const subcommands = new Map<string, Builtin>();
    this.folders?.get(relative)?.commands.forEach((part, subcommand) => {
      const builtin = this.describe(name, subcommand, part);
      if (builtin !== undefined) subcommands.set(subcommand, builtin);
    });
    return subcommands;
  }

  private describe(
    name: string,
    subcommand: string | undefined,
    definition: Definition,
  ): Builtin | undefined {
    const key = subcommand === undefined ? name : `${name} ${subcommand}`;
    const syntax = this.syntaxes.get(key.startsWith('::') ? key.slice(2) : key);
    const { inline, plan, operation } = definition;
    return (inline ?? syntax ?? plan ?? operation) && { key, name, subcommand, definition, syntax };
  }

  /** The built-ins that a command with this unqualified name could displace. */
  affectedBy(name: string): readonly Builtin[] | undefined {
    return (this.byLastWord ??= this.indexByLastWord()).get(name);
  }

  private indexByLastWord(): Map<string, Builtin[]> {
    const index = new Map<string, Builtin[]>();
    const note = (word: string, builtin: Builtin): void => {
      if (index.get(word)?.push(builtin) === undefined) index.set(word, [builtin]);
    };
    const add = (word: string, name: string): void => {
      const found = this.named(name);
      if (!(found instanceof Map)) return found && note(word, found);
      found.forEach((builtin, subcommand) => {
        note(word, builtin);
        note(subcommand, builtin);
      });
    };
    for (const prefix of ['', '::']) {
      for (const word of this.root.commands.keys()) add(word, prefix + word);
      for (const word of this.folders?.get('mathfunc')?.commands.keys() ?? [])
        add(word, prefix + MATH_PREFIX + word);
    }
    return index;
  }
}
