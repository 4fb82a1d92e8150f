/**
 * Writes the JavaScript for a region, keeping a picture of the operand stack as it goes.
 *
 * Where paths meet the stack is *settled*: item n is boxed in the variable `sn`. In between, an item
 * may be a constant, a register, or a result in `an`, or unboxed in `dn`.
 *
 * No text from a script is ever written here: everything but a number goes through `constant`.
 */

import { wordsOf } from '../../runtime/values/words.ts';
import { TclDouble } from '../../runtime/values/double.ts';
import { Seen, type Executable } from '../executable.ts';
import { Facts, isNotANumber } from './facts.ts';

export const enum Type {
  Any,
  /** A safe integer. */
  Integer,
  /** An unboxed double. */
  Double,
}

export interface Operand {
  readonly js: string;
  readonly type: Type;
  /** The value of an integer constant. */
  readonly known?: number;
  /** That of a constant that is a string. */
  readonly text?: string;
  /** A double constant in its box, which has its spelling. */
  readonly box?: string;
  /** Set on a double that could be NaN. NaN survives arithmetic, so only a final result need be checked. */
  readonly unchecked?: boolean;
  /** Set on a register that could be empty. Testing for that has V8 box a number, so a test for one comes first. */
  readonly mayBeUnset?: boolean;
  /** The `Variable` that it was read from. */
  readonly home?: string;
}

/** A statement that turns an operand into a number, if it is the plain string of one. */
export function parsing({ js, home }: Pick<Operand, 'js' | 'home'>): string {
  return `if (typeof ${js} === 'string') ${js} = ${home ? `keepAsNumber(${home}, ${js})` : `numberIfPlain(${js})`};`;
}

export function boxed({ js, type, box }: Operand): string {
  return type === Type.Double ? (box ?? `new TclDouble(${js})`) : js;
}

/** Until V8 has optimised a function, `instanceof` is slow even for a number. */
export function isCompletion(js: string): string {
  return `(typeof ${js} === 'object' && ${js} instanceof Completion)`;
}

/** Unlike `instanceof`, this costs V8 only the check that reading a field needs anyway. */
export function isA(className: string, js: string): string {
  return `${js}.constructor === ${className}`;
}

/** It may be asked of a register that is not set. */
export function isBoxedDouble(js: string): string {
  return isA('TclDouble', `${js}?`);
}

export function spelled(operand: Operand): string {
  const { js, type, text } = operand;
  if (text !== undefined) return js;
  return type === Type.Any
    ? `(typeof ${js} === 'string' ? ${js} : toText(${js}))`
    : `toText(${boxed(operand)})`;
}

/** V8 knows the type of a literal in any code. Where it has only a name, even `NaN`, it may box a whole loop's doubles. */
export function numeral(value: number): string {
  if (!Number.isFinite(value)) return `(${Math.sign(value) || 0} / 0)`;
  return value < 0 || Object.is(value, -0) ? `(-${-value})` : `${value}`;
}

/** `s0`, `s1` and so on. */
export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, number) => `${prefix}${number}`);
}

/** Lines of JavaScript, among which a writer stands for its own. */
export type Listing = readonly (string | Writer)[];

/** Which of a region's functions is being written. */
export const enum Form {
  Framed,
  /** See `entry.ts`. */
  Frameless,
  /** See `pure.ts`. It is frameless too. */
  Pure,
}

const KINDS = Seen.LeftDouble | Seen.RightDouble | Seen.Other | Seen.TextDouble;

export class Writer {
  readonly lines: string[] = [];
  /** The pc that each line came from. */
  readonly linePcs: number[] = [];
  pc = 0;
  /**
   * Set where locals are in registers, and so reading a variable has no side effect. A guard that fails there
   * need save nothing: it breaks out, and the VM replays from the last place where the stack was settled.
   */
  replays = false;
  readonly facts = new Facts();
  /** The registers that a loop has stored to so far, and those that it needed to be integers before that. */
  readonly stored = new Set<string>();
  readonly wanted = new Set<string>();
  /** What counts the steps down. A loop that calls nothing keeps that in a register too. */
  fuel = 'meter.fuel';
  /** In a frameless proc: whether a frame has been made and given the locals as they are now. */
  isPacked = false;
  private stack: Operand[] = [];
  /** The stack as the current instruction found it, for the VM to run it again. */
  private before: readonly Operand[] = [];

  constructor(
    readonly code: Executable,
    readonly constants: Map<unknown, string>,
    private readonly form: Form,
  ) {}

  get frameless(): boolean {
    return this.form !== Form.Framed;
  }

  get pure(): boolean {
    return this.form === Form.Pure;
  }

  line(js: string): void {
    this.lines.push(js);
    this.linePcs.push(this.pc);
  }

  /** The index of a line that can be filled in later. */
  reserveLine(): number {
    this.line('');
    return this.lines.length - 1;
  }

  constant(value: unknown): string {
    if (!this.constants.has(value)) this.constants.set(value, `k${this.constants.size}`);
    return this.constants.get(value) as string;
  }

  begin(pc: number): void {
    this.pc = pc;
    this.before = this.stack.slice();
  }

  /** Call with a settled stack. */
  headFor(label: number): void {
    this.facts.carryTo(label, this.replays ? this.depth : 0);
  }

  /** What has been seen at the current instruction; anything, once a guess about it has been wrong. */
  get seen(): number {
    return this.code.hasSurprised(this.pc) ? Seen.Other : (this.code.seen?.[this.pc] ?? 0) & KINDS;
  }

  /** Lets the top `count` items pass for numbers, if numbers have come here as strings. */
  parseOperands(count: number): void {
    if (!this.code.hasSeen(this.pc, Seen.NumberText) && this.code.engine.mode !== 'stress') return;
    for (let below = 0; below < count; below++) {
      const operand = this.peek(below);
      if (operand.type === Type.Any && operand.text === undefined) this.line(parsing(operand));
    }
  }

  get depth(): number {
    return this.stack.length;
  }

  peek(below = 0): Operand {
    const operand = this.stack[this.stack.length - 1 - below];
    return operand.type === Type.Any && this.facts.isNumber(operand.js)
      ? { js: operand.js, type: Type.Integer }
      : operand;
  }

  /** Takes the top item, even if it may be NaN or unset. */
  popUnchecked(): Operand {
    const operand = this.peek();
    this.stack.pop();
    return operand;
  }

  pop(): Operand {
    return this.check(this.popUnchecked());
  }

  /** NaN and an empty variable are errors, and the VM knows which. */
  private check(operand: Operand): Operand {
    if (operand.mayBeUnset) {
      if (!this.facts.isSet(operand.js)) {
        this.line(`if (${operand.js} === undefined) ${this.handOver()}`);
        this.facts.noteSet(operand.js);
      }
      return { js: operand.js, type: Type.Any };
    }
    if (!operand.unchecked) return operand;
    this.line(`if (${isNotANumber(operand.js)}) ${this.handOver()}`);
    return { js: operand.js, type: Type.Double };
  }

  /** Checks every item, as must be done before anything that cannot be replayed. */
  checkAll(): void {
    this.stack = this.stack.map((operand) => this.check(operand));
  }

  popOperands(count: number): Operand[] {
    return Array.from({ length: count }, () => this.pop()).reverse();
  }

  /** Takes the top items, boxed, as a list of arguments. */
  popArguments(count: number): string[] {
    return this.popOperands(count).map(boxed);
  }

  /** The same as an array. */
  popWords(count: number): string {
    return this.words(this.popArguments(count).join(', '));
  }

  words(list: string): string {
    return `${this.constant(wordsOf)}(${list})`;
  }

  push(operand: Operand): void {
    this.stack.push(operand);
  }

  pushConstant(value: unknown): void {
    if (typeof value === 'number') this.push({ js: numeral(value), type: Type.Integer, known: value });
    else if (value instanceof TclDouble)
      this.push({ js: numeral(value.value), type: Type.Double, box: this.constant(value) });
    else
      this.push({
        js: this.constant(value),
        type: Type.Any,
        text: typeof value === 'string' ? value : undefined,
      });
  }

  /** Evaluates an expression into the next stack item. */
  compute(js: string, type = Type.Any, home?: string): void {
    const variable = `${type === Type.Double ? 'd' : 'a'}${this.depth}`;
    this.assign(variable, js);
    this.push({ js: variable, type, home });
  }

  /** The same for a double that could be NaN. */
  computeDouble(js: string): void {
    if (this.replays) {
      this.compute(js, Type.Double);
      this.push({ ...this.popUnchecked(), unchecked: true });
    } else {
      this.line(`if ((x = ${js}) !== x) ${this.handOver()}`);
      this.compute('x', Type.Double);
    }
  }

  /** Items that stand for the variable's old value get a copy first. */
  assign(variable: string, js: string): void {
    this.stack = this.stack.map((operand, depth) => {
      if (operand.js !== variable) return operand;
      const copy = `${operand.type === Type.Double ? 'd' : 'a'}${depth}`;
      this.line(`${copy} = ${variable};`);
      this.facts.forget(copy);
      return { ...operand, js: copy };
    });
    this.line(`${variable} = ${js};`);
    this.facts.forget(variable);
    if (!variable.startsWith('r')) return;
    this.stored.add(variable);
    this.facts.noteSet(variable);
    this.isPacked = false;
  }

  get isSettled(): boolean {
    return this.stack.every(({ js }, depth) => js === `s${depth}`);
  }

  settle(): void {
    this.checkAll();
    for (const [depth, operand] of this.stack.entries()) {
      if (operand.js === `s${depth}`) continue;
      this.line(`s${depth} = ${boxed(operand)};`);
      if (operand.type === Type.Integer || (operand.type === Type.Any && this.facts.isNumber(operand.js)))
        this.facts.noteNumber(`s${depth}`);
      else this.facts.forget(`s${depth}`);
    }
    this.assumeSettled(this.depth);
  }

  assumeSettled(depth: number): void {
    this.stack = Array.from({ length: depth }, (_, at) => ({ js: `s${at}`, type: Type.Any }));
  }

  /** The operands, as an array for the frame. */
  saved(stack: readonly Operand[] = this.stack): string {
    return `[${stack.map(boxed).join(', ')}]`;
  }

  /** An expression that may throw, and so first notes where it is. An earlier NaN is an earlier error. */
  located(js: string): string {
    this.checkAll();
    return this.pure ? js : `(pc = ${this.pc}, ${js})`;
  }

  /** One that may run a script, which can ask the frame where it is. */
  inFrame(js: string): string {
    this.checkAll();
    return `(frame.pc = pc = ${this.pc}, ${js})`;
  }

  /** A statement that leaves the current instruction to the VM. */
  handOver(): string {
    if (this.pure) return 'return;';
    return this.replays
      ? 'break replay;'
      : `return leave(frame, ${this.pc}, ${this.saved(this.before)}, TO_VM);`;
  }

  /** The same, because a guess about the instruction was wrong. */
  bail(): string {
    return `{ ${this.replays && !this.pure ? `failed = ${this.pc}` : `region.guardFailed(${this.pc})`}; ${this.handOver()} }`;
  }

  /** What `break replay` leads to: statements that make the frame ready for the VM, with `depth` operands at most. */
  replay(depth: number): string {
    const holes = ','.repeat(this.code.bytecode.maxDepth + 1 - depth);
    // With `undefined` and a hole in it, the array has the same layout as any other frame's stack.
    const stack = depth > 0 ? `frame.stack = [${numbered('s', depth).join(', ')}, undefined,${holes}];` : '';
    return `if (failed >= 0) region.guardFailed(failed); frame.pc = at; ${stack}`;
  }

  /** Gives up unless the operands are integers. */
  guardIntegers(...operands: Operand[]): void {
    const unknown = new Set(operands.filter(({ type }) => type === Type.Any).map(({ js }) => js));
    if (unknown.size > 0)
      this.line(`if (${[...unknown].map((js) => `typeof ${js} !== 'number'`).join(' || ')}) ${this.bail()}`);
    for (const js of unknown) this.noteGuarded(js);
  }

  noteGuarded(js: string): void {
    if (!this.stored.has(js)) this.wanted.add(js);
    this.facts.noteNumber(js);
  }
}
