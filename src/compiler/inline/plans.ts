/** Inlining the built-ins that say for themselves how: see `Plan` and `Operation`. */

import type { Definition, Plan, Positional } from '../../runtime/commands/command.ts';
import { resultOfOutputs } from '../../runtime/commands/outputs.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import type { Builtin } from '../builtins.ts';
import { Label, type Service } from '../bytecode.ts';
import { Left, type Compiler } from '../compiler.ts';
import { Op } from '../opcodes.ts';
import { isLiteral, type Word } from '../parser.ts';
import { placesOf, type Place } from '../places.ts';
import { isScalarName, storeIn } from './variables.ts';

function isSwitch(word: Value): number {
  const text = toText(word);
  return text !== '' && text.charCodeAt(0) === 45 ? 1 : 0;
}

const invokeBeneath: Service = (interp, _frame, words, name) =>
  interp.invoke(name, words as unknown as Value[]);

function storeOutputs(compiler: Compiler, places: readonly Place[]): void {
  const end = new Label();
  compiler.push(0);
  for (const place of places) {
    compiler.jump(Op.Next, end);
    storeIn(compiler, place);
  }
  compiler.place(end);
  compiler.emit(Op.Pop);
  compiler.apply(resultOfOutputs, 1);
}

/** Gives the function that takes them. */
function pushOperands(compiler: Compiler, plan: Plan, words: readonly Word[]): Positional {
  const [before, part, after = '', extra] = words.at(-1)?.parts ?? [];
  const isFramed = typeof before === 'string' && typeof part === 'object' && typeof after === 'string';
  const apply = isFramed && extra === undefined ? plan.between?.(before, after) : undefined;
  for (const word of apply ? words.slice(0, -1) : words) compiler.word(word);
  if (apply) compiler.part(part);
  return apply ?? plan.apply;
}

export function inlinePlanned(compiler: Compiler, args: readonly Word[], builtin: Builtin): Left {
  const literals = args.map((word) => word.literal);
  const plan = compiler.direct ? undefined : builtin.definition.plan?.(literals);
  if (plan === undefined) return Left.Declined;
  const names = args.slice(plan.to);
  const places = names.every(isLiteral) ? placesOf(names) : undefined;
  if (places === undefined) return Left.Declined;
  const count = plan.to - plan.from;
  const [planned, end] = [new Label(), new Label()];
  const apply = pushOperands(compiler, plan, args.slice(plan.from, plan.to));
  if (plan.mayBeSwitch !== undefined) {
    compiler.emit(Op.Pick, plan.to - 1 - plan.mayBeSwitch);
    compiler.apply(isSwitch, 1);
    compiler.jump(Op.JumpUnless, planned);
    const [before, after] = [literals.slice(0, plan.from), literals.slice(plan.to)] as string[][];
    compiler.emit(
      Op.ApplyToArray,
      compiler.constant((words: Value[]) => [...before, ...words, ...after]),
      count,
    );
    compiler.push(builtin.name);
    compiler.service(invokeBeneath, 2);
    compiler.jump(Op.Jump, end);
    compiler.place(planned);
  }
  compiler.apply(apply, count);
  if (places.length > 0) storeOutputs(compiler, places);
  compiler.place(end);
  return Left.Result;
}

export function inlineOperation(compiler: Compiler, args: readonly Word[], definition: Definition): Left {
  const name = args.length > 0 && !compiler.direct ? args[0].literal : undefined;
  const operation = definition.operation?.(args.length - 1);
  if (operation === undefined || !isScalarName(name)) return Left.Declined;
  for (const word of args.slice(1)) compiler.word(word);
  compiler.emit(Op.Operate, compiler.slot(name), compiler.constant(operation), args.length - 1);
  return Left.Result;
}
