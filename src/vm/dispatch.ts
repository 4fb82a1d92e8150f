/** The stack VM's dispatch loop. It is kept small, since V8 does not optimise very large functions. */

import type { JumpTable, Service } from '../compiler/bytecode.ts';
import { Op } from '../compiler/opcodes.ts';
import type { Positional } from '../runtime/commands/command.ts';
import { Completion, toCompletion, type Outcome } from '../runtime/completion.ts';
import type { Frame } from '../runtime/frame.ts';
import { add, subtract } from '../runtime/math/arithmetic.ts';
import { compare, Order } from '../runtime/math/comparison.ts';
import type { Binary } from '../runtime/math/operators.ts';
import { meter, outOfFuel } from '../runtime/meter.ts';
import { appendText } from '../runtime/values/builder.ts';
import { TclDouble } from '../runtime/values/double.ts';
import type { Editable } from '../runtime/values/editable.ts';
import type { TclList } from '../runtime/values/list.ts';
import { toBoolean } from '../runtime/values/number.ts';
import { toKey, toText, type Value } from '../runtime/values/value.ts';
import type { Edit } from '../runtime/variables/access.ts';
import { Flag } from '../runtime/variables/variable.ts';
import { codeOf, RESELECT, Seen, stackOf, type Executable } from './executable.ts';
import type { Machine } from './machine.ts';
import * as slots from './slots.ts';

const MAX = Number.MAX_SAFE_INTEGER;

export function dispatch(interp: Machine, frame: Frame): Outcome {
  const code = codeOf(frame);
  const { ops, constants } = code;
  const { variables, namespace } = frame;
  const shadows = namespace.shadows;
  const stack = stackOf(frame) as Value[];
  let pc = frame.pc;
  let top = code.bytecode.depths[pc] - 1;
  try {
    for (;;) {
      let outcome: Outcome;
      let length: number;
      switch (ops[pc] as Op) {
        case Op.Nop:
          pc += 1;
          continue;
        case Op.Push:
          stack[++top] = constants[ops[pc + 1]] as Value;
          pc += 2;
          continue;
        case Op.Pop:
          top--;
          pc += 1;
          continue;
        case Op.Pick:
          stack[top + 1] = stack[top - ops[pc + 1]];
          top++;
          pc += 2;
          continue;
        case Op.Concat: {
          const count = ops[pc + 1];
          top -= count - 1;
          let rest = toText(stack[top + 1]);
          for (let at = 2; at < count; at++) rest += toText(stack[top + at]);
          stack[top] = appendText(stack[top], rest, 0);
          pc += 2;
          continue;
        }

        case Op.Load:
          stack[++top] = variables[ops[pc + 1]].target.value ?? slots.load(frame, ops[pc + 1]);
          pc += 2;
          continue;
        case Op.Borrow: {
          const variable = variables[ops[pc + 1]].target;
          stack[++top] =
            variable.value ??
            (variable.flags === Flag.Draft ? (variable.held as Value) : slots.borrow(frame, ops[pc + 1]));
          pc += 2;
          continue;
        }
        case Op.Lend:
          stack[++top] =
            variables[ops[pc + 1]].target.value ?? slots.lend(frame, ops[pc + 1], ops[pc + 2], ops[pc + 3]);
          pc += 4;
          continue;
        case Op.Store: {
          const variable = variables[ops[pc + 1]].target;
          if (variable.flags === 0) variable.value = stack[top];
          else stack[top] = slots.store(frame, ops[pc + 1], stack[top]);
          top += ops[pc + 2] - 1;
          pc += 3;
          continue;
        }
        case Op.Increment:
          stack[top] = slots.incrementSlot(frame, ops[pc + 1], stack[top]);
          top += ops[pc + 2] - 1;
          pc += 3;
          continue;
        case Op.IncrementBy: {
          const variable = variables[ops[pc + 1]].target;
          const current = variable.value;
          if (typeof current === 'number' && Math.abs(current) < MAX / 2)
            variable.value = current + ops[pc + 2];
          else slots.incrementSlot(frame, ops[pc + 1], ops[pc + 2]);
          pc += 3;
          continue;
        }
        case Op.Edit:
          top -= ops[pc + 3] - 1;
          stack[top] = editScalar(
            frame,
            ops[pc + 1],
            constants[ops[pc + 2]] as Edit,
            stack,
            top,
            ops[pc + 3],
            ops[pc + 4] === 1,
          );
          top += ops[pc + 4] - 1;
          pc += 5;
          continue;
        case Op.Exists:
          stack[++top] = slots.isSet(frame, ops[pc + 1]);
          pc += 2;
          continue;

        case Op.LoadElement:
          stack[top] = slots.loadElement(frame, ops[pc + 1], stack[top]);
          pc += 2;
          continue;
        case Op.BorrowElement:
          stack[top] = slots.borrowElement(frame, ops[pc + 1], stack[top]);
          pc += 2;
          continue;
        case Op.StoreElement:
          stack[top - 1] = slots.storeElement(frame, ops[pc + 1], stack[top - 1], stack[top]);
          top += ops[pc + 2] - 2;
          pc += 3;
          continue;
        case Op.IncrementElement:
          stack[top - 1] = slots.incrementElement(frame, ops[pc + 1], stack[top - 1], stack[top]);
          top += ops[pc + 2] - 2;
          pc += 3;
          continue;
        case Op.EditElement: {
          top -= ops[pc + 3];
          const args = gather(stack, top + 1, ops[pc + 3]);
          stack[top] = slots.editSlot(
            frame,
            ops[pc + 1],
            toKey(stack[top]),
            constants[ops[pc + 2]] as Edit,
            args,
            ops[pc + 4] === 1,
          );
          top += ops[pc + 4] - 1;
          pc += 5;
          continue;
        }
        case Op.ExistsElement:
          stack[top] = slots.hasElement(frame, ops[pc + 1], stack[top]);
          pc += 2;
          continue;

        case Op.Add: {
          const right = stack[top--];
          const left = stack[top];
          const small =
            typeof left === 'number' && typeof right === 'number' && Math.abs(left + right) <= MAX;
          stack[top] = small ? left + right : observe(code, pc, add, left, right);
          pc += 1;
          continue;
        }
        case Op.Subtract: {
          const right = stack[top--];
          const left = stack[top];
          const small =
            typeof left === 'number' && typeof right === 'number' && Math.abs(left - right) <= MAX;
          stack[top] = small ? left - right : observe(code, pc, subtract, left, right);
          pc += 1;
          continue;
        }
        case Op.Arithmetic:
          top--;
          stack[top] = observe(code, pc, constants[ops[pc + 1]] as Binary, stack[top], stack[top + 1]);
          pc += 2;
          continue;
        case Op.Compare:
          top--;
          stack[top] = orderOf(code, pc, stack[top], stack[top + 1]) & ops[pc + 1] ? 1 : 0;
          pc += 2;
          continue;

        case Op.Apply: {
          const action = constants[ops[pc + 1]] as Positional;
          const count = ops[pc + 2];
          top -= count - 1;
          if (count === 1) stack[top] = action(stack[top]);
          else if (count === 2) stack[top] = action(stack[top], stack[top + 1]);
          else if (count === 3) stack[top] = action(stack[top], stack[top + 1], stack[top + 2]);
          else stack[top] = action(...gather(stack, top, count));
          pc += 3;
          continue;
        }
        case Op.ApplyToArray:
          top -= ops[pc + 2] - 1;
          stack[top] = (constants[ops[pc + 1]] as (args: Value[]) => Value)(gather(stack, top, ops[pc + 2]));
          pc += 3;
          continue;

        case Op.Service:
          frame.pc = pc;
          top -= ops[pc + 2] - 1;
          outcome = (constants[ops[pc + 1]] as Service)(
            interp,
            frame,
            stack[top],
            stack[ops[pc + 2] === 2 ? top + 1 : top],
          );
          length = 3;
          break;
        case Op.Invoke: {
          frame.pc = pc;
          top -= ops[pc + 2] - 1;
          const site = code.sites[ops[pc + 1]];
          outcome = interp.commandAt(site, namespace).run(interp, site.name, gather(stack, top, ops[pc + 2]));
          length = 3;
          break;
        }
        case Op.InvokeValue:
          frame.pc = pc;
          top -= ops[pc + 1];
          outcome = interp.invoke(stack[top], gather(stack, top + 1, ops[pc + 1]));
          length = 2;
          break;

        case Op.Jump:
          pc = ops[pc + 1];
          continue;
        case Op.JumpIf:
          pc = toBoolean(stack[top--]) ? ops[pc + 1] : pc + 2;
          continue;
        case Op.JumpUnless:
          pc = toBoolean(stack[top--]) ? pc + 2 : ops[pc + 1];
          continue;
        case Op.JumpUnlessCompare:
          top -= 2;
          pc = orderOf(code, pc, stack[top + 1], stack[top + 2]) & ops[pc + 1] ? pc + 3 : ops[pc + 2];
          continue;
        case Op.JumpTable:
          pc = (constants[ops[pc + 1]] as JumpTable).get(toKey(stack[top--]))?.pc ?? pc + 2;
          continue;
        case Op.Loop:
          if (--meter.fuel < 0) {
            frame.pc = pc;
            const verdict = outOfFuel();
            if (verdict !== undefined) return verdict;
          }
          pc = ops[pc + 1];
          if (--code.patience > 0) continue;
          frame.pc = pc;
          return RESELECT;
        case Op.Next:
        case Op.NextOrEmpty: {
          const list = (stack[top - 1] as TclList).refresh();
          const index = stack[top] as number;
          if (ops[pc] === Op.Next && index >= list.length) {
            pc = ops[pc + 1];
            continue;
          }
          stack[top] = index + 1;
          stack[++top] = index < list.length ? list.at(index) : '';
          pc += ops[pc] === Op.Next ? 2 : 1;
          continue;
        }
        case Op.Collect:
          top--;
          (stack[top - ops[pc + 1]] as TclList).push(stack[top + 1]);
          pc += 2;
          continue;
        case Op.Return:
          return stack[top];
        case Op.Detour:
          frame.pc = pc;
          return interp.detour(frame);
      }

      // Only calls get here.
      if (outcome instanceof Completion) return outcome;
      stack[top] = outcome;
      pc += length;
      if (namespace.shadows === shadows) continue;
      frame.pc = pc;
      return RESELECT;
    }
  } catch (thrown) {
    frame.pc = pc;
    return toCompletion(thrown);
  }
}

/** Literals are much faster to make than slices. */
function gather(stack: Value[], from: number, count: number): Value[] {
  if (count === 1) return [stack[from]];
  if (count === 2) return [stack[from], stack[from + 1]];
  if (count === 3) return [stack[from], stack[from + 1], stack[from + 2]];
  const values: Value[] = [];
  for (let at = from; at < from + count; at++) values.push(stack[at]);
  return values;
}

function editScalar(
  frame: Frame,
  slot: number,
  change: Edit,
  stack: Value[],
  from: number,
  count: number,
  wanted: boolean,
): Value {
  const variable = frame.variables[slot].target;
  if (variable.flags === Flag.Draft && !wanted && (count === 1 ? change.one : count === 2 && change.two)) {
    const draft = variable.held as Editable;
    const stamp = draft.stamp;
    const result =
      count === 1
        ? change.one?.(draft, stamp, stack[from])
        : change.two?.(draft, stamp, stack[from], stack[from + 1]);
    if (result !== draft) variable.keep(result as Value, stamp);
    return '';
  }
  return slots.editSlot(frame, slot, undefined, change, gather(stack, from, count), wanted);
}

/** Applies an operator, and tells the JIT of anything but small integers. */
function observe(code: Executable, pc: number, operator: Binary, left: Value, right: Value): Value {
  const result = operator(left, right);
  if (typeof left !== 'number' || typeof right !== 'number') {
    code.note(pc, sighting(left, Seen.LeftDouble) | sighting(right, Seen.RightDouble));
  } else if (typeof result !== 'number') code.note(pc, Seen.Other);
  return result;
}

function sighting(operand: Value, ifDouble: Seen): number {
  return typeof operand === 'number' ? 0 : operand instanceof TclDouble ? ifDouble : Seen.Other;
}

function orderOf(code: Executable, pc: number, left: Value, right: Value): number {
  if (typeof left !== 'number' || typeof right !== 'number')
    return observe(code, pc, compare, left, right) as number;
  return left < right ? Order.Less : left > right ? Order.Greater : Order.Equal;
}
