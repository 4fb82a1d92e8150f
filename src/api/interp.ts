/** The interpreter as a host sees it. */

import { createQualified, deleteCommand } from '../runtime/commands/table.ts';
import { tclError, type Outcome } from '../runtime/completion.ts';
import type { Host } from '../runtime/host.ts';
import { TclText } from '../runtime/values/text.ts';
import type { Value } from '../runtime/values/value.ts';
import { standardLibrary } from '../stdlib/index.ts';
import { deleteInterpreter } from '../stdlib/interps/teardown.ts';
import { offerPackage } from '../stdlib/packages/registry.ts';
import type { JitMode } from '../vm/engine.ts';
import { Machine } from '../vm/machine.ts';
import { Caller } from './caller.ts';
import {
  bind,
  Binding,
  callHost,
  HostDefinition,
  mathCommand,
  type CommandOptions,
  type HostCommand,
} from './host-commands.ts';
import { Image } from './image.ts';
import { MemoryFiles } from './memory-files.ts';
import {
  checkFunction,
  checkKeys,
  checkString,
  isAsyncOptions,
  mergeLimits,
  type AsyncOptions,
  type InterpOptions,
  type ScriptOptions,
  type SpawnOptions,
} from './options.ts';
import { CONSOLE, withOutput } from './output.ts';
import { Session } from './session.ts';
import { TclValue, toValue, type TclInput } from './value.ts';
import { watchVariable, type Watcher } from './watchers.ts';

/** A script that is compiled once and run many times. See `Interp.compile`. */
export interface Script {
  run(): TclValue;
  runAsync(options?: AsyncOptions): Promise<TclValue>;
}

/** A frozen interpreter. See `Interp.snapshot`. */
export interface Snapshot {
  /** A new, isolated interpreter. Options that are left out are those of the original. */
  spawn(options?: SpawnOptions): Interp;
}

const SPAWN_OPTIONS = ['limits', 'stdout', 'stderr'];
const OPTIONS = [...SPAWN_OPTIONS, 'host', 'files', 'jit'];

/** Makes an `Interp` for an interpreter that already exists. */
class Existing {
  constructor(
    readonly session: Session,
    readonly caller: Caller | undefined,
  ) {}
}

/**
 * A Tcl interpreter. Unless it is given a `host`, its scripts reach nothing but their output.
 *
 * A method that fails throws `TclError`, and the interpreter stays usable. Called from a host command,
 * methods see that command's variables and share its limits; otherwise they work at the global level.
 *
 * @example
 * const tcl = new Interp({ limits: { timeMs: 1000 } });
 * tcl.eval('expr {6 * 7}').toNumber(); // => 42
 */
export class Interp {
  readonly #session: Session;
  /** The asynchronous host command that this `Interp` was given to. */
  readonly #givenTo: Caller | undefined;

  constructor(options: InterpOptions = {}) {
    const existing = options instanceof Existing ? options : undefined;
    this.#session = existing?.session ?? newSession(options);
    this.#givenTo = existing?.caller;
    if (this.#givenTo !== undefined) return;
    const session = this.#session;
    bind(new Binding(session, (caller) => (caller ? handleOn(session, caller) : this)));
  }

  get #caller(): Caller | undefined {
    const session = this.#session;
    return session.busy
      ? (session.caller ?? this.#givenTo?.innermostWaiting() ?? Caller.of(session))
      : undefined;
  }

  #run(start: () => Outcome): TclValue {
    return new TclValue(this.#session.run(start, this.#caller), this.#session.reader);
  }

  async #runAsync(start: () => Outcome, options: AsyncOptions | undefined): Promise<TclValue> {
    const session = this.#session;
    return new TclValue(await session.runAsync(start, options?.signal, this.#caller), session.reader);
  }

  #perform<Returned>(action: (machine: Machine) => Returned): Returned {
    return this.#session.perform(() => action(this.#session.machine), this.#caller);
  }

  #evaluator(script: Value): () => Outcome {
    const { machine } = this.#session;
    return () => machine.evaluateTopLevel(script);
  }

  #invoker(name: string, args: readonly unknown[]): () => Outcome {
    const { machine } = this.#session;
    const words: Value[] = [checkString(name, 'a command name')];
    for (let at = 0; at < args.length; at++) words.push(toValue(args[at]));
    return () => machine.invokeIn(machine.scope, words);
  }

  /**
   * Runs a script and returns its result.
   *
   * @example
   * new Interp().eval('string toupper tcl').toString(); // => 'TCL'
   */
  eval(script: string | TclValue, options?: ScriptOptions): TclValue {
    return this.#run(this.#evaluator(scriptValue(script, options)));
  }

  /**
   * Like `eval`, but the script can wait for promises and gives way to the event loop. Calls that
   * overlap run in order.
   *
   * @example
   * const tcl = new Interp();
   * tcl.define('lookup', async ([key]) => `value of ${key}`);
   * (await tcl.evalAsync('lookup a', { signal: AbortSignal.timeout(5000) })).toString(); // => 'value of a'
   */
  async evalAsync(script: string | TclValue, options?: ScriptOptions & AsyncOptions): Promise<TclValue> {
    return this.#runAsync(this.#evaluator(scriptValue(script, options)), options);
  }

  /**
   * Calls one command. The arguments are values, and are never parsed as code.
   *
   * @example
   * new Interp().call('llength', ['[exit]', '$x y']).toNumber(); // => 2
   */
  call(name: string, ...args: TclInput[]): TclValue {
    return this.#run(this.#invoker(name, args));
  }

  /**
   * The asynchronous `call`. A last argument of `{ signal }` is its options.
   *
   * @example
   * const signal = AbortSignal.timeout(5000);
   * (await new Interp().callAsync('join', [1, 2], '+', { signal })).toString(); // => '1+2'
   */
  async callAsync(name: string, ...args: (TclInput | AsyncOptions)[]): Promise<TclValue> {
    const options = isAsyncOptions(args.at(-1)) ? (args.pop() as AsyncOptions) : undefined;
    return this.#runAsync(this.#invoker(name, args), options);
  }

  /**
   * A script that keeps its bytecode. As in any script, a syntax error is raised when it is reached.
   *
   * @example
   * const next = new Interp().compile('incr counter');
   * next.run();
   * (await next.runAsync()).toNumber(); // => 2
   */
  compile(script: string | TclValue, options?: ScriptOptions): Script {
    const value = scriptValue(script, options);
    const start = this.#evaluator(typeof value === 'string' ? new TclText(value) : value);
    return { run: () => this.#run(start), runAsync: (asyncOptions) => this.#runAsync(start, asyncOptions) };
  }

  /**
   * The value of a variable or an element such as `table(key)`, or undefined if there is none.
   *
   * @example
   * const tcl = new Interp();
   * tcl.eval('set size(width) 80');
   * tcl.getVar('size(width)').toNumber(); // => 80
   * tcl.getVar('missing'); // => undefined
   */
  getVar(name: string): TclValue | undefined {
    checkString(name, 'a variable name');
    const value = this.#perform((machine) => machine.findVar(name));
    return value === undefined ? undefined : new TclValue(value, this.#session.reader);
  }

  /**
   * @example
   * const tcl = new Interp();
   * tcl.setVar('user', { name: 'Ann', roles: ['admin'] });
   * tcl.eval('dict get $user name').toString(); // => 'Ann'
   */
  setVar(name: string, value: TclInput): void {
    checkString(name, 'a variable name');
    const converted = toValue(value);
    const { machine } = this.#session;
    this.#session.run(() => machine.setVar(name, converted), this.#caller);
  }

  /**
   * Calls `watcher` whenever a global or namespace variable is written or unset, until the returned
   * function is called. If the watcher throws, the write reports that error.
   *
   * @example
   * const tcl = new Interp();
   * const seen = [];
   * tcl.watch('level', (value) => seen.push(value?.toNumber()));
   * tcl.eval('set level 1; incr level; unset level');
   * seen; // => [1, 2, undefined]
   */
  watch(name: string, watcher: Watcher): () => void {
    checkString(name, 'a variable name');
    checkFunction(watcher, 'a watcher');
    const stop = this.#perform((machine) => watchVariable(machine, name, watcher));
    return () => (this.#session.machine.deleted ? undefined : this.#perform(stop));
  }

  /**
   * Makes a function a command. It may return a value or a promise of one. A generator may yield
   * scripts to run them in its caller's scope, and promises to wait for them.
   *
   * @example
   * const tcl = new Interp();
   * tcl.define('greet', ([name]) => `hello ${name}`, { usage: 'name' });
   * tcl.eval('greet Ann').toString(); // => 'hello Ann'
   * tcl.eval('greet'); // throws TclError: wrong # args: should be "greet name"
   */
  define(name: string, command: HostCommand, options: CommandOptions = {}): void {
    checkString(name, 'a command name');
    checkKeys(options, ['usage', 'loop'], 'option');
    const definition = new HostDefinition(checkFunction(command, 'a command'), options);
    this.#perform((machine) => createQualified(machine.global, name, definition));
  }

  /**
   * Makes a function of numbers available in `expr`.
   *
   * @example
   * const tcl = new Interp();
   * tcl.defineFunction('clamp', (x, low, high) => Math.min(Math.max(x, low), high));
   * tcl.eval('expr {clamp(15, 0, 10) + 1}').toNumber(); // => 11
   */
  defineFunction(name: string, compute: (...args: number[]) => TclInput): void {
    checkString(name, 'a function name');
    this.define(`::tcl::mathfunc::${name}`, mathCommand(name, checkFunction(compute, 'a math function')));
  }

  /**
   * Offers a package. `load` runs when a script first requires it, and may return a promise.
   *
   * @example
   * const tcl = new Interp();
   * tcl.definePackage('ids', '1.2', (interp) => interp.define('ids::next', () => 7));
   * tcl.eval('package require ids 1; ids::next').toNumber(); // => 7
   */
  definePackage(name: string, version: string, load: (interp: Interp) => unknown): void {
    checkString(name, 'a package name');
    checkString(version, 'a version');
    checkFunction(load, 'a package loader');
    const action = (interp: Interp): unknown => {
      const loading = load(interp);
      return loading instanceof Promise ? loading.then(() => '') : '';
    };
    this.#perform((machine) =>
      offerPackage(machine, name, version, (interp) => callHost(interp, name, action)),
    );
  }

  /**
   * Deletes commands.
   *
   * @example
   * const tcl = new Interp();
   * tcl.remove('after', 'vwait');
   * tcl.eval('after 100'); // throws TclError: invalid command name "after"
   */
  remove(...names: string[]): void {
    for (const name of names) checkString(name, 'a command name');
    this.#perform(({ global }) => {
      const commands = names.map((name) => {
        const command = global.findCommand(name);
        if (command !== undefined) return command;
        throw tclError(`can't delete "${name}": command doesn't exist`, 'TCL', 'LOOKUP', 'COMMAND', name);
      });
      commands.forEach(deleteCommand);
    });
  }

  /**
   * In a host command: aborts when the script is cancelled, disposed of or out of time.
   *
   * @example
   * const tcl = new Interp({ limits: { timeMs: 20 } });
   * let cancelled = false;
   * tcl.define('query', (args, { signal }) => new Promise(() => (signal.onabort = () => (cancelled = true))));
   * await tcl.evalAsync('query').catch(() => {});
   * cancelled; // => true
   */
  get signal(): AbortSignal {
    const run = this.#session.active ?? this.#caller?.run;
    return run?.signal ?? AbortSignal.abort();
  }

  /**
   * Freezes the interpreter's procs, variables, namespaces, objects and host commands. Throws if it has
   * something that cannot be copied, such as an open channel or a coroutine.
   *
   * @example
   * const tcl = new Interp();
   * tcl.eval('set hits 0; proc hit {} {incr ::hits}');
   * const template = tcl.snapshot();
   * template.spawn().call('hit').toNumber(); // => 1
   * template.spawn().call('hit').toNumber(); // => 1
   */
  snapshot(): Snapshot {
    const { machine, limits, busy, active } = this.#session;
    const image = this.#perform(() => {
      if (busy || active)
        throw tclError('cannot snapshot a running interpreter', 'TCL', 'OPERATION', 'SNAPSHOT');
      return new Image(machine);
    });
    const host = withOwnEnvironment(machine.host);
    return {
      spawn(options: SpawnOptions = {}) {
        checkKeys(options, SPAWN_OPTIONS, 'option');
        const copy = image.create(withOutput(withOwnEnvironment(host), options));
        image.restore(copy);
        return handleOn(new Session(copy, mergeLimits(options.limits, limits)), undefined);
      },
    };
  }

  /**
   * Stops any running script, and closes the interpreter's channels, timers and children.
   *
   * @example
   * const tcl = new Interp();
   * tcl.dispose();
   * tcl.eval('list'); // throws TclError: attempt to call eval in deleted interpreter
   */
  dispose(): void {
    const { machine } = this.#session;
    if (!machine.deleted) this.#session.close(() => deleteInterpreter(machine));
  }
}

function handleOn(session: Session, caller: Caller | undefined): Interp {
  return new Interp(new Existing(session, caller) as InterpOptions);
}

function newSession(options: InterpOptions): Session {
  checkKeys(options, OPTIONS, 'option');
  const { files, host = CONSOLE } = options;
  if (files !== undefined && host.files !== undefined)
    throw new TypeError('give either files or a host with a file system, not both');
  const granted = withOutput(
    files === undefined ? host : { ...host, files: new MemoryFiles(files) },
    options,
  );
  const machine = new Machine(standardLibrary, granted, { jit: jitMode(options.jit) });
  return new Session(machine, mergeLimits(options.limits));
}

/** The tests also pass the modes that force the JIT. */
function jitMode(jit: unknown = true): JitMode {
  if (typeof jit === 'boolean') return jit ? 'hot' : 'off';
  if (jit === 'always' || jit === 'stress') return jit;
  throw new TypeError('jit must be true or false');
}

function scriptValue(script: string | TclValue, options: ScriptOptions | undefined): Value {
  const file = options?.file;
  if (script instanceof TclValue && file === undefined) return toValue(script);
  const text = script instanceof TclValue ? script.toString() : checkString(script, 'a script');
  return file === undefined ? text : new TclText(text, { file: checkString(file, 'file'), line: 1 });
}

function withOwnEnvironment(host: Host): Host {
  const { environment } = host;
  return environment
    ? { ...host, environment: Object.assign(Object.create(null) as object, environment) }
    : host;
}
