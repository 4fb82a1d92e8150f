/** Inlining loops, `break` and `continue`. */

import { settingLoopVariable } from '../../runtime/clauses.ts';
import type { Positional } from '../../runtime/commands/command.ts';
import { attempt, Completion } from '../../runtime/completion.ts';
import { dictOf } from '../../runtime/values/dict.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toRows } from '../../runtime/values/rows.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { Label } from '../bytecode.ts';
import { isInPlace, Left, Separate, type Compiler, type SyntaxInline } from '../compiler.ts';
import { Op } from '../opcodes.ts';
import type { Word } from '../parser.ts';
import { placeOf, type Place } from '../places.ts';
import { condition } from './branches.ts';
import { dictPairs, firstPairs, morePairs } from './dict-pairs.ts';
import { aligner, elementTaker, firstList } from './parallel-lists.ts';
import { isScalarName, storeIn } from './variables.ts';

/**
 *     head:  test, or else jump to end
 *            body
 *     again: step
 *            loop head
 *     end:
 */
function loop(compiler: Compiler, test: (end: Label) => void, body: () => void, step?: () => void): void {
  const [head, again, end] = [new Label(), new Label(), new Label()];
  // Keeps the head apart from the start of the command, and from the head of any loop around it.
  compiler.emit(Op.Nop);
  compiler.place(head);
  test(end);
  compiler.withExits({ onBreak: end, onContinue: again }, body);
  compiler.place(again);
  if (step) compiler.withExits({ onBreak: end }, step);
  compiler.jump(Op.Loop, head);
  compiler.place(end);
}

export const inlineWhile: SyntaxInline = (compiler, args) => {
  if (args.length !== 2 || !args.every(isInPlace)) return Left.Declined;
  loop(
    compiler,
    (end) => condition(compiler, args[0], end),
    () => compiler.body(args[1], false, '"while" body'),
  );
  return Left.Nothing;
};

export const inlineFor: SyntaxInline = (compiler, args) => {
  if (args.length !== 4 || !args.every(isInPlace)) return Left.Declined;
  compiler.body(args[0], false, '("for" initial command)');
  loop(
    compiler,
    (end) => condition(compiler, args[1], end),
    () => compiler.body(args[3], false, '"for" body'),
    () => compiler.body(args[2], false, '("for" loop-end command)'),
  );
  return Left.Nothing;
};

function variableNames({ literal }: Word): string[] | undefined {
  const names = attempt(() => elementsOf(literal ?? '').map(toText));
  return names instanceof Completion || names.length === 0 ? undefined : names;
}

function pairOfScalars(args: readonly Word[]): string[] | undefined {
  const names = args.length === 3 && isInPlace(args[2]) ? variableNames(args[0]) : undefined;
  return names?.length === 2 && names.every(isScalarName) ? names : undefined;
}

/**
 * Runs `body` for the list on the stack, whose elements go in turn to the first group of names. Any other groups are
 * for the lists beneath it. A `command` is named if a variable cannot be set. Before each turn, `prepare` is given the
 * list and how many elements have been taken.
 */
function iterate(
  compiler: Compiler,
  groups: readonly (readonly string[])[],
  body: () => void,
  command?: string,
  prepare?: Positional,
): void {
  const widths = groups.map((names) => names.length);
  const take = (group: number, place: number, end: Label): void => {
    if (group === 0) return place === 0 ? compiler.jump(Op.Next, end) : compiler.emit(Op.NextOrEmpty);
    compiler.emit(Op.Pick, 2);
    compiler.emit(Op.Pick, 1);
    compiler.apply(elementTaker(widths, group, place), 2);
  };
  compiler.push(0);
  const assign = (end: Label): void => {
    if (prepare !== undefined) {
      compiler.emit(Op.Pick, 1);
      compiler.emit(Op.Pick, 1);
      compiler.apply(prepare, 2);
      compiler.emit(Op.Pop);
    }
    groups.forEach((names, group) =>
      names.forEach((name, place) => {
        take(group, place, end);
        const store = compiler.pc;
        storeIn(compiler, placeOf({ parts: [name] }) as Place);
        if (command !== undefined) compiler.remark(store, settingLoopVariable(command, name));
      }),
    );
  };
  loop(compiler, assign, body);
  compiler.popTo(compiler.depth - 2);
}

function emptyList(): Value {
  return listOf([]);
}

function eachLoop(compiler: Compiler, args: readonly Word[], command: string, collects: boolean): Left {
  const body = args[args.length - 1];
  if (args.length < 3 || args.length % 2 === 0 || !isInPlace(body)) return Left.Declined;
  const groups = args.slice(0, -1).flatMap((word, at) => (at % 2 === 0 ? [variableNames(word)] : []));
  if (!groups.every((names) => names !== undefined)) return Left.Declined;
  if (collects) compiler.apply(emptyList, 0);
  const { depth } = compiler;
  groups.forEach((_, at) => compiler.word(args[2 * at + 1]));
  if (groups.length === 1) compiler.apply(toRows, 1);
  else {
    compiler.emit(
      Op.ApplyToArray,
      compiler.constant(aligner(groups.map((names) => names.length))),
      groups.length,
    );
    compiler.emit(Op.Pick, 0);
    compiler.apply(firstList, 1);
  }
  const separate = groups.flat().some((name) => name.includes('::') || !isScalarName(name))
    ? Separate.Always
    : Separate.OutsideProcs;
  const turn = (): void => {
    compiler.body(body, collects, `"${command}" body`, separate);
    if (collects) compiler.emit(Op.Collect, compiler.depth - 1 - depth);
  };
  iterate(compiler, groups, turn, compiler.isSeparate(separate) ? command : undefined);
  compiler.popTo(depth);
  return collects ? Left.Result : Left.Nothing;
}

export const inlineForeach: SyntaxInline = (compiler, args) => eachLoop(compiler, args, 'foreach', false);
export const inlineLmap: SyntaxInline = (compiler, args) => eachLoop(compiler, args, 'lmap', true);

const MAY_END_EARLY = /\b(?:break|return)\b/;

export const inlineDictFor: SyntaxInline = (compiler, args) => {
  const names = pairOfScalars(args);
  if (names === undefined) return Left.Declined;
  compiler.word(args[1]);
  const isLazy = MAY_END_EARLY.test(args[2].literal ?? '');
  compiler.apply(isLazy ? firstPairs : dictPairs, 1);
  const turn = (): void => compiler.body(args[2], false, '"dict for" body', Separate.OutsideProcs);
  iterate(compiler, [names], turn, undefined, isLazy ? morePairs : undefined);
  return Left.Nothing;
};

function dictOfPairs(pairs: Value): Value {
  return dictOf(elementsOf(pairs));
}

/** Where tclsh does not compile this command, a `break` means something else. */
export const inlineDictMap: SyntaxInline = (compiler, args) => {
  const names = pairOfScalars(args);
  if (names === undefined || compiler.isSeparate(Separate.OutsideProcs)) return Left.Declined;
  compiler.apply(emptyList, 0);
  compiler.word(args[1]);
  compiler.apply(dictPairs, 1);
  iterate(compiler, [names], () => {
    compiler.body(args[2], true);
    compiler.emit(Op.Load, compiler.slot(names[0]));
    compiler.emit(Op.Collect, 3);
    compiler.emit(Op.Collect, 2);
  });
  compiler.apply(dictOfPairs, 1);
  return Left.Result;
};

function exitTo(compiler: Compiler, args: readonly Word[], target: Label | undefined): Left {
  if (args.length > 0 || target === undefined) return Left.Declined;
  const depth = compiler.depth;
  compiler.popTo(target.depth);
  compiler.jump(Op.Jump, target);
  compiler.depth = depth;
  return Left.Nothing;
}

export const inlineBreak: SyntaxInline = (compiler, args) => exitTo(compiler, args, compiler.exits?.onBreak);
export const inlineContinue: SyntaxInline = (compiler, args) =>
  exitTo(compiler, args, compiler.exits?.onContinue);
