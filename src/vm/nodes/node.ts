/**
 * An instruction as the VM runs it: decoded, with the function that does its work.
 *
 * One large `switch` would be simpler, but V8 compiles a function whole and starts again whenever it takes
 * a path for the first time. A small function for each instruction is optimised early and stays so.
 */

import { wordsOf } from '../../runtime/values/words.ts';
import type { Outcome } from '../../runtime/completion.ts';
import type { Frame } from '../../runtime/frame.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Variable } from '../../runtime/variables/variable.ts';
import type { Executable } from '../executable.ts';

/** Computes the value that an instruction would push. Before anything that may throw, it sets `frame.pc`. */
export type Operand = (this: Node, frame: Frame, variables: Variable[]) => Value;

/** Does what an instruction does, and gives the node to run next, or else what `Tier` describes. */
export type Action = (this: Node, frame: Frame, variables: Variable[]) => Node | Outcome;

const NO_INPUTS: readonly Node[] = [];

/** Every kind of node has the same fields, so that V8 sees one layout. */
export class Node {
  /** For the two commonest operands, which `read` handles without a call: a slot to load, or a constant. */
  loads = -1;
  literal: Value | undefined = undefined;
  /** The nodes that compute what the instruction would pop. */
  inputs = NO_INPUTS;
  first: Node = this;
  second: Node = this;
  /** The instruction's own operands. */
  slot = 0;
  number = 0;
  constant: unknown = undefined;
  /** Where on the stack an action leaves its result, or -1 if that is not wanted. */
  depth = -1;
  /** What follows an action, and where it may jump instead. */
  next: Node | undefined = undefined;
  target: Node | undefined = undefined;

  constructor(
    public run: Operand | Action,
    readonly code: Executable,
    public pc: number,
  ) {}

  /** The value of an operand. */
  read(frame: Frame, variables: Variable[]): Value {
    const known = this.loads < 0 ? this.literal : variables[this.loads].target.value;
    return known ?? (this.run(frame, variables) as Value);
  }

  /** The values of all the inputs, in a new array.  */
  gather(frame: Frame, variables: Variable[]): Value[] {
    const { inputs } = this;
    if (inputs.length === 0) return wordsOf();
    const first = this.first.read(frame, variables);
    if (inputs.length === 1) return wordsOf(first);
    const second = this.second.read(frame, variables);
    if (inputs.length === 2) return wordsOf(first, second);
    const third = inputs[2].read(frame, variables);
    if (inputs.length === 3) return wordsOf(first, second, third);
    const values = wordsOf(first, second, third, inputs[3].read(frame, variables));
    for (let at = 4; at < inputs.length; at++) values.push(inputs[at].read(frame, variables));
    return values;
  }
}
