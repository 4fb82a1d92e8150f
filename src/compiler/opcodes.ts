/**
 * The instruction set. An instruction is its opcode followed by its operands, all small integers.
 *
 * The set is small because most inlined commands need no opcode of their own: `Apply` calls the very
 * function that the command would, and `Service` does the same for those that need the interpreter.
 */

export const enum Op {
  Nop,
  Push,
  Pop,
  Pick,
  Concat,
  Load,
  Borrow,
  Lend,
  Store,
  Increment,
  IncrementBy,
  Edit,
  Exists,
  Operate,
  LoadElement,
  BorrowElement,
  StoreElement,
  IncrementElement,
  EditElement,
  ExistsElement,
  Add,
  Subtract,
  Arithmetic,
  Compare,
  Apply,
  ApplyToArray,
  Link,
  Service,
  Invoke,
  InvokeValue,
  TailCall,
  Jump,
  JumpIf,
  JumpUnless,
  JumpUnlessCompare,
  JumpTable,
  Loop,
  Next,
  NextOrEmpty,
  Collect,
  Return,
  Detour,
}

/** `count` is a number of further stack items taken, and `keep` (0 or 1) a number of results left. */
export type Operand = 'constant' | 'slot' | 'site' | 'target' | 'count' | 'keep' | 'order' | 'number';

interface Instruction {
  readonly name: string;
  readonly operands: readonly Operand[];
  /** The stack effect, apart from any `count` and `keep`. */
  readonly pops: number;
  readonly pushes: number;
  /** How far after the opcode its `count` and its `keep` are, or 0. */
  readonly countAt: number;
  readonly keepAt: number;
}

function instruction(name: string, pops: number, pushes: number, ...operands: Operand[]): Instruction {
  return {
    name,
    operands,
    pops,
    pushes,
    countAt: operands.indexOf('count') + 1,
    keepAt: operands.indexOf('keep') + 1,
  };
}

export const INSTRUCTIONS: Readonly<Record<Op, Instruction>> = {
  [Op.Nop]: instruction('nop', 0, 0),
  [Op.Push]: instruction('push', 0, 1, 'constant'),
  [Op.Pop]: instruction('pop', 1, 0),
  /** Pushes a copy of the item this far below the top. */
  [Op.Pick]: instruction('pick', 0, 1, 'number'),
  [Op.Concat]: instruction('concat', 0, 1, 'count'),

  [Op.Load]: instruction('load', 0, 1, 'slot'),
  /** Like `load`, but leaves a draft unpublished: the value is used up before anything can change it. */
  [Op.Borrow]: instruction('borrow', 0, 1, 'slot'),
  /** Loads an argument, at this position of this call. It is borrowed if the callee only borrows it. */
  [Op.Lend]: instruction('lend', 0, 1, 'slot', 'site', 'number'),
  [Op.Store]: instruction('store', 1, 0, 'slot', 'keep'),
  [Op.Increment]: instruction('increment', 1, 0, 'slot', 'keep'),
  [Op.IncrementBy]: instruction('increment-by', 0, 0, 'slot', 'number'),
  /** Applies an `Edit`, as `lappend` does. */
  [Op.Edit]: instruction('edit', 0, 0, 'slot', 'constant', 'count', 'keep'),
  [Op.Exists]: instruction('exists', 0, 1, 'slot'),
  /** Applies an `Operation` to the variable as a whole, as `unset` and `array size` do. */
  [Op.Operate]: instruction('operate', 0, 1, 'slot', 'constant', 'count'),

  // The same for an element of the array in the slot. The key lies beneath any other operands.
  [Op.LoadElement]: instruction('load-element', 1, 1, 'slot'),
  [Op.BorrowElement]: instruction('borrow-element', 1, 1, 'slot'),
  [Op.StoreElement]: instruction('store-element', 2, 0, 'slot', 'keep'),
  [Op.IncrementElement]: instruction('increment-element', 2, 0, 'slot', 'keep'),
  [Op.EditElement]: instruction('edit-element', 1, 0, 'slot', 'constant', 'count', 'keep'),
  [Op.ExistsElement]: instruction('exists-element', 1, 1, 'slot'),

  [Op.Add]: instruction('add', 2, 1),
  [Op.Subtract]: instruction('subtract', 2, 1),
  /** Like `apply`, for an operator whose operands the JIT wants to know about. */
  [Op.Arithmetic]: instruction('arithmetic', 2, 1, 'constant'),
  [Op.Compare]: instruction('compare', 2, 1, 'order'),

  /** Calls a function of values alone, which may throw but runs no script. */
  [Op.Apply]: instruction('apply', 0, 1, 'constant', 'count'),
  [Op.ApplyToArray]: instruction('apply-to-array', 0, 1, 'constant', 'count'),
  /** Makes a local stand for the variable that a `Finder` gives. */
  [Op.Link]: instruction('link', 0, 0, 'slot', 'constant', 'count'),
  /** Calls a `Service`, which may do anything that a command may. */
  [Op.Service]: instruction('service', 0, 1, 'constant', 'count'),
  [Op.Invoke]: instruction('invoke', 0, 1, 'site', 'count'),
  /** The command's name lies beneath its arguments. */
  [Op.InvokeValue]: instruction('invoke-value', 1, 1, 'count'),
  /** Ends the proc, and leaves a command to run in its place. */
  [Op.TailCall]: instruction('tail-call', 0, 0, 'site', 'count'),

  [Op.Jump]: instruction('jump', 0, 0, 'target'),
  [Op.JumpIf]: instruction('jump-if', 1, 0, 'target'),
  [Op.JumpUnless]: instruction('jump-unless', 1, 0, 'target'),
  [Op.JumpUnlessCompare]: instruction('jump-unless-compare', 2, 0, 'order', 'target'),
  /** Jumps to the label that a `JumpTable` has for the value, if it has one. */
  [Op.JumpTable]: instruction('jump-table', 1, 0, 'constant'),
  /** The only backward jump, and so the place where steps are counted and hot loops noticed. */
  [Op.Loop]: instruction('loop', 0, 0, 'target'),
  /** With a list and an index on top, pushes the next element; or jumps, pushing nothing. */
  [Op.Next]: instruction('next', 0, 1, 'target'),
  [Op.NextOrEmpty]: instruction('next-or-empty', 0, 1),
  /** Adds the top item to the new list that then lies this far below the top. */
  [Op.Collect]: instruction('collect', 1, 0, 'number'),
  [Op.Return]: instruction('return', 1, 0),
  /** Patched over the start of an inlined command that has been redefined, to run it from its text. */
  [Op.Detour]: instruction('detour', 0, 0),
};

export const OPERAND_COUNTS = Uint8Array.from(Object.values(INSTRUCTIONS), ({ operands }) => operands.length);

/** The offset of the instruction after the one at `pc`. */
export function nextPc(ops: readonly number[], pc: number): number {
  return pc + 1 + OPERAND_COUNTS[ops[pc]];
}

/** The first instruction from `pc` on that does more than jump. */
export function landing(ops: readonly number[], pc: number): number {
  while (ops[pc] === Op.Nop || ops[pc] === Op.Jump) pc = ops[pc] === Op.Nop ? pc + 1 : ops[pc + 1];
  return pc;
}

/** By how much the instruction at `pc` changes the depth of the stack. */
export function stackEffect(ops: readonly number[], pc: number): number {
  const { pops, pushes, countAt, keepAt } = INSTRUCTIONS[ops[pc] as Op];
  return (keepAt > 0 ? ops[pc + keepAt] : pushes) - (countAt > 0 ? pops + ops[pc + countAt] : pops);
}

/** Whether an instruction may run a script, or reach variables other than by their slots. */
export function isCall(op: Op): boolean {
  return op >= Op.Link && op <= Op.TailCall;
}

/** Whether an instruction calls a command through a site. */
export function isNamedCall(op: Op): boolean {
  return op === Op.Invoke || op === Op.TailCall;
}

/** A function of no values is a probe, called for its effect. */
export function isProbe(ops: readonly number[], pc: number): boolean {
  return ops[pc] === Op.Apply && ops[pc + 2] === 0;
}
