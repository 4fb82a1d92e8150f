/** An interpreter, as built-in commands see it. The VM supplies the half that runs scripts. */

import type { CallSite, Lease } from './commands/call-site.ts';
import type { Command } from './commands/command.ts';
import type { Procedure } from './commands/procedure.ts';
import { attempt, Code, unwrap, type Completion, type Outcome, type Result } from './completion.ts';
import { Frame, type FrameContext } from './frame.ts';
import type { Host } from './host.ts';
import { Namespace, type NamespaceTemplate } from './namespace.ts';
import { errorCodeOf, errorInfoOf } from './return-options.ts';
import type { Key, Value } from './values/value.ts';
import { edit, exists, find, tryRead, unset, write, type Edit } from './variables/access.ts';
import { partsOfName } from './variables/element-name.ts';
import { findVariable, localNamed, obtainVariable } from './variables/lookup.ts';

/** State that a family of commands keeps per interpreter, made on first use by `interp.state(key)`. */
export interface StateKey<State> {
  create(interp: Interpreter): State;
  /** Releases whatever the state holds when the interpreter is deleted. */
  dispose?(state: State, interp: Interpreter): void;
  /**
   * Freezes the state for a snapshot, and returns how to make it anew in each spawned interpreter.
   * Throws if it cannot be copied. Without this, a spawned interpreter starts with `create`.
   */
  snapshot?(state: State, interp: Interpreter): (spawned: Interpreter) => State;
}

/** The kinds of substitution that `subst` makes. */
export const enum Substitution {
  Backslashes = 1,
  Variables = 2,
  Commands = 4,
  All = 7,
}

/** The command that a frame is running. */
export interface Location {
  readonly command: string;
  /** Counted from the start of the frame's script. */
  readonly line: number;
  /** Where the script was written, if that is known: `fileLine` is the command's line in `file`. */
  readonly file: string | undefined;
  readonly fileLine: number;
  /** The command as a stack trace shows it, as a cache. */
  quoted?: string;
}

/** Runs in place of every command while it is installed; see `intercept`. */
export type Interceptor = (command: Command, name: Value, args: Value[]) => Outcome;

export abstract class Interpreter {
  readonly global: Namespace;
  readonly globalScope: Frame;
  /** Holds `frame`. See `renewTop`. */
  top: { frame: Frame };
  /** Changes whenever a name may have come to mean another namespace variable than one that is still set. */
  variableEpoch = 0;
  /** The last absolute name of a namespace that was looked up, as a cache. */
  readonly latestNamespace = { name: '', found: undefined as Namespace | undefined };
  recursionLimit = 1000;
  /** Whether a local has ever had an unset trace, which must fire when its proc returns. */
  tracesLocals = false;
  /** The command of the running coroutine. */
  coroutine: Command | undefined = undefined;
  /** The last error that was caught or reached the top, for `info errorstack`. */
  lastError: Completion | undefined = undefined;
  deleted = false;
  readonly states = new Map<StateKey<unknown>, unknown>();

  constructor(
    template: NamespaceTemplate,
    readonly host: Host,
  ) {
    this.global = new Namespace(this, undefined, '', template);
    this.globalScope = new Frame(undefined, this.global, '', [], undefined);
    this.top = { frame: this.globalScope };
  }

  /** The frame that is running. */
  get frame(): Frame {
    return this.top.frame;
  }

  set frame(frame: Frame) {
    this.top.frame = frame;
  }

  /**
   * V8 has to note each store of a new object in an old one, and every call stores a frame twice. So the frame
   * is kept in an object that is replaced, whenever the fuel runs out, before it can grow old.
   */
  renewTop(): void {
    this.top = { frame: this.top.frame };
  }

  /** The scope whose variables the running command sees. */
  get scope(): Frame {
    return this.top.frame.scope;
  }

  get namespace(): Namespace {
    return this.top.frame.namespace;
  }

  state<State>(key: StateKey<State>): State {
    let state = this.states.get(key) as State | undefined;
    if (state === undefined) this.states.set(key, (state = key.create(this)));
    return state;
  }

  // Running things. All of these return errors rather than throwing them, except `invoke`.

  /**
   * Runs a script in `scope`. With a `context`, an error's trace gains a line such as
   * `("eval" body line 1)`. A `TclText` with an origin gives errors their file and line.
   */
  abstract evaluate(script: Value, scope?: Frame, context?: FrameContext): Outcome;

  /** Like `evaluate`, for a whole file or a line typed at a prompt: a trace names every enclosing command. */
  abstract evaluateTopLevel(script: Value, scope?: Frame, context?: FrameContext): Outcome;

  abstract evaluateExpression(expression: Value): Outcome;

  /** What `subst` does; `kinds` is a sum of `Substitution`s. */
  abstract substitute(text: Value, kinds: number, context?: FrameContext): Outcome;

  /** Calls a command in the current frame, falling back on `unknown`. Like the command itself, it may throw. */
  abstract invoke(name: Value, args: Value[], lookUpIn?: Namespace): Outcome;

  /** Calls a command in a frame of its own over `scope`, as if `words` were a script. Use it for callbacks. */
  abstract invokeIn(scope: Frame, words: readonly Value[], context?: FrameContext): Outcome;

  /** Calls a proc-like body in `namespace`. */
  abstract callProcedure(
    procedure: Procedure,
    namespace: Namespace,
    name: Value,
    args: Value[],
    context?: FrameContext,
  ): Outcome;

  /** `callProcedure` for a command made by `proc`. */
  abstract callProcedureCommand(command: Command, name: Value, args: Value[]): Outcome;

  /**
   * Runs `start` to its end, for callers that cannot be suspended: traces, deletion callbacks and the
   * host. Inside it `yield` is an error and waiting blocks.
   */
  abstract runNow(start: () => Outcome): Result;

  /** The command that a frame is running, if it runs a script. */
  abstract locate(frame: Frame): Location | undefined;

  /** A new interpreter with the built-ins and this one's engine settings. */
  abstract createInterpreter(host: Host): Interpreter;

  /** A new scope in `namespace`, one level down, for `namespace eval` and its like to evaluate a script in. */
  namespaceScope(namespace: Namespace, name: Value, args: readonly Value[], context?: FrameContext): Frame {
    return new Frame(this.frame, namespace, name, args, context);
  }

  // Keeping cached lookups and inlined built-ins true.

  /** What to run for the site's name in `namespace`. */
  abstract commandAt(site: CallSite, namespace: Namespace): Command;
  /** For how long to keep what `namespace.findCommand(name)` gives. */
  abstract leaseFor(namespace: Namespace, name: string): Lease;
  /** Says that a command is about to be called by its full name. */
  abstract expectCall(command: Command, fullName: string): void;
  /** `former` is the command that had the name, if it has lost it. */
  abstract commandChanged(namespace: Namespace, name: string, former?: Command): void;
  abstract pathChanged(namespace: Namespace): void;
  /** Forgets every cached lookup. */
  abstract everythingChanged(): void;
  /** Sends every command, inlined ones too, through `interceptor` until it is replaced. Returns the previous one. */
  abstract intercept(interceptor: Interceptor | undefined): Interceptor | undefined;

  // Variables, by their full name such as `x`, `::a::b` or `table(key)`. These fire traces and throw errors.

  getVar(fullName: Value, scope = this.scope): Value {
    return unwrap(this.tryVar(fullName, scope));
  }

  /** The same, but the error for a missing variable is returned. */
  tryVar(fullName: Value, scope = this.scope): Result {
    const plain = localNamed(scope, fullName)?.value;
    if (plain !== undefined) return plain;
    const { name, key } = partsOfName(fullName);
    return tryRead(this, findVariable(scope, name), name, key);
  }

  /** The value, or `undefined` if there is none. */
  findVar(fullName: Value, scope = this.scope): Value | undefined {
    const plain = localNamed(scope, fullName)?.value;
    if (plain !== undefined) return plain;
    const { name, key } = partsOfName(fullName);
    return find(this, findVariable(scope, name), name, key);
  }

  existsVar(fullName: Value, scope = this.scope): boolean {
    const { name, key } = partsOfName(fullName);
    return exists(this, findVariable(scope, name), name, key);
  }

  setVar(fullName: Value, value: Value, scope = this.scope): Value {
    const local = localNamed(scope, fullName);
    if (local?.flags === 0) return (local.value = value);
    const { name, key } = partsOfName(fullName);
    const variable = obtainVariable(scope, name, 'set', key);
    const isPlain = key === undefined && variable.target.flags === 0;
    return isPlain ? (variable.target.value = value) : write(this, variable, name, key, value);
  }

  setElement(name: string, key: Key, value: Value, scope = this.scope): Value {
    return write(this, obtainVariable(scope, name, 'set', key), name, key, value);
  }

  editVar(fullName: Value, change: Edit, args: Value[], scope = this.scope): Value {
    const { name, key } = partsOfName(fullName);
    const verb = change.reads === 'required' ? 'read' : (change.verb ?? 'set');
    return edit(this, obtainVariable(scope, name, verb, key), name, key, change, args, true);
  }

  /** Gives an error, rather than throwing it, if there is no such variable. */
  unsetVar(fullName: Value, complain = true, scope = this.scope): Completion | undefined {
    const { name, key } = partsOfName(fullName);
    return unset(this, findVariable(scope, name), name, key, complain);
  }

  /** Call when a completion is caught and goes no further: an error is copied to `errorInfo` and `errorCode`. */
  noteCaught(completion: Completion): void {
    if (completion.code === Code.Error || completion.errorStack !== undefined) this.lastError = completion;
    if (completion.code !== Code.Error) return;
    this.setQuietly('errorCode', errorCodeOf(completion));
    this.setQuietly('errorInfo', errorInfoOf(completion));
  }

  private setQuietly(globalName: string, value: Value): void {
    const { variables } = this.global;
    const variable = variables.get(globalName);
    if (variable?.flags === 0) variable.value = value;
    else attempt(() => write(this, variables.obtain(globalName), `::${globalName}`, undefined, value));
  }
}
