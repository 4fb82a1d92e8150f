/**
 * Writes the JavaScript for a region, keeping a picture of the operand stack as it goes.
 *
 * Stack item n lives in the variable `sn`, or unboxed in `dn`, or is a constant that is not stored at
 * all. Where paths meet, every item is boxed in its `sn`.
 *
 * No text from a script is ever written here: everything but an integer goes through `constant`.
 */

import { TclDouble } from '../../runtime/values/double.ts';
import { Seen, type Executable } from '../executable.ts';

export const enum Type {
  Any,
  /** A safe integer. */
  Integer,
  /** An unboxed double, never NaN. */
  Double,
}

export interface Operand {
  readonly js: string;
  readonly type: Type;
  /** The value of an integer constant. */
  readonly known?: number;
}

export function boxed({ js, type }: Operand): string {
  return type === Type.Double ? `new TclDouble(${js})` : js;
}

export class Writer {
  readonly lines: string[] = [];
  /** The pc that each line came from. */
  readonly linePcs: number[] = [];
  readonly constants = new Map<unknown, string>();
  pc = 0;
  private stack: Operand[] = [];
  /** The stack as the current instruction found it, for the VM to run it again. */
  private before: readonly Operand[] = [];

  constructor(readonly code: Executable) {}

  line(js: string): void {
    this.lines.push(js);
    this.linePcs.push(this.pc);
  }

  constant(value: unknown): string {
    if (!this.constants.has(value)) this.constants.set(value, `k${this.constants.size}`);
    return this.constants.get(value) as string;
  }

  begin(pc: number): void {
    this.pc = pc;
    this.before = this.stack.slice();
  }

  /** What has been seen at the current instruction; nothing, once a guess about it has been wrong. */
  get seen(): number {
    const seen = this.code.seen?.[this.pc] ?? 0;
    return seen & Seen.Surprise ? 0 : seen;
  }

  get depth(): number {
    return this.stack.length;
  }

  peek(below = 0): Operand {
    return this.stack[this.stack.length - 1 - below];
  }

  pop(): Operand {
    return this.stack.pop() as Operand;
  }

  /** Takes the top items, boxed, as a list of arguments. */
  popArguments(count: number): string[] {
    return this.stack.splice(this.stack.length - count).map(boxed);
  }

  push(operand: Operand): void {
    this.stack.push(operand);
  }

  pushConstant(value: unknown): void {
    if (typeof value === 'number') this.push({ js: value < 0 ? `(${value})` : `${value}`, type: Type.Integer, known: value });
    else if (value instanceof TclDouble) this.push({ js: this.constant(value.value), type: Type.Double });
    else this.push({ js: this.constant(value), type: Type.Any });
  }

  /** Evaluates an expression into the next stack item. */
  compute(js: string, type = Type.Any): void {
    const variable = `${type === Type.Double ? 'd' : 's'}${this.depth}`;
    this.line(`${variable} = ${js};`);
    this.push({ js: variable, type });
  }

  /** Boxes every item into its own variable. */
  settle(): void {
    for (const [depth, operand] of this.stack.entries()) {
      if (operand.js !== `s${depth}`) this.line(`s${depth} = ${boxed(operand)};`);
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

  /** An expression that may throw, and so first tells the frame where it is. */
  located(js: string): string {
    return `(frame.pc = ${this.pc}, ${js})`;
  }

  /** A statement that leaves the current instruction to the VM. */
  handOver(): string {
    return `return leave(frame, ${this.pc}, ${this.saved(this.before)}, TO_VM);`;
  }

  /** The same, because a guess made at `guessedAt` was wrong. */
  bail(guessedAt = this.pc): string {
    return `{ region.guardFailed(${guessedAt}); ${this.handOver()} }`;
  }
}
