/** The interpreter that runs scripts: it makes frames for them, and hands those to the tiers. */

import { intern } from '../compiler/names.ts';
import type { CallSite, Lease } from '../runtime/commands/call-site.ts';
import type { Command } from '../runtime/commands/command.ts';
import type { Procedure } from '../runtime/commands/procedure.ts';
import { NO_WORDS, wordsAfter } from '../runtime/values/words.ts';
import {
  attempt,
  Completion,
  isError,
  tclError,
  toCompletion,
  type Outcome,
  type Result,
} from '../runtime/completion.ts';
import { Frame, type FrameContext } from '../runtime/frame.ts';
import type { Host } from '../runtime/host.ts';
import { Interpreter, type Interceptor, type Location } from '../runtime/interpreter.ts';
import { meter } from '../runtime/meter.ts';
import type { Namespace, NamespaceTemplate } from '../runtime/namespace.ts';
import { newcomerNamed } from '../runtime/newcomer.ts';
import {
  andThen,
  cannotYield,
  runRoutine,
  scheduler,
  SUSPENDED,
  Thread,
  type Routine,
} from '../runtime/suspension.ts';
import { JOINED_AS_TEXT } from '../runtime/values/concat.ts';
import { doubleFormat, TclDouble } from '../runtime/values/double.ts';
import { listOf, TclList } from '../runtime/values/list.ts';
import { TclText } from '../runtime/values/text.ts';
import { toText, type Value } from '../runtime/values/value.ts';
import { Variable } from '../runtime/variables/variable.ts';
import { Engine, Kind, type JitMode } from './engine.ts';
import { codeOf, Executable, type Call } from './executable.ts';
import { deliver, enter, enterForWords } from './execution.ts';
import { Resolver, standInFor } from './resolver.ts';
import { ShadowWatch } from './shadows.ts';
import { bindSlots } from './slots.ts';
import { locate } from './stack-trace.ts';
import { isLikeCall, Walk } from './walk.ts';

interface MachineOptions {
  readonly jit?: JitMode;
  /** An engine of its own, such as one with probes, in place of the shared one for `jit`. */
  readonly engine?: Engine;
  /** What the global namespace starts with, if not just the library. */
  readonly template?: NamespaceTemplate;
}

export class Machine extends Interpreter {
  readonly engine: Engine;
  private readonly resolver = new Resolver(this);
  private shadowWatch: ShadowWatch | undefined = undefined;

  constructor(
    library: NamespaceTemplate,
    host: Host,
    { jit = 'hot', engine, template = library }: MachineOptions = {},
  ) {
    super(template, host);
    this.engine = engine ?? Engine.shared(library, jit);
  }

  createInterpreter(host: Host): Machine {
    return new Machine(this.engine.library, host, { engine: this.engine });
  }

  // Scripts

  evaluate(script: Value, scope = this.scope, context?: FrameContext): Outcome {
    if (!(script instanceof TclList)) return this.runText(script, Kind.Script, scope, context);
    // A list that has never been a string is one command, and needs no parsing.
    const words = script.refresh().lasting();
    return script.form === JOINED_AS_TEXT && !isLikeCall(this.engine.builtins, toText(words[0]), words[1])
      ? this.runText(toText(script), Kind.Script, scope, context)
      : this.invokeIn(scope, words, context);
  }

  evaluateTopLevel(script: Value, scope = this.scope, context?: FrameContext): Outcome {
    return this.runText(script, Kind.TopLevel, scope, context);
  }

  evaluateExpression(expression: Value): Outcome {
    if (isOwnValue(expression)) return expression;
    const { engine, scope } = this;
    let code: Executable | Value;
    try {
      // It is a step in either case, and only a frame can wait for the supervisors.
      code =
        meter.fuel > 0
          ? engine.codeOrValue(expression, scope)
          : engine.codeFor(expression, Kind.Expression, scope.namespace.shadows);
    } catch (thrown) {
      return toCompletion(thrown);
    }
    if (code instanceof Executable) return this.runScript(code, '', scope, undefined);
    meter.fuel--;
    return code;
  }

  substitute(text: Value, kinds: number, context?: FrameContext): Outcome {
    return this.runText(text, kinds, this.scope, context);
  }

  private runText(text: Value, kind: number, scope: Frame, context: FrameContext | undefined): Outcome {
    const { engine } = this;
    const { shadows } = scope.namespace;
    let code: Executable | Walk;
    try {
      const mayWalk = kind < Kind.Script || (kind === Kind.Script && context?.seamless === undefined);
      code = mayWalk ? engine.codeOrWalk(text, kind, shadows) : engine.codeFor(text, kind, shadows);
    } catch (thrown) {
      return toCompletion(thrown);
    }
    if (code instanceof Walk) return this.runScript(engine.walkCode, code, scope, context);
    if (code.bytecode.restAt !== undefined) return attemptRoutine(this.runParts(code, scope, context));
    return this.runScript(code, '', scope, context);
  }

  private *runParts(code: Executable, scope: Frame, context: FrameContext | undefined): Routine {
    for (; ; code = this.engine.nextPart(code, scope.namespace.shadows)) {
      const result = yield this.runScript(code, '', scope, context);
      if (result instanceof Completion || code.bytecode.restAt === undefined) return result;
    }
  }

  invokeIn(scope: Frame, words: readonly Value[], context?: FrameContext): Outcome {
    if (this.deleted) return deletedError();
    const { wordsCode } = this.engine;
    const frame = new Frame(
      this.top.frame,
      scope.namespace,
      '',
      words,
      context,
      wordsCode,
      wordsCode.unbound,
    );
    frame.scope = scope;
    return enterForWords(this, frame);
  }

  private runScript(code: Executable, name: Value, scope: Frame, context: FrameContext | undefined): Outcome {
    if (this.deleted) return deletedError();
    const frame = new Frame(
      this.top.frame,
      scope.namespace,
      name,
      NO_WORDS,
      context,
      code,
      bindSlots(code, scope),
    );
    frame.scope = scope;
    return enter(this, frame);
  }

  /** Runs the command at the frame's `Op.Detour` from its text. */
  detour(frame: Frame): Completion {
    const { detours, bytecode } = codeOf(frame);
    const { start = 0, end } = detours?.get(frame.pc) ?? {};
    const { text, origin } = bytecode.source;
    const script = new TclText(
      text.slice(start, end),
      origin && { file: origin.file, line: bytecode.source.fileLineAt(start) },
    );
    const outcome = andThen(this.evaluate(script), (result) => {
      if (isError(result)) {
        result.logged = true;
        result.errorLine += bytecode.source.lineAt(start) - 1;
      }
      return result;
    });
    return deliver(frame, outcome);
  }

  runNow(start: () => Outcome): Result {
    const { frame } = this;
    const { canSuspendToWait } = scheduler;
    scheduler.canSuspendToWait = false;
    scheduler.barriers++;
    try {
      let outcome = attempt(start);
      if (outcome !== SUSPENDED) return outcome;
      const thread = new Thread(() => this.frame.depth);
      while ((outcome = thread.run(outcome)) === SUSPENDED) {
        const { request } = scheduler;
        outcome = request.kind === 'wait' ? attempt(() => request.wait.block()) : cannotYield();
      }
      return outcome;
    } finally {
      scheduler.barriers--;
      scheduler.canSuspendToWait = canSuspendToWait;
      this.frame = frame;
    }
  }

  locate(frame: Frame): Location | undefined {
    return locate(frame);
  }

  // Calls

  invoke(name: Value, args: Value[], lookUpIn = this.top.frame.namespace): Outcome {
    return this.commandFor(name, lookUpIn).run(this, name, args);
  }

  /** What to run for a name that was computed. */
  commandFor(name: Value, namespace: Namespace): Command {
    const { resolver } = this;
    return resolver.callable(newcomerNamed(name, this) ?? resolver.find(namespace, toText(name)), namespace);
  }

  commandAt(site: CallSite, namespace: Namespace): Command {
    const known = site.resolver === namespace.resolver && site.lease.holds;
    return known ? (site.command as Command) : this.bindSite(site, namespace);
  }

  bindSite(site: CallSite, namespace: Namespace): Command {
    if (site.command === undefined) site.name = intern(site.name);
    const standIn = standInFor(namespace);
    const found = standIn.findCommand(site.name);
    // What stands for a missing command belongs to one namespace.
    site.resolver = found === undefined && standIn !== namespace ? undefined : namespace.resolver;
    site.lease = this.leaseFor(standIn, site.name);
    return (site.command = this.resolver.callable(found, namespace));
  }

  callProcedureCommand(command: Command, name: Value, args: Value[]): Outcome {
    const procedure = command.definition as Procedure;
    return isLukewarm(procedure)
      ? this.callWithFrame(procedure, command.namespace, name, args, undefined)
      : this.callAndConnect(command, name, args);
  }

  /** If there is generated code, later calls of the command go straight to that. */
  private callAndConnect(command: Command, name: Value, args: Value[]): Outcome {
    const procedure = command.definition as Procedure;
    const call = this.generatedCall(procedure, command.namespace);
    if (call !== undefined && !command.wrapped) command.run = call;
    return this.callProcedure(procedure, command.namespace, name, args);
  }

  callProcedure(
    procedure: Procedure,
    namespace: Namespace,
    name: Value,
    args: Value[],
    context?: FrameContext,
  ): Outcome {
    const call = this.generatedCall(procedure, namespace);
    if (call !== undefined) return call(this, name, args, namespace, context);
    return this.callWithFrame(procedure, namespace, name, args, context);
  }

  private generatedCall(procedure: Procedure, { shadows }: Namespace): Call | undefined {
    const code = procedure.compiled as Executable | undefined;
    return code?.engine === this.engine && code.shadows === shadows ? code.call : undefined;
  }

  callWithFrame(
    procedure: Procedure,
    namespace: Namespace,
    name: Value,
    args: Value[],
    context: FrameContext | undefined,
  ): Outcome {
    let code: Executable;
    try {
      code = this.engine.codeOfProcedure(procedure, namespace.shadows);
    } catch (thrown) {
      return toCompletion(thrown);
    }
    const variables = bindArguments(code, procedure, args);
    if (variables === undefined) return procedure.wrongArgs(name);
    code.calls++;
    return enter(this, new Frame(this.top.frame, namespace, name, args, context, code, variables));
  }

  // Changes to commands

  private get shadows(): ShadowWatch {
    return (this.shadowWatch ??= new ShadowWatch(this.engine.builtins, this.global));
  }

  leaseFor(namespace: Namespace, name: string): Lease {
    return this.resolver.leaseFor(namespace, name);
  }

  expectCall(command: Command, fullName: string): void {
    this.resolver.keepAtHand(command, fullName);
  }

  commandChanged(namespace: Namespace, name: string, former?: Command): void {
    this.resolver.changed(namespace, name, former);
    if (this.engine.builtins.affectedBy(name) !== undefined) this.shadows.commandChanged(namespace, name);
  }

  pathChanged(namespace: Namespace): void {
    this.resolver.pathChanged();
    if (!namespace.deleted) this.shadowWatch?.pathChanged(namespace);
  }

  /** A deleted namespace hears of no redefined built-in while its code is suspended. */
  catchUp(namespace: Namespace): void {
    this.shadowWatch?.update(namespace);
  }

  everythingChanged(): void {
    this.resolver.forgetAll();
    this.shadowWatch?.updateAll();
  }

  intercept(interceptor: Interceptor | undefined): Interceptor | undefined {
    const previous = this.resolver.interceptor;
    this.resolver.interceptor = interceptor;
    this.shadows.everything = interceptor !== undefined;
    this.everythingChanged();
    return previous;
  }
}

/** Whether an expression is a number that would read back as itself. */
function isOwnValue(expression: Value): boolean {
  if (!(expression instanceof TclDouble)) return typeof expression === 'number';
  return expression.text === undefined && doubleFormat.precision === 0 && !Number.isNaN(expression.value);
}

/** Neither new nor hot. See `isDue` for why those two share a path. */
function isLukewarm({ compiled }: Procedure): boolean {
  return compiled !== undefined && (compiled as Executable).patience > 0;
}

/** The variables of a new call, or `undefined` if the number of arguments is wrong. */
function bindArguments(
  code: Executable,
  { parameters, variadic }: Procedure,
  args: Value[],
): Variable[] | undefined {
  const named = variadic ? parameters.length - 1 : parameters.length;
  if (args.length > named && !variadic) return undefined;
  const { slots } = code.bytecode;
  const variables = code.unbound.slice();
  let slot = 0;
  for (; slot < named; slot++) {
    const value = slot < args.length ? args[slot] : parameters[slot].fallback;
    if (value === undefined) return undefined;
    variables[slot] = new Variable(value);
  }
  if (variadic) variables[slot++] = new Variable(listOf(wordsAfter(args, named)));
  for (; slot < slots.length; slot++) if (slots[slot].local) variables[slot] = new Variable(undefined);
  return variables;
}

function attemptRoutine(routine: Routine): Outcome {
  return attempt(() => runRoutine(routine));
}

function deletedError(): Completion {
  const message = 'attempt to call eval in deleted interpreter';
  return tclError(message, 'TCL', 'IDELETE', message);
}
