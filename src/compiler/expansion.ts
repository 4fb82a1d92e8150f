/** Commands with `{*}` in them. Their words travel on the stack as one array. */

import { roomFor, wordsAfter } from '../runtime/values/words.ts';
import type { Arity } from '../runtime/commands/command.ts';
import { UNLIMITED } from '../runtime/commands/define.ts';
import { CalledAs } from '../runtime/commands/usage.ts';
import { reserveList } from '../runtime/meter.ts';
import { extended, isWorthExtending, listOf, toList, type TclList } from '../runtime/values/list.ts';
import type { Value } from '../runtime/values/value.ts';
import type { Edit } from '../runtime/variables/access.ts';
import type { Builtin } from './builtins.ts';
import type { Service } from './bytecode.ts';
import { Left, type Compiler } from './compiler.ts';
import { compileOperands } from './inline/functions.ts';
import { Op } from './opcodes.ts';
import type { Word } from './parser.ts';
import { placeOf } from './places.ts';

function expandWords(values: readonly Value[], expands: readonly boolean[]): Value[] {
  if (values.length === 1 && expands[0]) {
    const { items, start, length } = toList(values[0]);
    reserveList(length);
    return wordsAfter(items, start);
  }
  let count = 0;
  for (let at = 0; at < values.length; at++) count += expands[at] ? toList(values[at]).length : 1;
  reserveList(count);
  const words = roomFor(count);
  for (let at = 0, filled = 0; at < values.length; at++) {
    if (!expands[at]) {
      words[filled++] = values[at];
      continue;
    }
    const { items, start } = (values[at] as TclList).refresh();
    for (let index = start; index < items.length; index++) words[filled++] = items[index];
  }
  return words;
}

/** `list {*}$old $new` is a way to append. */
function extending(expands: readonly boolean[]): (values: Value[]) => Value {
  const othersExpand = expands.slice(1);
  return function list(values) {
    const head = (values[0] as TclList).refresh();
    if (!isWorthExtending(head, 0)) return listOf(expandWords(values, expands));
    const added = expandWords(wordsAfter(values, 1), othersExpand);
    return isWorthExtending(head, added.length)
      ? extended(head, added)
      : listOf(expandWords(values, expands));
  };
}

const invokeWords: Service = (interp, _frame, expanded) => {
  const words = expanded as unknown as Value[];
  return words.length === 0 ? '' : interp.invoke(words[0], wordsAfter(words, 1));
};

const invokeWithWords: Service = (interp, _frame, name, args) =>
  interp.invoke(name, args as unknown as Value[]);

/** The function that makes arguments of the values of `words`. */
function expanding(words: readonly Word[]): (values: Value[]) => Value[] {
  const expands = words.map((word) => word.expand);
  return (values) => expandWords(values, expands);
}

export function compileExpanded(compiler: Compiler, words: readonly Word[]): Left {
  const args = words[0].expand ? words : words.slice(1);
  if (args !== words) compiler.word(words[0]);
  compileOperands(compiler, args, false);
  compiler.emit(Op.ApplyToArray, compiler.constant(expanding(args)), args.length);
  if (args === words) compiler.service(invokeWords, 1);
  else compiler.service(invokeWithWords, 2);
  return Left.Result;
}

/** `expanding` for a built-in that has had `before` arguments. Only now can it tell whether there are enough. */
function expandingFor(
  { key }: Builtin,
  arity: Arity,
  words: readonly Word[],
  before: number,
): (values: Value[]) => Value[] {
  const expand = expanding(words);
  const name = new CalledAs(key, key.split(' '));
  return (values) => {
    const args = expand(values);
    arity.check?.(name, before + args.length);
    return args;
  };
}

/** Inlines a built-in that takes any number of arguments, such as `list`, `lappend` or `dict get`. */
export function inlineExpanded(compiler: Compiler, words: readonly Word[], wanted: boolean): Left {
  const [name, second] = words.map((word) => (word.expand ? undefined : word.literal));
  const builtin = name === undefined || name.includes('::') ? undefined : compiler.builtin(name, second);
  const inline = builtin?.definition.inline;
  if (!builtin || inline?.arity.max !== UNLIMITED || !inline.arity.check) return Left.Declined;
  const args = words.slice(builtin.subcommand === undefined ? 1 : 2);
  if (inline.kind === 'pure') {
    const expand = expandingFor(builtin, inline.arity, args, 0);
    const apply =
      builtin.key === 'list' && args[0].expand
        ? extending(args.map((word) => word.expand))
        : (values: Value[]) => inline.variadic(expand(values));
    compileOperands(compiler, args, inline.borrows);
    compiler.emit(Op.ApplyToArray, compiler.constant(apply), args.length);
  } else {
    const place = args[0].expand ? undefined : placeOf(args[0]);
    const { apply, reads, writesEach } = inline.edit;
    if (place === undefined || place.index !== undefined || writesEach) return Left.Declined;
    const rest = args.slice(1);
    const one: Edit['one'] = (current, stamp, expanded) =>
      apply(current, stamp, expanded as unknown as Value[]);
    const edit: Edit = { reads, one, apply: (current, stamp, [expanded]) => one(current, stamp, expanded) };
    compileOperands(compiler, rest, false);
    compiler.emit(
      Op.ApplyToArray,
      compiler.constant(expandingFor(builtin, inline.arity, rest, 1)),
      rest.length,
    );
    compiler.emit(Op.Edit, compiler.slot(place.name), compiler.constant(edit), 1, +wanted);
  }
  compiler.relyOn(builtin);
  return wanted || inline.kind === 'pure' ? Left.Result : Left.Nothing;
}
