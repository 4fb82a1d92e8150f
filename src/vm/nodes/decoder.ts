/**
 * Turns instructions into nodes, when they are first reached.
 *
 * An instruction that only computes a value waits as an *operand*, to be run by whichever instruction would
 * have popped that value. So `load a; push 1; add; store b` is one action, `store(add(a, 1))`, and never
 * touches the frame's stack. Any operands still waiting when an action comes are spilled there first.
 * Between actions, then, the stack is just as the bytecode has it, which is where a frame can be
 * suspended, handed to the JIT or sent to a handler.
 */

import { placeOfLiteral } from '../../compiler/names.ts';
import { INSTRUCTIONS, landing, nextPc, Op } from '../../compiler/opcodes.ts';
import { WordSite, type CallSite } from '../../runtime/commands/call-site.ts';
import { multiply } from '../../runtime/math/arithmetic.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Edit } from '../../runtime/variables/access.ts';
import type { Executable } from '../executable.ts';
import type { Machine } from '../machine.ts';
import * as control from './control.ts';
import { Node, type Action, type Operand } from './node.ts';
import * as operands from './operands.ts';
import * as variables from './variables.ts';

/** Operands call one another, so no more than this many instructions are folded into one action. */
const MOST_FOLDED = 200;

/** The action at `from`. Until it first runs it is a stub, so code that is never reached is never decoded. */
export function nodeAt(code: Executable, from: number): Node {
  const pc = landing(code.ops, from);
  return (code.nodes[pc] ??= new Node(decodeInPlace, code, pc));
}

const decodeInPlace: Action = function (frame) {
  new Decoder(this, frame.namespace).decode();
  return this;
};

/** Makes a node's first input its `target`, so that the inputs that are left can be gathered as arguments. */
function setHeadAside(node: Node): Node {
  node.target = node.first;
  return dropFirstInput(node);
}

function dropFirstInput(node: Node): Node {
  node.inputs = node.inputs.slice(1);
  [node.first = node, node.second = node] = node.inputs;
  return node;
}

class Decoder {
  private readonly code: Executable;
  private pc: number;
  /** The operands that stand for the top of the stack. */
  private readonly waiting: Node[] = [];

  /** `stub` becomes the next action that is made. The code is running in `namespace` for now. */
  constructor(
    private stub: Node,
    private readonly namespace: Namespace,
  ) {
    this.code = stub.code;
    this.pc = stub.pc;
  }

  decode(): void {
    const { code, waiting } = this;
    for (let folded = 0; ; folded++) {
      // A handler finds what lay beneath its range on the stack.
      if (folded === MOST_FOLDED || (waiting.length > 0 && code.isCaughtFrom(this.pc))) {
        this.action(control.proceed, 0).next = nodeAt(code, this.pc);
        return;
      }
      code.reached[this.pc] = true;
      if (!this.fold()) return;
      this.pc = nextPc(code.ops, this.pc);
    }
  }

  private get depth(): number {
    return this.code.bytecode.depths[this.pc];
  }

  private stacked(depth: number): Node {
    const node = new Node(operands.stacked, this.code, this.pc);
    node.number = depth;
    return node;
  }

  /** Gives `node` the top `count` items as its inputs. */
  private feed(node: Node, count: number): Node {
    if (count === 0) return node;
    const inputs = new Array<Node>(count);
    const bottom = this.depth - count;
    for (let at = count - 1; at >= 0; at--) inputs[at] = this.waiting.pop() ?? this.stacked(bottom + at);
    node.inputs = inputs;
    node.first = inputs[0];
    if (count > 1) node.second = inputs[1];
    return node;
  }

  private operand(run: Operand | Action, count: number): Node {
    const node = this.feed(new Node(run, this.code, this.pc), count);
    this.waiting.push(node);
    return node;
  }

  /** Spills all that is waiting but for the top `count` items. */
  private spill(count: number): void {
    const bottom = this.depth - this.waiting.length;
    const spilled = this.waiting.length - count;
    for (let at = 0; at < spilled; at++) {
      const node = this.stub;
      node.run = control.spill;
      node.first = this.waiting[at];
      node.depth = bottom + at;
      node.next = this.stub = new Node(control.proceed, this.code, this.pc);
    }
    if (spilled > 0) this.waiting.splice(0, spilled);
  }

  private action(run: Action, count: number): Node {
    this.spill(count);
    const node = this.feed(this.stub, count);
    node.run = run;
    node.pc = this.pc;
    return node;
  }

  /** An action after which the next instruction runs. */
  private statement(run: Action, count: number): Node {
    const node = this.action(run, count);
    node.next = nodeAt(this.code, nextPc(this.code.ops, this.pc));
    return node;
  }

  /** An instruction with a slot. It goes on waiting if it leaves a value. */
  private access(run: Operand | Action, count: number, constant?: unknown, number = 0): boolean {
    const { ops } = this.code;
    const { pushes, keepAt } = INSTRUCTIONS[ops[this.pc] as Op];
    const leavesValue = (keepAt > 0 ? ops[this.pc + keepAt] : pushes) > 0;
    const node = leavesValue ? this.operand(run, count) : this.statement(run, count);
    node.slot = ops[this.pc + 1];
    node.constant = constant;
    node.number = number;
    return leavesValue;
  }

  /** An access to an element, which `ofField` makes instead if the key is a literal. */
  private element(run: Operand | Action, ofField: Operand | Action, count: number): boolean {
    const { waiting } = this;
    const place = placeOfLiteral(
      waiting.length < count ? undefined : waiting[waiting.length - count].literal,
    );
    return this.access(place < 0 ? run : ofField, count, run, place);
  }

  private load(run: Operand): boolean {
    const node = this.operand(run, 0);
    node.loads = node.slot = this.code.ops[this.pc + 1];
    return true;
  }

  private compute(run: Operand, count: number, constant?: unknown, number = 0): boolean {
    const node = this.operand(run, count);
    node.constant = constant;
    node.number = number;
    return true;
  }

  private call(run: Action, count: number, constant: unknown): Node {
    const { code } = this;
    const node = this.action(run, count);
    const after = landing(code.ops, nextPc(code.ops, this.pc));
    const following = code.ops[after];
    node.constant = constant;
    node.slot = -1;
    if (following === Op.Pop || following === Op.Return) code.reached[after] = true;
    if (following === Op.Store && code.ops[after + 2] === 0) node.slot = code.ops[after + 1];
    if (following === Op.Pop) node.next = nodeAt(code, after + 1);
    else if (following !== Op.Return) {
      node.next = nodeAt(code, after);
      node.depth = this.depth - count;
    }
    return node;
  }

  /** Gives a call a `WordSite`, if that is likely to be used. */
  private offerWord(call: Node, site: CallSite | undefined): void {
    const word = call.inputs[0]?.literal;
    const { namespace } = this;
    if (
      typeof word !== 'string' ||
      (site && !(namespace.interp as Machine).commandAt(site, namespace).select)
    )
      return;
    call.run = control.invokeWithWord;
    call.constant = new WordSite(word, site);
    dropFirstInput(call);
  }

  private branch(run: Action, count: number, target: number, number = 0): Node {
    const node = this.statement(run, count);
    node.target = nodeAt(this.code, target);
    node.number = number;
    return node;
  }

  private edit(change: Edit, count: number, keep: boolean): boolean {
    let run = variables.edit;
    if (!keep && count === 1 && change.one) run = variables.editWithOne;
    if (!keep && count === 2 && change.two) run = variables.editWithTwo;
    return this.access(run, count, change);
  }

  private editElement(change: Edit, count: number, keep: boolean): boolean {
    const run = variables.editElement;
    const node = setHeadAside(keep ? this.operand(run, count + 1) : this.statement(run, count + 1));
    node.slot = this.code.ops[this.pc + 1];
    node.constant = change;
    return keep;
  }

  /** Decodes one instruction. True if decoding goes on, because that was no action. */
  private fold(): boolean {
    const { pc, waiting, code } = this;
    const { ops, constants } = code;
    const op = ops[pc] as Op;
    const a = pc + 1 < ops.length ? ops[pc + 1] : 0;
    const b = pc + 2 < ops.length ? ops[pc + 2] : 0;
    switch (op) {
      case Op.Nop:
        return true;
      case Op.Push:
        this.operand(operands.literal, 0).literal = constants[a] as Value;
        return true;
      case Op.Pop:
        if (waiting.length === 0) return true;
        this.statement(control.spill, 1);
        return false;
      case Op.Pick:
        if (a < waiting.length) this.spill(0);
        return this.compute(operands.stacked, 0, undefined, this.depth - 1 - a);
      case Op.Concat:
        return this.compute(operands.concat, a);

      case Op.Load:
        return this.load(variables.load);
      case Op.Borrow:
        return this.load(variables.borrow);
      case Op.Lend:
        return this.load(variables.lend);
      case Op.Store:
        return this.access(variables.store, 1);
      case Op.Increment:
        return this.access(variables.increment, 1);
      case Op.IncrementBy:
        this.access(variables.incrementBy, 0);
        this.stub.number = b;
        return false;
      case Op.Edit:
        return this.edit(constants[b] as Edit, ops[pc + 3], ops[pc + 4] === 1);
      case Op.Link:
        return this.access(variables.linkSlot, ops[pc + 3], constants[b]);
      case Op.Exists:
        return this.access(variables.exists, 0);
      case Op.Operate:
        return this.access(variables.operate, ops[pc + 3], constants[b]);
      case Op.LoadElement:
        return this.element(variables.loadElement, variables.loadField, 1);
      case Op.BorrowElement:
        return this.element(variables.borrowElement, variables.loadField, 1);
      case Op.StoreElement:
        return this.element(variables.storeElement, variables.storeField, 2);
      case Op.IncrementElement:
        return this.element(variables.incrementElement, variables.incrementElement, 2);
      case Op.EditElement:
        return this.editElement(constants[b] as Edit, ops[pc + 3], ops[pc + 4] === 1);
      case Op.ExistsElement:
        return this.access(variables.existsElement, 1);

      case Op.Add:
        return this.compute(operands.sum, 2);
      case Op.Subtract:
        return this.compute(operands.difference, 2);
      case Op.Arithmetic:
        return this.compute(
          constants[a] === multiply ? operands.product : operands.arithmetic,
          2,
          constants[a],
        );
      case Op.Compare:
        return this.compute(operands.comparison, 2, undefined, a);
      case Op.Apply:
        return this.compute(operands.applyTo(b), b, constants[a]);
      case Op.ApplyToArray:
        return this.compute(operands.applyToArray, b, constants[a]);
      case Op.NextOrEmpty:
        this.spill(0);
        return this.compute(operands.nextOrEmpty, 0, undefined, this.depth);
      default:
        this.transfer(op, a, b);
        return false;
    }
  }

  /** Decodes an instruction that may go somewhere other than the next. */
  private transfer(op: Op, a: number, b: number): void {
    const { pc, code } = this;
    switch (op) {
      case Op.Service:
        return void this.call(control.service, b, code.constants[a]);
      case Op.Invoke:
        return this.offerWord(this.call(control.invoke, b, code.sites[a]), code.sites[a]);
      case Op.InvokeValue:
        return this.offerWord(setHeadAside(this.call(control.invokeValue, a + 1, undefined)), undefined);
      case Op.TailCall:
        this.action(control.tailCall, b).constant = code.sites[a];
        return;
      case Op.Jump:
        this.action(control.proceed, 0).next = nodeAt(code, a);
        return;
      case Op.JumpIf: {
        const node = this.branch(control.branch, 1, a);
        [node.next, node.target] = [node.target, node.next];
        return;
      }
      case Op.JumpUnless:
        return void this.branch(control.branch, 1, a);
      case Op.JumpUnlessCompare:
        return void this.branch(control.branchOnOrder, 2, b, a);
      case Op.JumpTable:
        this.statement(control.branchByTable, 1).constant = code.constants[a];
        return;
      case Op.Loop: {
        const node = this.action(control.loop, 0);
        node.next = nodeAt(code, (node.number = a));
        return;
      }
      case Op.Next: {
        const node = this.action(control.branchOnList, 0);
        node.number = this.depth;
        node.target = nodeAt(code, a);
        node.next = this.stub = new Node(control.proceed, code, pc);
        this.compute(operands.nextOrEmpty, 0, undefined, this.depth);
        this.pc = nextPc(code.ops, pc);
        return this.decode();
      }
      case Op.Collect:
        this.statement(control.collect, 1).number = this.depth - 2 - a;
        return;
      case Op.Return:
        return void this.action(control.finish, 1);
      case Op.Detour:
        return void this.action(control.detour, 0);
    }
  }
}
