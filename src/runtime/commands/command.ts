/** A command in one interpreter, and the shareable definition behind it. */

import type { Outcome } from '../completion.ts';
import type { Interpreter } from '../interpreter.ts';
import type { Namespace } from '../namespace.ts';
import type { Newcomer } from '../newcomer.ts';
import type { Value } from '../values/value.ts';
import type { Edit } from '../variables/access.ts';
import type { Variable } from '../variables/variable.ts';
import type { WordSite } from './call-site.ts';

/** `name` is the first word, as it was written. The callee owns `args`, and may keep or change it. */
export type Implementation = (this: Command, interp: Interpreter, name: Value, args: Value[]) => Outcome;

/** Does what `run` would with the site's word ahead of `args`. */
export type Selection = (
  this: Command,
  interp: Interpreter,
  name: Value,
  site: WordSite,
  args: Value[],
) => Outcome;

export interface Arity {
  readonly min: number;
  readonly max: number;
  /** Throws `wrong # args` unless the count is right. */
  check?(name: Value, count: number): void;
}

export type Positional = (...args: Value[]) => Value;

/** A built-in that needs nothing but its arguments, so compiled code can call it directly. */
export interface PureInline {
  readonly kind: 'pure';
  readonly arity: Arity;
  /** The function that takes exactly this many arguments one by one, if there is one. It may rely on a literal `first`. */
  positional(count: number, first?: string): Positional | undefined;
  readonly variadic: (args: Value[]) => Value;
  /** Whether its first argument may be a draft, because it keeps no part of it except through `release`. */
  readonly borrows: boolean;
  /** Whether its result is always a new, possibly large object, which a variable may take as its draft. */
  readonly fresh?: boolean;
}

/** A built-in that changes the variable named by its first argument. */
export interface EditInline {
  readonly kind: 'edit';
  readonly arity: Arity;
  readonly edit: Edit;
}

/** A built-in whose first argument names a variable, and which takes one more at most. */
export interface Operation {
  /** The result, if `variable` has no traces and nothing is amiss. Otherwise it changes nothing and gives `undefined`. */
  plainly(variable: Variable, operand: Value): Value | undefined;
  /** The same in any case. It cannot suspend. */
  fully(interp: Interpreter, name: string, operand: Value): Value;
  readonly writes: boolean;
}

/** A way to compile a call whose options are literal. */
export interface Plan {
  /** The arguments from `from` up to `to` are handed to `apply`. There are four at most. */
  readonly from: number;
  readonly to: number;
  /** If there are arguments after those, they name variables, and this gives `Outputs`. */
  readonly apply: Positional;
  /** The place of an argument that may turn out to start with `-`. The command is then called after all. */
  readonly mayBeSwitch?: number;
  /** Where the last argument is one substitution between these texts: an `apply` that takes only what is substituted. */
  between?(before: string, after: string): Positional | undefined;
}

export interface Opened {
  /** What is left to do after the script, however that has ended. */
  close(interp: Interpreter): void;
}

/** What a command does. Built-ins and procs belong to no interpreter, so one definition serves them all. */
export interface Definition {
  readonly run: Implementation;
  readonly select?: Selection;
  /** How the compiler may inline it. */
  readonly inline?: PureInline | EditInline;
  /** For `switch`: how its inlined form tests a regular expression, which the compiler knows nothing of. */
  regexpTest?(pattern: string, nocase: boolean): (text: string) => boolean;
  /** Given the arguments that are literal. It must not throw: errors are left for the call to raise. */
  plan?(literals: readonly (string | undefined)[]): Plan | undefined;
  /** Whether a script can tell a planned call from any other. */
  readonly planShows?: true;
  /** For this many arguments after the name of the variable. */
  operation?(count: number): Operation | undefined;
  /** For `dict with` and `dict update`: what they do before their script, given the other arguments. */
  open?(interp: Interpreter, args: Value[]): Opened;
  /** What only `run` refers to, for a memory limit to count. */
  readonly holds?: unknown;
  /** Finishes a command that has just been made from a namespace's template. */
  setUp?(command: Command): void;
}

export interface CommandWatcher {
  /** Called while the command can be found under both names. */
  renamed?(oldFullName: string, newFullName: string): void;
  /** Called while the command can still be found. */
  deleted?(): void;
}

export class Command {
  /** Usually the definition's. The JIT swaps in compiled code, and execution traces a wrapper. */
  run: Implementation;
  /** The definition's, unless there is a wrapper. */
  select: Selection | undefined;
  /** Set while `run` is a wrapper that every call must go through. */
  wrapped = false;
  deleted = false;
  watchers: readonly CommandWatcher[] | undefined = undefined;
  /** The commands that `namespace import` made from this one. They survive its redefinition. */
  importers: Set<Command> | undefined = undefined;
  /** The full name under which the VM has it at hand. */
  knownAs: string | undefined = undefined;
  /** Set until its namespace lists it. */
  newcomer: Newcomer | undefined = undefined;
  /** For the definition's own use. */
  cache: unknown = undefined;

  constructor(
    public namespace: Namespace,
    public name: string,
    public definition: Definition,
  ) {
    this.run = definition.run;
    this.select = definition.select;
  }

  get fullName(): string {
    return this.namespace.qualify(this.name);
  }

  watch(watcher: CommandWatcher): void {
    this.watchers = [watcher, ...(this.watchers ?? [])];
  }

  unwatch(watcher: CommandWatcher): void {
    this.watchers = this.watchers?.filter((other) => other !== watcher);
  }

  /** Sends every call through `wrapper`, or with `undefined` straight to the definition again. */
  wrap(wrapper: Implementation | undefined): void {
    this.wrapped = wrapper !== undefined;
    this.run = wrapper ?? this.definition.run;
    this.select = wrapper === undefined ? this.definition.select : undefined;
    this.namespace.interp.commandChanged(this.namespace, this.name);
  }

  /** Changes what the command does, keeping its traces and importers. */
  redefine(definition: Definition): void {
    this.definition = definition;
    this.cache = undefined;
    this.wrap(this.wrapped ? this.run : undefined);
  }
}
