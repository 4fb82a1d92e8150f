/** The nodes that decide what runs next: calls, jumps and loops. */

import type { Service } from '../../compiler/bytecode.ts';
import type { JumpTable } from '../../compiler/jump-table.ts';
import { nextPc } from '../../compiler/opcodes.ts';
import type { CallSite, WordSite } from '../../runtime/commands/call-site.ts';
import { Completion, type Outcome } from '../../runtime/completion.ts';
import type { Frame } from '../../runtime/frame.ts';
import { meter, outOfFuel } from '../../runtime/meter.ts';
import type { TclList } from '../../runtime/values/list.ts';
import { toBoolean } from '../../runtime/values/number.ts';
import { joinWords, wordsOf } from '../../runtime/values/words.ts';
import type { Variable } from '../../runtime/variables/variable.ts';
import { RESELECT, stackOf } from '../executable.ts';
import { isDue } from '../jit/plan.ts';
import type { Machine } from '../machine.ts';
import { nodeAt } from './decoder.ts';
import type { Action, Node } from './node.ts';
import { isInOrder } from './operands.ts';

/** Puts an operand on the stack, or with no `depth` computes it for its effect alone. */
export const spill: Action = function (frame, variables) {
  const value = this.first.read(frame, variables);
  if (this.depth >= 0) stackOf(frame)[this.depth] = value;
  return this.next as Node;
};

export const proceed: Action = function () {
  return this.next as Node;
};

export const finish: Action = function (frame, variables) {
  return this.first.read(frame, variables);
};

// Calls

/** A call with no `next` is the last thing that its frame does. One with a `slot` is followed by a store to that. */
function afterCall(node: Node, frame: Frame, variables: Variable[], outcome: Outcome): Node | Outcome {
  const { next, slot } = node;
  if (next === undefined || outcome instanceof Completion) return outcome;
  const goesOn = frame.namespace.shadows === node.code.shadows;
  // Most frames never need a stack if the store is made here. It has a `next` once it has run.
  if (slot >= 0 && goesOn && next.next !== undefined && variables[slot].target.flags === 0) {
    variables[slot].target.value = outcome;
    return next.next;
  }
  if (node.depth >= 0) stackOf(frame)[node.depth] = outcome;
  if (goesOn) return next;
  frame.pc = nextPc(node.code.ops, node.pc);
  if (node.depth < 0) stackOf(frame);
  return RESELECT;
}

export const service: Action = function (frame, variables) {
  const count = this.inputs.length;
  const first = count > 0 ? this.first.read(frame, variables) : '';
  const second = count > 1 ? this.second.read(frame, variables) : '';
  frame.pc = this.pc;
  return afterCall(
    this,
    frame,
    variables,
    (this.constant as Service)(frame.namespace.interp, frame, first, second),
  );
};

export const invoke: Action = function (frame, variables) {
  const args = this.gather(frame, variables);
  const { namespace } = frame;
  const interp = namespace.interp as Machine;
  const site = this.constant as CallSite;
  frame.pc = this.pc;
  return afterCall(this, frame, variables, interp.commandAt(site, namespace).run(interp, site.name, args));
};

/** The command's name is the node's `target`, so that the inputs are the arguments. */
export const invokeValue: Action = function (frame, variables) {
  const name = (this.target as Node).read(frame, variables);
  const args = this.gather(frame, variables);
  const { namespace } = frame;
  const interp = namespace.interp as Machine;
  frame.pc = this.pc;
  return afterCall(this, frame, variables, interp.commandFor(name, namespace).run(interp, name, args));
};

/** Either of those, where the first argument is a literal and so is left out of the inputs. See `WordSite`. */
export const invokeWithWord: Action = function (frame, variables) {
  const { target } = this;
  const word = this.constant as WordSite;
  const site = word.command as CallSite;
  const name = target === undefined ? site.name : target.read(frame, variables);
  const args = this.gather(frame, variables);
  const { namespace } = frame;
  const interp = namespace.interp as Machine;
  frame.pc = this.pc;
  const command =
    target === undefined ? interp.commandAt(site, namespace) : interp.commandFor(name, namespace);
  const outcome =
    command.select === undefined
      ? command.run(interp, name, joinWords(word.words, args))
      : command.select(interp, name, word, args);
  return afterCall(this, frame, variables, outcome);
};

export const tailCall: Action = function (frame, variables) {
  const site = this.constant as CallSite;
  frame.tailCall = joinWords(wordsOf(site.name), this.gather(frame, variables));
  // This tells the JIT where the call goes.
  if (site.command === undefined) (frame.namespace.interp as Machine).bindSite(site, frame.namespace);
  return '';
};

export const detour: Action = function (frame) {
  frame.pc = this.pc;
  return (frame.namespace.interp as Machine).detour(frame);
};

// Jumps

/** Goes to `next` if its input is true, and otherwise to `target`. */
export const branch: Action = function (frame, variables) {
  const value = this.first.read(frame, variables);
  frame.pc = this.pc;
  return (toBoolean(value) ? this.next : this.target) as Node;
};

export const branchOnOrder: Action = function (frame, variables) {
  return (isInOrder(this, frame, variables) ? this.next : this.target) as Node;
};

export const branchByTable: Action = function (frame, variables) {
  const value = this.first.read(frame, variables);
  frame.pc = this.pc;
  const target = (this.constant as JumpTable).targetOf(value);
  return target < 0 ? (this.next as Node) : nodeAt(this.code, target);
};

/** `number` is the pc of the loop's head. */
export const loop: Action = function (frame) {
  const hasFuel = --meter.fuel >= 0;
  return --this.code.patience > 0 && hasFuel ? (this.next as Node) : pause(this, frame);
};

function pause(node: Node, frame: Frame): Node | Outcome {
  frame.pc = node.pc;
  if (meter.fuel < 0) {
    frame.namespace.interp.renewTop();
    const verdict = outOfFuel();
    if (verdict !== undefined) return verdict;
  }
  if (node.code.patience > 0 || !isDue(node.code, node.number)) return node.next as Node;
  frame.pc = node.number;
  return RESELECT;
}

/** Leaves the loop if the list on the stack is used up. `next` goes on to take the element. */
export const branchOnList: Action = function (frame) {
  const stack = frame.stack as unknown[];
  const list = (stack[this.number - 2] as TclList).refresh();
  return ((stack[this.number - 1] as number) < list.length ? this.next : this.target) as Node;
};

export const collect: Action = function (frame, variables) {
  const value = this.first.read(frame, variables);
  frame.pc = this.pc;
  (frame.stack as TclList[])[this.number].push(value);
  return this.next as Node;
};
