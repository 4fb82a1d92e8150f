/** Inlining the built-ins that are functions of their words, or that edit a variable: see `PureInline` and `EditInline`. */

import type { EditInline, PureInline } from '../../runtime/commands/command.ts';
import { toList } from '../../runtime/values/list.ts';
import type { Edit } from '../../runtime/variables/access.ts';
import { Left, type Compiler } from '../compiler.ts';
import { Op } from '../opcodes.ts';
import type { Word } from '../parser.ts';
import { placeOf, type Place } from '../places.ts';

/** The most arguments that `Op.Apply` passes one by one. */
const MAX_POSITIONAL = 4;

export function inlineFunction(
  compiler: Compiler,
  args: readonly Word[],
  wanted: boolean,
  inline: PureInline | EditInline,
): Left {
  if (args.length < inline.arity.min || args.length > inline.arity.max) return Left.Declined;
  if (inline.kind !== 'pure') return inlineEdit(compiler, args, wanted, inline.edit);
  compileOperands(compiler, args, inline.borrows);
  applyPure(compiler, inline, args.length, args[0]?.literal);
  return Left.Result;
}

/** Leaves each word on the stack, as a list if it expands. The first is borrowed, if it may be and that is safe. */
export function compileOperands(compiler: Compiler, words: readonly Word[], borrows: boolean): void {
  if (words.length > 0) compileOperand(compiler, words[0]);
  const load = compiler.pc - 2;
  const effects = compiler.effects;
  for (let at = 1; at < words.length; at++) compileOperand(compiler, words[at]);
  const first = borrows && words[0]?.parts.length === 1 && !words[0].expand ? words[0].parts[0] : '';
  if (typeof first !== 'string' && first.kind === 'variable' && effects === compiler.effects)
    compiler.ops[load] = first.index === undefined ? Op.Borrow : Op.BorrowElement;
}

function compileOperand(compiler: Compiler, word: Word): void {
  compiler.word(word);
  if (word.expand) compiler.apply(toList, 1);
}

export function applyPure(compiler: Compiler, inline: PureInline, count: number, first?: string): void {
  const positional = count <= MAX_POSITIONAL ? inline.positional(count, first) : undefined;
  if (positional !== undefined) compiler.apply(positional, count);
  else compiler.emit(Op.ApplyToArray, compiler.constant(inline.variadic), count);
}

function inlineEdit(compiler: Compiler, args: readonly Word[], wanted: boolean, edit: Edit): Left {
  const place = placeOf(args[0]);
  if (place === undefined) return Left.Declined;
  const isQuiet = edit.isQuietInProcs && compiler.isProcedure && args.length === 2;
  return editPlace(compiler, place, isQuiet ? quietly(edit) : edit, args.slice(1), wanted);
}

export function editPlace(
  compiler: Compiler,
  { name, index }: Place,
  edit: Edit,
  args: readonly Word[],
  wanted: boolean,
): Left {
  if (index) compiler.parts(index, true);
  for (const word of args) compiler.word(word);
  compiler.emit(
    index ? Op.EditElement : Op.Edit,
    compiler.slot(name),
    compiler.constant(edit),
    args.length,
    +wanted,
  );
  return wanted ? Left.Result : Left.Nothing;
}

const quietEdits = new Map<Edit, Edit>();

function quietly(edit: Edit): Edit {
  if (!quietEdits.has(edit)) quietEdits.set(edit, { ...edit, reads: 'silently' });
  return quietEdits.get(edit) as Edit;
}
