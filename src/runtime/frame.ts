/** Frames: the state of each running proc or script, kept on the heap. */

import { tclError, type Completion } from './completion.ts';
import type { Namespace } from './namespace.ts';
import { TclList } from './values/list.ts';
import { integerOf } from './values/number.ts';
import { toText, type Value } from './values/value.ts';
import { joinWords, wordsOf, NO_WORDS } from './values/words.ts';
import type { VariableTable } from './variables/table.ts';
import type { Variable } from './variables/variable.ts';

/** For each local: its bare value, or else the variable that it is or stands for. */
export type Packed = readonly (Value | Variable | undefined)[];

/** Where a compiled proc keeps its locals. */
export interface Layout {
  /** The slot of each local that the body names, parameters first. */
  readonly localSlots: ReadonlyMap<string, number>;
  /** The variables of its namespace that the body sees without `variable`, whether or not they have slots. */
  readonly namespaceVariables: readonly string[];
  /** The variables of a frame whose locals are packed. */
  unpack(packed: Packed): Variable[];
  /** Makes a frame look up again whatever is not one of its locals. */
  unbind(variables: Variable[]): void;
}

/** Says what a frame is running, when that is not simply a proc. Object systems keep their call state here. */
export interface FrameContext {
  /** The words before `line N` in a stack trace, such as `"eval" body`; or a whole clause in parentheses. */
  describe(frame: Frame): string | undefined;
  /** Where tclsh compiles this body, if it is a literal, into its caller, so that a stack trace shows no step. */
  readonly seamless?: 'always' | 'in procs';
  /** The words between the command's name and the arguments of the body, such as the name of a method. */
  readonly leading?: readonly Value[];
  /** The lambda that `apply` is running. */
  readonly lambda?: Value;
  /** What the calling command keeps meanwhile, for a memory limit to count. */
  readonly holds?: readonly unknown[];
}

export function contextNamed(description: string, holds?: readonly unknown[]): FrameContext {
  return { describe: () => description, holds };
}

/**
 * A proc call, `namespace eval` and the global level each make a *scope*: a level that `uplevel` and
 * `info level` count. A script run by `eval` or `uplevel` has a frame too, but uses another's scope.
 */
export class Frame {
  /** The frame whose variables this one sees; itself if it is a scope. */
  scope: Frame = this;
  /** How many frames are nested here, for the recursion limit. */
  readonly depth: number;
  /** Locals that the body does not name. */
  extraLocals: VariableTable | undefined = undefined;
  /** The command that `tailcall` has left to run in this frame's place. */
  tailCall: Value[] | undefined = undefined;
  /** The instruction being run, and the operands, while the frame is waiting or changing tiers. */
  pc = 0;
  stack: unknown[] | undefined = undefined;

  /** All that generated code leaves here of the locals, until somebody needs more. */
  packed: Packed | undefined = undefined;

  constructor(
    /** The frame that was running when this one began. */
    public parent: Frame | undefined,
    readonly namespace: Namespace,
    readonly name: Value,
    readonly args: readonly Value[],
    readonly context: FrameContext | undefined,
    /** The bytecode being run, if any. */
    public code?: Layout,
    /** See `variables`. Undefined while the locals are packed. */
    public unpacked?: Variable[],
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  /** The variables that the bytecode names, by slot. */
  get variables(): Variable[] {
    return (this.unpacked ??= this.code?.unpack(this.packed ?? []) ?? []);
  }

  /** Of a scope: the command that made it, as `info level` shows that. */
  get words(): Value[] {
    return joinWords(joinWords(wordsOf(this.name), this.context?.leading ?? NO_WORDS), this.args);
  }

  /** Of a scope: its locals' slots, if it is the call of a proc, lambda or method. */
  get layout(): Layout | undefined {
    return this.code;
  }

  /** Of a scope: the scope one level up. */
  get caller(): Frame | undefined {
    return this.parent?.scope;
  }

  /** Of a scope: its number in `info level`. */
  get level(): number {
    let level = 0;
    for (let scope = this.caller; scope !== undefined; scope = scope.caller) level++;
    return level;
  }

  /** Of a scope: the one this many levels up. */
  ancestor(levels: number): Frame | undefined {
    if (levels <= 0) return levels === 0 ? this : undefined;
    let scope = this.caller;
    while (--levels > 0 && scope !== undefined) scope = scope.caller;
    return scope;
  }
}

// As for `TclList`: these fields may first change long after V8 has optimised the code that makes frames.
Object.assign(new Frame(undefined, undefined as never, '', [], undefined), {
  extraLocals: {},
  tailCall: [],
  packed: [],
  unpacked: [],
  code: {},
});

/** The scope that a level such as `1` or `#0` names; `undefined` if the word does not look like a level. */
export function scopeAtLevel(scope: Frame, level: Value): Frame | undefined {
  let levels = typeof level === 'number' ? level : undefined;
  if (levels === undefined) {
    // A list of several words is no level, and should not be spelled just to find that out.
    if (level instanceof TclList && level.refresh().length > 1) return undefined;
    const text = toText(level);
    if (text === '#0') return scope.namespace.interp.globalScope;
    const absolute = text.startsWith('#');
    const integer = integerOf(absolute ? text.slice(1) : text);
    if (typeof integer === 'number') levels = absolute ? (integer < 0 ? -1 : scope.level - integer) : integer;
    else if (absolute || /^\d/.test(text)) throw badLevel(level);
    else return undefined;
    if (absolute && levels < 0) throw badLevel(level);
  }
  if (levels < 0) return undefined;
  const found = scope.ancestor(levels);
  if (found === undefined) throw badLevel(level);
  return found;
}

export function badLevel(level: Value): Completion {
  return tclError(`bad level "${toText(level)}"`, 'TCL', 'LOOKUP', 'LEVEL', level);
}
