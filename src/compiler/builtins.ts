/**
 * Which built-ins may be inlined.
 *
 * Each is known by a key, which is how a script writes it: `lindex`, `::lindex`, `string length` or
 * `tcl::mathfunc::sin`. The VM watches those names, and tells the compiler which mean something else.
 */

import type { Definition } from '../runtime/commands/command.ts';
import { Ensemble } from '../runtime/commands/ensemble.ts';
import { matchChoice } from '../runtime/commands/usage.ts';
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
  /** If the subcommand is abbreviated: the ensemble, to which any change could make it ambiguous. */
  readonly whole?: Builtin;
}

/** The subcommands of an ensemble that may be inlined. */
class Subcommands extends Map<string, Builtin> {
  constructor(readonly whole: Builtin) {
    super();
  }

  abbreviatedAs(word: string): Builtin | undefined {
    const { map } = (this.whole.definition as Ensemble).options;
    if (map === undefined || map.has(word)) return undefined;
    const builtin = this.get(matchChoice(word, [...map.keys()]) ?? '');
    return builtin && { ...builtin, whole: this.whole };
  }
}

/** The commands whose names end in some word, or that have it as a subcommand. */
interface Uses {
  readonly names: string[];
  builtins: readonly Builtin[] | undefined;
}

export const MATH_PREFIX = 'tcl::mathfunc::';

export class Builtins {
  /** Those that have been asked for, by command name: the built-in, or for an ensemble its subcommands. */
  private readonly byName = new Map<string, Builtin | Subcommands>();
  private readonly functions = new Map<string, Builtin>();
  private usesOfWords: Map<string, Uses> | undefined = undefined;
  private readonly folders: ReadonlyMap<string, NamespaceTemplate> | undefined;

  constructor(
    private readonly root: NamespaceTemplate,
    private readonly syntaxes: ReadonlyMap<string, SyntaxInline>,
  ) {
    this.folders = root.children.get('tcl')?.children;
  }

  find(name: string, secondWord: string | undefined): Builtin | undefined {
    const found = this.named(name);
    if (!(found instanceof Subcommands)) return found;
    return secondWord === undefined ? undefined : (found.get(secondWord) ?? found.abbreviatedAs(secondWord));
  }

  /** A function of `expr`, found without making its full name. */
  findFunction(name: string): Builtin | undefined {
    let found = this.functions.get(name);
    if (found === undefined && (found = this.find(MATH_PREFIX + name, undefined)) !== undefined)
      this.functions.set(name, found);
    return found;
  }

  private named(name: string): Builtin | Subcommands | undefined {
    let found = this.byName.get(name);
    if (found === undefined && (found = this.lookUp(name)) !== undefined) this.byName.set(name, found);
    return found;
  }

  private lookUp(name: string): Builtin | Subcommands | undefined {
    const relative = name.startsWith('::') ? name.slice(2) : name;
    const definition = relative.startsWith(MATH_PREFIX)
      ? this.folders?.get('mathfunc')?.commands.get(relative.slice(MATH_PREFIX.length))
      : this.root.commands.get(relative);
    if (!(definition instanceof Ensemble)) return definition && this.describe(name, undefined, definition);
    const subcommands = new Subcommands({
      key: name,
      name,
      subcommand: undefined,
      definition,
      syntax: undefined,
    });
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
  affectedBy(word: string): readonly Builtin[] | undefined {
    const uses = (this.usesOfWords ??= this.indexWords()).get(word);
    if (uses === undefined) return undefined;
    uses.builtins ??= uses.names.flatMap((name) =>
      this.meantBy(name, word).concat(this.meantBy(`::${name}`, word)),
    );
    return uses.builtins.length > 0 ? uses.builtins : undefined;
  }

  private meantBy(name: string, word: string): Builtin[] {
    const found = this.named(name);
    if (!(found instanceof Subcommands)) return found ? [found] : [];
    return [found.whole, ...found.values()].filter(
      ({ subcommand }) => subcommand === word || name === word || name === `::${word}`,
    );
  }

  /** It looks at names alone, since the first `proc` of every run waits for it. */
  private indexWords(): Map<string, Uses> {
    const index = new Map<string, Uses>();
    const note = (word: string, name: string): void => {
      if (index.get(word)?.names.push(name) === undefined)
        index.set(word, { names: [name], builtins: undefined });
    };
    this.root.commands.forEach((definition, name) => {
      note(name, name);
      if (definition instanceof Ensemble)
        this.folders?.get(name)?.commands.forEach((_, word) => note(word, name));
    });
    this.folders?.get('mathfunc')?.commands.forEach((_, word) => note(word, MATH_PREFIX + word));
    return index;
  }
}
