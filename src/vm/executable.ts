/** Bytecode made ready to run: with its call-site caches, what the VM has seen in it, and what the JIT made of it. */

import { type Bytecode, type Span } from '../compiler/bytecode.ts';
import { INSTRUCTIONS, isCall, nextPc, Op } from '../compiler/opcodes.ts';
import { CallSite } from '../runtime/commands/call-site.ts';
import type { Procedure } from '../runtime/commands/procedure.ts';
import { Completion, type Outcome } from '../runtime/completion.ts';
import type { Frame, FrameContext, Layout, Packed } from '../runtime/frame.ts';
import type { Interpreter } from '../runtime/interpreter.ts';
import type { Namespace, Shadows } from '../runtime/namespace.ts';
import type { Value } from '../runtime/values/value.ts';
import { link } from '../runtime/variables/lookup.ts';
import { UNBOUND, Variable } from '../runtime/variables/variable.ts';
import type { Engine } from './engine.ts';
import type { Region } from './jit/plan.ts';
import type { Machine } from './machine.ts';
import type { Node } from './nodes/node.ts';

/**
 * Runs a frame from `frame.pc`: the VM's dispatch loop, or a function that the JIT made. It returns the
 * frame's value; or, with `frame.pc` and `frame.stack` up to date, a completion or one of these signals.
 */
export type Tier = (interp: Machine, frame: Frame) => Outcome;

/** A whole call of a proc. It also serves as the `run` of a command, which passes only the first three arguments. */
export type Call = (
  interp: Interpreter,
  name: Value,
  args: Value[],
  namespace?: Namespace,
  context?: FrameContext,
) => Outcome;

/** Generated code cannot run the next instruction. */
export const TO_VM = new Completion(-1, '');
/** Pick a tier afresh: the code is hot, a built-in has been redefined, or generated code ends here. */
export const RESELECT = new Completion(-1, '');

/** What the VM or a failed guard has seen at one instruction. Integers leave no mark. */
export const enum Seen {
  LeftDouble = 1,
  RightDouble = 2,
  /** Any other string, a bigint or an overflow. */
  Other = 4,
  /** A guess about this instruction has been wrong. */
  Surprise = 8,
  /** So has the wider guess that came after it. */
  SecondSurprise = 16,
  /** A double has come of operands that are texts. */
  TextDouble = 32,
  /** A string that spells a number plainly, and counts as that number in the other marks. */
  NumberText = 64,
  /** Such strings may have been why a guess was wrong, and it has been given another chance. */
  Excused = 128,
}

/** An empty array with room. Storing a non-number at once gives all such arrays the same layout in V8. */
export function blanks<Item>(length: number): (Item | undefined)[] {
  const items = new Array<Item | undefined>(length);
  items[0] = undefined;
  return items;
}

const NO_TIERS = blanks<Tier>(1);

export class Executable implements Layout {
  readonly ops: readonly number[];
  readonly constants: readonly unknown[];
  readonly sites: CallSite[] = [];
  /** A slot for each variable, for new frames to copy. */
  readonly unbound = [UNBOUND];
  /** What the VM has decoded, by pc. */
  readonly nodes: (Node | undefined)[];
  /** Which instructions it has come to, by pc, but for those that do nothing or only jump. */
  readonly reached: (true | undefined)[];
  /** Counts down with each call and each turn of a loop. At zero the code is hot. */
  patience: number;
  /** Of a proc: how often it has been called other than through generated code. */
  calls = 0;
  /** The visits that it has been made to wait beyond that, before any of it was translated. */
  waited = 0;
  /** Generated code, by the pcs at which it can be entered. */
  tiers = NO_TIERS;
  /** Generated code for a whole call of a proc. */
  call: Call | undefined = undefined;
  regions: Region[] | undefined = undefined;
  seen: Uint8Array | undefined = undefined;
  /** Of a script that is compiled in parts, once it has come that far. */
  nextPart: Executable | undefined = undefined;
  /** The same text, compiled earlier for other redefined built-ins. */
  private variant: Executable | undefined = undefined;
  private borrowed: readonly boolean[] | undefined = undefined;
  private catchStarts: ReadonlySet<number> | undefined = undefined;
  private slotsByName: Map<string, number> | undefined = undefined;

  constructor(
    readonly engine: Engine,
    readonly bytecode: Bytecode,
    /** What the text was compiled as: a `Kind`, or the `Procedure` whose body it is. */
    readonly kind: unknown,
    /** The latest set of redefined built-ins that the code is known to be right for. */
    public shadows: Shadows,
    /** The commands that `Op.Detour` runs from their text, by pc. */
    readonly detours: ReadonlyMap<number, Span> | undefined = undefined,
  ) {
    const ops = detours ? bytecode.ops.slice() : (bytecode.ops as number[]);
    if (detours) for (const pc of detours.keys()) ops[pc] = Op.Detour;
    this.ops = ops;
    this.nodes = blanks(ops.length);
    this.reached = blanks(ops.length);
    this.constants = bytecode.constants;
    for (const name of bytecode.sites) this.sites.push(new CallSite(name));
    while (this.unbound.length < bytecode.slots.length) this.unbound.push(UNBOUND);
    // It starts with one, to have the same layout in V8 when it has none.
    if (bytecode.slots.length === 0) this.unbound.pop();
    this.patience = engine.patience;
  }

  get namespaceVariables(): readonly string[] {
    return (this.kind as Procedure).namespaceVariables;
  }

  get localSlots(): ReadonlyMap<string, number> {
    return this.slotsByName ?? this.indexSlots();
  }

  private indexSlots(): ReadonlyMap<string, number> {
    const slots = new Map<string, number>();
    this.bytecode.slots.forEach(({ name, local }, slot) => {
      if (local && !slots.has(name)) slots.set(name, slot);
    });
    return (this.slotsByName = slots);
  }

  /** Of a proc: which arguments it can neither keep nor show to anybody, because it calls nothing and only borrows them. */
  get borrowedParameters(): readonly boolean[] {
    return this.borrowed ?? this.findBorrowed();
  }

  private findBorrowed(): readonly boolean[] {
    if (this.detours !== undefined) return [];
    const { ops } = this;
    const { parameters, variadic } = this.kind as Procedure;
    const borrowed = parameters.map((_, slot) => !variadic || slot < parameters.length - 1);
    if (!this.bytecode.slots.every(({ local }) => local)) borrowed.fill(false);
    for (let pc = 0; pc < ops.length; pc = nextPc(ops, pc)) {
      const op = ops[pc] as Op;
      if (isCall(op)) borrowed.fill(false);
      else if (op !== Op.Borrow && INSTRUCTIONS[op].operands[0] === 'slot') borrowed[ops[pc + 1]] = false;
    }
    return (this.borrowed = borrowed);
  }

  /** Whether the range of a `catch` or `try` begins at `pc`. */
  isCaughtFrom(pc: number): boolean {
    const { handlers } = this.bytecode;
    if (handlers.length === 0) return false;
    this.catchStarts ??= new Set(handlers.filter(({ onAny }) => onAny).map(({ start }) => start));
    return this.catchStarts.has(pc);
  }

  unbind(variables: Variable[]): void {
    const { slots } = this.bytecode;
    for (let slot = 0; slot < slots.length; slot++) if (!slots[slot].local) variables[slot] = UNBOUND;
  }

  unpack(packed: Packed): Variable[] {
    const variables = this.unbound.slice();
    const { slots } = this.bytecode;
    for (let slot = 0; slot < slots.length; slot++) {
      const { name, local, hasLink } = slots[slot];
      const item = packed[slot];
      if (!local) continue;
      if (!(item instanceof Variable)) variables[slot] = new Variable(item);
      else if (!hasLink) variables[slot] = item;
      else {
        variables[slot] = new Variable(undefined);
        if (item !== UNBOUND) link(variables[slot], name, item);
      }
    }
    return variables;
  }

  note(pc: number, seen: number): void {
    (this.seen ??= new Uint8Array(this.ops.length))[pc] |= seen;
  }

  noteSurprise(pc: number): void {
    if (this.hasSeen(pc, Seen.NumberText) && !this.hasSeen(pc, Seen.Excused)) this.note(pc, Seen.Excused);
    else this.note(pc, this.hasSurprised(pc) ? Seen.SecondSurprise : Seen.Surprise);
  }

  /** Whether the instruction at `pc` has any of the `marks`. */
  hasSeen(pc: number, marks: number): boolean {
    return ((this.seen?.[pc] ?? 0) & marks) !== 0;
  }

  /** Whether a guess about the instruction at `pc` has been wrong. */
  hasSurprised(pc: number): boolean {
    return this.hasSeen(pc, Seen.Surprise);
  }

  /** Whether every built-in that was inlined still has its meaning, and none that was called instead has it back. */
  suits(shadows: Shadows): boolean {
    return shadows === this.shadows || this.adopt(shadows);
  }

  private adopt(shadows: Shadows): boolean {
    const { inlined, shadowed } = this.bytecode;
    if (this.detours !== undefined || inlined.some((key) => shadows.has(key))) return false;
    if (shadowed !== undefined) for (const key of shadowed) if (!shadows.has(key)) return false;
    this.shadows = shadows;
    return true;
  }

  /** This code or one that it has replaced, whichever suits. */
  variantFor(shadows: Shadows): Executable | undefined {
    return this.suits(shadows) ? this : this.variant?.variantFor(shadows);
  }

  /** Keeps the two before it, since a text may be used in turn where a built-in is redefined and where it is not. */
  replace(earlier: Executable | undefined): this {
    this.variant = earlier;
    if (earlier?.variant !== undefined) earlier.variant.variant = undefined;
    return this;
  }

  /**
   * A twin for a frame that is already running when a built-in is redefined. It has the same pcs, so
   * the frame can change over anywhere; each command that inlined the built-in runs from its text instead.
   */
  withDetours(shadows: Shadows): Executable {
    const detours = new Map<number, Span>();
    for (const span of this.bytecode.spans) {
      if (!span.inlined?.some((key) => shadows.has(key))) continue;
      // Enclosing commands that have yet to start go too, so that their loops are compiled afresh.
      for (let outer: Span | undefined = span; outer !== undefined; outer = outer.parent) {
        if ((detours.get(outer.startPc)?.endPc ?? 0) <= outer.endPc) detours.set(outer.startPc, outer);
      }
    }
    return new Executable(this.engine, this.bytecode, this.kind, shadows, detours);
  }
}

export function codeOf(frame: Frame): Executable {
  return frame.code as Executable;
}

/** A frame's operand stack. Both tiers keep most operands in JavaScript variables, and often never need one. */
export function stackOf(frame: Frame): unknown[] {
  return (frame.stack ??= blanks(codeOf(frame).bytecode.maxDepth + 1));
}
