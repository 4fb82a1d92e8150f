/** JavaScript for each instruction. */

import type { JumpTable } from '../../compiler/jump-table.ts';
import { Op } from '../../compiler/opcodes.ts';
import { WordSite, type CallSite } from '../../runtime/commands/call-site.ts';
import type { Operation } from '../../runtime/commands/command.ts';
import { add, subtract } from '../../runtime/math/arithmetic.ts';
import type { Edit } from '../../runtime/variables/access.ts';
import { comparison, truth, writeApply, writeOperator } from './arithmetic.ts';
import { NEW_FRAME } from './entry.ts';
import type { Region } from './plan.ts';
import { isPureCall, PURE_STEP, writePureCall, writePureTailCall } from './pure.ts';
import type { VariableWriter } from './variables.ts';
import { boxed, isCompletion, spelled, Type, type Writer } from './writer.ts';

/** The instructions that change nothing but the top of the stack, and so can be run again. */
export const REPLAYABLE: ReadonlySet<Op> = new Set([
  Op.Nop,
  Op.Push,
  Op.Pop,
  Op.Pick,
  Op.Concat,
  Op.Load,
  Op.Borrow,
  Op.Lend,
  Op.Exists,
  Op.LoadElement,
  Op.BorrowElement,
  Op.ExistsElement,
  Op.Add,
  Op.Subtract,
  Op.Arithmetic,
  Op.Compare,
  Op.Apply,
  Op.ApplyToArray,
]);

export function writeInstruction(writer: Writer, variables: VariableWriter, region: Region): void {
  const { pc } = writer;
  const { ops, constants, sites } = writer.code;
  const [a, b, c, d] = ops.slice(pc + 1, pc + 5);
  /** The stack must be settled. */
  const goTo = (target: number): string => {
    if (!region.contains(target)) return `return leave(frame, ${target}, ${writer.saved()}, RESELECT);`;
    if (target <= pc) return `continue l${target};`;
    writer.headFor(target);
    return `break b${target};`;
  };
  const branch = (condition: string, target: number): void => {
    // Settling may overwrite a variable that the condition reads.
    if (!writer.isSettled) writer.line(`t = ${condition};`);
    const settledCondition = writer.isSettled ? condition : 't';
    writer.settle();
    writer.line(`if (${settledCondition}) ${goTo(target)}`);
  };

  switch (ops[pc] as Op) {
    case Op.Nop:
    case Op.Detour:
      return;
    case Op.Push:
      return writer.pushConstant(constants[a]);
    case Op.Pop:
      return void writer.pop();
    case Op.Pick:
      return writer.compute(boxed(writer.peek(a)));
    case Op.Concat: {
      const rest = writer.popOperands(a - 1).map(spelled);
      return writer.compute(writer.located(`appendText(${boxed(writer.pop())}, ${rest.join(' + ')}, 0)`));
    }

    case Op.Load:
    case Op.Borrow:
      return variables.load(a, ops[pc] === Op.Borrow);
    case Op.Lend:
      return variables.load(a, false, `lend(frame, ${a}, ${b}, ${c})`);
    case Op.Store:
      return variables.store(a, b === 1);
    case Op.Increment:
      return variables.increment(a, b === 1);
    case Op.IncrementBy:
      writer.pushConstant(b);
      return variables.increment(a, false);
    case Op.Edit:
    case Op.EditElement:
      return variables.edit(a, constants[b] as Edit, c, d === 1, ops[pc] === Op.EditElement);
    case Op.Exists:
      return variables.delegate('isSet', a, 0, true);
    case Op.Operate:
      return variables.operate(a, constants[b] as Operation, c);
    case Op.LoadElement:
      return variables.delegate('loadElement', a, 1, true);
    case Op.BorrowElement:
      return variables.delegate('borrowElement', a, 1, true);
    case Op.StoreElement:
      return variables.delegate('storeElement', a, 2, b === 1);
    case Op.IncrementElement:
      return variables.delegate('incrementElement', a, 2, b === 1);
    case Op.ExistsElement:
      return variables.delegate('hasElement', a, 1, true);

    case Op.Add:
      return writeOperator(writer, add);
    case Op.Subtract:
      return writeOperator(writer, subtract);
    case Op.Arithmetic:
      return writeOperator(writer, constants[a]);
    case Op.Compare:
      return writer.compute(`${comparison(writer, a)} ? 1 : 0`, Type.Integer);
    case Op.Apply:
      return writeApply(writer, constants[a], b);
    case Op.ApplyToArray:
      return writer.compute(writer.located(`${writer.constant(constants[a])}(${writer.popWords(b)})`));

    case Op.Link:
      return variables.link(a, constants[b], c);
    case Op.Service:
      return writeCall(
        writer,
        variables,
        `${writer.constant(constants[a])}(${['interp', 'frame', ...writer.popArguments(b)].join(', ')})`,
      );
    case Op.Invoke: {
      if (writer.pure || (writer.replays && isPureCall(writer.code, pc)))
        return writePureCall(writer, sites[a], b);
      return writeCall(writer, variables, invocation(writer, sites[a], b));
    }
    case Op.InvokeValue:
      return writeCall(writer, variables, invocation(writer, undefined, a));

    case Op.Jump:
      writer.settle();
      return writer.line(goTo(a));
    case Op.JumpIf:
      return branch(truth(writer), a);
    case Op.JumpUnless:
      return branch(`!(${truth(writer)})`, a);
    case Op.JumpUnlessCompare:
      return branch(`!(${comparison(writer, a)})`, b);
    case Op.JumpTable: {
      const table = constants[a] as JumpTable;
      writer.line(`t = ${writer.located(`${writer.constant(table)}.targetOf(${boxed(writer.pop())})`)};`);
      writer.settle();
      const cases = [...new Set(table.targets)].map((target) => `case ${target}: ${goTo(target)}`);
      return writer.line(`switch (t) { ${cases.join(' ')} }`);
    }
    case Op.Loop:
      if (writer.pure) writer.line(PURE_STEP);
      else
        writer.line(
          writer.replays
            ? `if (${writer.fuel} <= 0) ${writer.handOver()} ${writer.fuel}--;`
            : `if (!step(interp)) ${writer.handOver()}`,
        );
      writer.settle();
      return writer.line(goTo(a));
    case Op.Next:
    case Op.NextOrEmpty: {
      writer.settle();
      const [list, index] = [writer.peek(1).js, writer.peek().js];
      const exhausted = `(t = (${list}.start >= 0 ? ${list} : ${list}.refresh()).start + ${index}++) >= ${list}.items.length`;
      if (ops[pc] === Op.NextOrEmpty) return writer.compute(`${exhausted} ? '' : ${list}.items[t]`);
      branch(exhausted, a);
      return writer.compute(`${list}.items[t]`);
    }
    case Op.Collect: {
      const value = boxed(writer.pop());
      return writer.line(`${writer.located(`${writer.peek(a).js}.push(${value})`)};`);
    }
    case Op.TailCall:
      return writer.pure ? writePureTailCall(writer, sites[a], b) : writeTailCall(writer, sites[a], b);
    case Op.Return: {
      const result = boxed(writer.pop());
      // A callee may have given the proc a new local, with a trace that fires now.
      const leave = `if (frame.extraLocals !== undefined) return settle(interp, frame, ${result}); interp.top.frame = parent;`;
      if (writer.frameless && !writer.pure) writer.line(`if (frame !== undefined) { ${leave} }`);
      return writer.line(`return ${result};`);
    }
  }
}

/** Takes the arguments, and the command's name if there is no `site`. */
function invocation(writer: Writer, site: CallSite | undefined, count: number): string {
  const word = count > 0 ? writer.peek(count - 1).text : undefined;
  const args = writer.popArguments(count);
  const name = site === undefined ? 'x' : writer.constant(site.name);
  const command =
    site === undefined
      ? `interp.commandFor((x = ${boxed(writer.pop())}), namespace)`
      : `interp.commandAt(${writer.constant(site)}, namespace)`;
  const run = `run(interp, ${name}, ${writer.words(args.join(', '))})`;
  const maySelect =
    site === undefined || site.command?.select !== undefined || writer.code.engine.mode === 'stress';
  if (word === undefined || !maySelect) return `${command}.${run}`;
  const select = `select(interp, ${name}, ${writer.constant(new WordSite(word))}, ${writer.words(args.slice(1).join(', '))})`;
  return `(u = ${command}).select !== undefined ? u.${select} : u.${run}`;
}

function writeTailCall(writer: Writer, { name }: CallSite, count: number): void {
  writer.line(`t = ${writer.words([writer.constant(name), ...writer.popArguments(count)].join(', '))};`);
  if (writer.frameless) writer.line('if (frame === undefined) return invokeInTail(interp, t, namespace);');
  writer.line(`frame.tailCall = t; return ${writer.frameless ? "settle(interp, frame, '')" : "''"};`);
}

function writeCall(writer: Writer, variables: VariableWriter, call: string): void {
  const unusual = `${isCompletion('t')} || namespace.shadows !== shadows`;
  if (!writer.frameless) {
    writer.line(`t = ${writer.inFrame(call)};`);
    writer.line(`if (${unusual}) return interrupt(frame, pc, ${writer.saved()}, t);`);
    return writer.compute('t');
  }
  if (!writer.isPacked) writer.line(`(frame ??= ${NEW_FRAME}).packed = ${variables.packedForCall};`);
  writer.isPacked = true;
  writer.line(`frame.pc = pc = ${writer.pc};`);
  writer.line(`t = ${call};`);
  writer.line(
    `if (${unusual} || frame.unpacked !== undefined || frame.tailCall !== undefined) return abandon(region, interp, frame, ${writer.saved()}, t);`,
  );
  writer.compute('t');
}
