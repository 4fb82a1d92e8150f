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
  /** By command name: the built-in, or for an ensemble its subcommands. */
  private readonly byName = new Map<string, Builtin | Map<string, Builtin>>();
  private readonly byLastWord = new Map<string, Builtin[]>();

  constructor(root: NamespaceTemplate, syntaxes: ReadonlyMap<string, SyntaxInline>) {
    const tcl = root.children.get('tcl');
    const add = (name: string, subcommand: string | undefined, definition: Definition | undefined): void => {
      const key = subcommand === undefined ? name : `${name} ${subcommand}`;
      const syntax = syntaxes.get(key);
      if (definition === undefined || (definition.inline === undefined && syntax === undefined)) return;
      this.add({ key, name, subcommand, definition, syntax });
      this.add({ key: `::${key}`, name: `::${name}`, subcommand, definition, syntax });
    };
    for (const [name, definition] of root.commands) {
      if (!(definition instanceof Ensemble)) add(name, undefined, definition);
      else
        for (const [subcommand, part] of tcl?.children.get(name)?.commands ?? []) add(name, subcommand, part);
    }
    for (const [name, definition] of tcl?.children.get('mathfunc')?.commands ?? []) {
      add(MATH_PREFIX + name, undefined, definition);
    }
  }

  private add(builtin: Builtin): void {
    const { name, subcommand } = builtin;
    this.index(name.slice(name.lastIndexOf(':') + 1), builtin);
    if (subcommand === undefined) {
      this.byName.set(name, builtin);
      return;
    }
    this.index(subcommand, builtin);
    const subcommands =
      (this.byName.get(name) as Map<string, Builtin> | undefined) ?? new Map<string, Builtin>();
    this.byName.set(name, subcommands.set(subcommand, builtin));
  }

  private index(word: string, builtin: Builtin): void {
    const builtins = this.byLastWord.get(word);
    if (builtins === undefined) this.byLastWord.set(word, [builtin]);
    else builtins.push(builtin);
  }

  find(name: string, secondWord: string | undefined): Builtin | undefined {
    const found = this.byName.get(name);
    return found instanceof Map ? found.get(secondWord ?? '') : found;
  }

  /** The built-ins that a command with this unqualified name could displace. */
  affectedBy(name: string): readonly Builtin[] | undefined {
    return this.byLastWord.get(name);
  }
}
