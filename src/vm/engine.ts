/** What interpreters share: the built-ins that may be inlined, and the cache from text to bytecode. */

import { Builtins } from '../compiler/builtins.ts';
import { Source, type Bytecode, type Service } from '../compiler/bytecode.ts';
import { calculate } from '../compiler/calculator.ts';
import {
  compileProcedure,
  compileScript,
  compileSubstitution,
  compileWholeExpression,
  sourceOf,
} from '../compiler/compile.ts';
import { Compiler, type Probes } from '../compiler/compiler.ts';
import { SYNTAXES } from '../compiler/inline/index.ts';
import { endOfPart, keepsParts } from '../compiler/parts.ts';
import type { Procedure } from '../runtime/commands/procedure.ts';
import { fingerprint } from '../runtime/sightings.ts';
import { wordsAfter } from '../runtime/values/words.ts';
import { spend } from '../runtime/meter.ts';
import { NO_SHADOWS, type NamespaceTemplate, type Shadows } from '../runtime/namespace.ts';
import { TclText, unshared } from '../runtime/values/text.ts';
import { toText, type Value } from '../runtime/values/value.ts';
import { Executable } from './executable.ts';
import { TextCache } from './text-cache.ts';
import { Walk, walkFrame } from './walk.ts';
import type { Outcome } from '../runtime/completion.ts';
import type { Frame } from '../runtime/frame.ts';
import type { Interpreter } from '../runtime/interpreter.ts';

/**
 * When bytecode is translated to JavaScript: never, once it is hot, or from the first call. `stress`
 * is `always` with guards that also fail on purpose. The last two are for testing.
 */
export type JitMode = 'off' | 'hot' | 'always' | 'stress';

/** What a text is compiled as. The values below these are the kinds of substitution. */
export const enum Kind {
  Script = 8,
  TopLevel,
  Expression,
}

/** Calls and loop turns before code is hot. Generated code is slower than the VM until V8 has optimised it too. */
const PATIENCE = 200;
export const ENDLESS_PATIENCE = 2 ** 30;

const engines = new Map<JitMode, Engine>();

export class Engine {
  readonly builtins: Builtins;
  readonly patience: number;
  /** The code of a frame that runs the one command in its `args`. */
  readonly wordsCode: Executable;
  /** The code of a frame whose `name` is a `Walk`. */
  readonly walkCode: Executable;
  /** Hears the length of each text that is compiled. */
  onCompile: ((length: number) => void) | undefined = undefined;
  private readonly caches: TextCache<Executable>[] = [];
  private readonly bodies = new TextCache<Executable>();

  constructor(
    readonly library: NamespaceTemplate,
    readonly mode: JitMode,
    private readonly probes?: Probes,
  ) {
    this.builtins = new Builtins(library, SYNTAXES);
    this.patience = mode === 'off' ? ENDLESS_PATIENCE : mode === 'hot' ? PATIENCE : 0;
    this.wordsCode = this.codeOfService(invokeFrameWords);
    this.walkCode = this.codeOfService(walkFrame);
  }

  private codeOfService(service: Service): Executable {
    const compiler = new Compiler(
      new Source('', undefined),
      { builtins: this.builtins, shadows: NO_SHADOWS },
      false,
    );
    compiler.service(service, 0);
    return new Executable(this, compiler.finish(), undefined, NO_SHADOWS);
  }

  static shared(library: NamespaceTemplate, mode: JitMode): Engine {
    let engine = engines.get(mode);
    if (engine?.library !== library) engines.set(mode, (engine = new Engine(library, mode)));
    return engine;
  }

  /** The code for a script, an expression or a text to substitute: from the value, from the cache, or new. */
  codeFor(value: Value, kind: number, shadows: Shadows): Executable {
    return this.knownCode(value, kind, shadows) ?? this.newCode(value, kind, shadows);
  }

  /** The same for a script or a text to substitute, but one that has never been seen may be left to be walked. */
  codeOrWalk(value: Value, kind: number, shadows: Shadows): Executable | Walk {
    return (
      this.knownCode(value, kind, shadows) ?? this.walkOf(value, kind) ?? this.newCode(value, kind, shadows)
    );
  }

  /** A text that knows where it was written has code of its own. */
  private cacheFor(value: Value, kind: number): TextCache<Executable> | undefined {
    return value instanceof TclText && value.origin ? undefined : (this.caches[kind] ??= new TextCache());
  }

  /** Every `eval` passes here, so variants are looked at last. */
  private knownCode(value: Value, kind: number, shadows: Shadows): Executable | undefined {
    const own = this.ownCode(value, kind);
    if (own?.suits(shadows)) return own;
    const code = this.cacheFor(value, kind)?.get(toText(value));
    if (!code?.suits(shadows)) return (code ?? own)?.variantFor(shadows);
    if (typeof value === 'object') value.form = code;
    return code;
  }

  private ownCode(value: Value, kind: number): Executable | undefined {
    const form = typeof value === 'object' ? value.form : undefined;
    return form instanceof Executable && form.kind === kind && form.engine === this ? form : undefined;
  }

  protected newCode(value: Value, kind: number, shadows: Shadows): Executable {
    const cache = this.cacheFor(value, kind);
    const source = cache?.admits(toText(value)) ? new Source(unshared(toText(value)), undefined) : undefined;
    const code = new Executable(this, this.compile(source ?? sourceOf(value), kind, shadows), kind, shadows);
    code.replace((source && cache?.get(source.text)) ?? this.ownCode(value, kind));
    if (source !== undefined) cache?.add(source.text, code);
    if (typeof value === 'object') value.form = code;
    return code;
  }

  /** What `shortcut` makes of a text, if that has never been seen. The modes that are for testing compile everything. */
  private ifNew<Made>(
    value: Value,
    kind: number,
    shortcut: (text: string) => Made | undefined,
  ): Made | undefined {
    const cache = this.cacheFor(value, kind);
    if (cache === undefined || this.patience === 0 || this.probes !== undefined) return undefined;
    const print = fingerprint(toText(value));
    if (cache.seen.has(print)) return undefined;
    const made = shortcut(toText(value));
    if (made !== undefined) cache.seen.add(print);
    return made;
  }

  private walkOf(script: Value, kind: number): Walk | undefined {
    // Each part is a step, and the count must not depend on how a script is run.
    if (kind >= Kind.Script && endOfPart(toText(script), 0) < toText(script).length) return undefined;
    return this.ifNew(script, kind, (text) =>
      kind === Kind.Script
        ? Walk.ofScript(text, this.builtins)
        : Walk.ofSubstitution(text, kind, this.builtins),
    );
  }

  /** The code for an expression; but one that has never been seen may be simple enough to be worked out at once. */
  codeOrValue(expression: Value, scope: Frame): Executable | Value {
    const { shadows } = scope.namespace;
    return (
      this.knownCode(expression, Kind.Expression, shadows) ??
      this.ifNew(expression, Kind.Expression, (text) => calculate(text, scope, this.builtins)) ??
      this.newCode(expression, Kind.Expression, shadows)
    );
  }

  private compile(source: Source, kind: number, shadows: Shadows, from = 0): Bytecode {
    const environment = { builtins: this.builtins, shadows, probes: this.probes };
    const isScript = kind === Kind.Script || kind === Kind.TopLevel;
    const to = isScript ? endOfPart(source.text, from) : source.text.length;
    this.announce(to - from);
    if (kind === Kind.Expression) return compileWholeExpression(source, environment);
    if (kind < Kind.Script) return compileSubstitution(source, environment, kind);
    return compileScript(source, environment, kind === Kind.TopLevel, from, to);
  }

  private announce(length: number): void {
    this.onCompile?.(length);
    spend(length * 8);
  }

  /** The part of a script that comes after this one. */
  nextPart(code: Executable, shadows: Shadows): Executable {
    if (code.nextPart?.suits(shadows)) return code.nextPart;
    const { source, restAt } = code.bytecode;
    const next = new Executable(
      this,
      this.compile(source, code.kind as Kind, shadows, restAt),
      code.kind,
      shadows,
    );
    if (keepsParts(source.text)) code.nextPart = next;
    return next;
  }

  codeOfProcedure(procedure: Procedure, shadows: Shadows): Executable {
    const code = procedure.compiled as Executable | undefined;
    if (code !== undefined && code.engine === this && code.suits(shadows)) return code;
    return (procedure.compiled = this.findProcedure(procedure, shadows));
  }

  /** The same proc is defined again in each new interpreter, and the same lambda built again on each call. */
  private findProcedure(procedure: Procedure, shadows: Shadows): Executable {
    const text = toText(procedure.body);
    const cached = this.bodies.get(text);
    const known = cached && isSameProcedure(cached.kind as Procedure, procedure) ? cached : undefined;
    const suited = known?.variantFor(shadows);
    if (suited !== undefined) return suited;
    this.announce(text.length);
    const code = new Executable(
      this,
      compileProcedure(procedure, { builtins: this.builtins, shadows, probes: this.probes }),
      procedure,
      shadows,
    );
    if (this.bodies.admits(text)) this.bodies.add(text, code.replace(known));
    return code;
  }
}

export function invokeFrameWords(interp: Interpreter, { args, namespace }: Frame): Outcome {
  return args.length === 0 ? '' : interp.invoke(args[0], wordsAfter(args, 1), namespace);
}

function isSameProcedure(one: Procedure, other: Procedure): boolean {
  const [first, second] = [sourceOf(one.body).origin, sourceOf(other.body).origin];
  return (
    first?.file === second?.file &&
    first?.line === second?.line &&
    one.parameters.length === other.parameters.length &&
    one.parameters.every(
      ({ name, fallback }, at) =>
        name === other.parameters[at].name && fallback === other.parameters[at].fallback,
    ) &&
    one.namespaceVariables.join(' ') === other.namespaceVariables.join(' ')
  );
}
