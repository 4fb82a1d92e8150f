/** Commands with `{*}` in them. Their words travel on the stack as one array. */

import { roomFor, wordsAfter } from '../runtime/values/words.ts';
import { UNLIMITED } from '../runtime/commands/define.ts';
import { reserveList } from '../runtime/meter.ts';
import { extended, isWorthExtending, listOf, toList, type TclList } from '../runtime/values/list.ts';
import type { Value } from '../runtime/values/value.ts';
import type { Edit } from '../runtime/variables/access.ts';
import type { Service } from './bytecode.ts';
import { Left, type Compiler } from './compiler.ts';
import { Op } from './opcodes.ts';
import type { Word } from './parser.ts';
import { placeOf } from './places.ts';

function expandWords(values: readonly Value[], expands: readonly boolean[]): Value[] {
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

/** Leaves each word on the stack, and gives the function that makes those into arguments. */
function pushWords(compiler: Compiler, words: readonly Word[]): (values: Value[]) => Value[] {
  for (const word of words) {
    compiler.word(word);
    if (word.expand) compiler.apply(toList, 1);
  }
  const expands = words.map((word) => word.expand);
  return (values) => expandWords(values, expands);
}

export function compileExpanded(compiler: Compiler, words: readonly Word[]): Left {
  const args = words[0].expand ? words : words.slice(1);
  if (args !== words) compiler.word(words[0]);
  compiler.emit(Op.ApplyToArray, compiler.constant(pushWords(compiler, args)), args.length);
  if (args === words) compiler.service(invokeWords, 1);
  else compiler.service(invokeWithWords, 2);
  return Left.Result;
}

/** Inlines a built-in such as `list` or `lappend`, if it has the right number of arguments however they expand. */
export function inlineExpanded(compiler: Compiler, words: readonly Word[], wanted: boolean): Left {
  const name = words[0].expand ? undefined : words[0].literal;
  const builtin = name === undefined || name.includes('::') ? undefined : compiler.builtin(name);
  const inline = builtin?.definition.inline;
  const args = words.slice(1);
  if (
    !builtin ||
    inline?.arity.max !== UNLIMITED ||
    args.filter((word) => !word.expand).length < inline.arity.min
  )
    return Left.Declined;
  if (inline.kind === 'pure') {
    const expand = pushWords(compiler, args);
    const apply =
      builtin.key === 'list' && args[0].expand
        ? extending(args.map((word) => word.expand))
        : (values: Value[]) => inline.variadic(expand(values));
    compiler.emit(Op.ApplyToArray, compiler.constant(apply), args.length);
  } else {
    const place = args[0].expand ? undefined : placeOf(args[0]);
    const { apply, reads, writesEach } = inline.edit;
    if (place === undefined || place.index !== undefined || writesEach) return Left.Declined;
    const expand = pushWords(compiler, args.slice(1));
    const edit: Edit = { reads, apply: (current, stamp, values) => apply(current, stamp, expand(values)) };
    compiler.emit(Op.Edit, compiler.slot(place.name), compiler.constant(edit), args.length - 1, +wanted);
  }
  compiler.relyOn(builtin);
  return wanted || inline.kind === 'pure' ? Left.Result : Left.Nothing;
}
