/** Inlining the commands that read and write variables. */

import type { Operation } from '../../runtime/commands/command.ts';
import { unwrap } from '../../runtime/completion.ts';
import { listOf, toList } from '../../runtime/values/list.ts';
import { toKey, type Value } from '../../runtime/values/value.ts';
import { tryRead, unset, unsetElementPlainly, unsetPlainly } from '../../runtime/variables/access.ts';
import { ADOPT, APPEND } from '../../runtime/variables/edits.ts';
import { elementStart, findVariable } from '../../runtime/variables/lookup.ts';
import { Left, type Compiler, type SyntaxInline } from '../compiler.ts';
import { Op } from '../opcodes.ts';
import { isLiteral, type Word } from '../parser.ts';
import { placeOf, placesOf, type Place } from '../places.ts';
import { editPlace } from './functions.ts';

/** Emits an access to a place, with the element's key and then `operands` beneath it. */
function access(
  compiler: Compiler,
  place: Place,
  scalar: Op,
  element: Op,
  operand?: Word | 1,
  keep = false,
): void {
  if (place.index) compiler.index(place.index);
  if (operand === 1) compiler.push(operand);
  else if (operand !== undefined) compiler.word(operand);
  compiler.emit(place.index ? element : scalar, compiler.slot(place.name), +keep);
}

function placeAmong(args: readonly Word[], most: number): Place | undefined {
  return args.length >= 1 && args.length <= most ? placeOf(args[0]) : undefined;
}

/** Whether a literal names a scalar, as the variables of handlers must to be inlined. */
export function isScalarName(name: string | undefined): name is string {
  return name !== undefined && elementStart(name) < 0;
}

function makesFreshValue(compiler: Compiler, { parts }: Word): boolean {
  const part = parts[0];
  if (parts.length !== 1 || typeof part === 'string' || part.kind !== 'script' || part.commands.length !== 1)
    return false;
  const builtin = compiler.builtin(part.commands[0].words[0].literal ?? '');
  const inline = builtin?.definition.inline;
  if (builtin === undefined || inline?.kind !== 'pure' || !inline.fresh) return false;
  compiler.relyOn(builtin);
  return true;
}

/** `catch {set name}` is a test, which must be cheap when it fails. */
function readCaught(compiler: Compiler, { name, index }: Place): void {
  compiler.slot(name);
  if (index) compiler.parts(index, true);
  compiler.service(
    function readOrFail(interp, frame, key) {
      return tryRead(interp, findVariable(frame.scope, name), name, index && toKey(key));
    },
    index ? 1 : 0,
  );
}

export const inlineSet: SyntaxInline = (compiler, args, wanted) => {
  const place = placeAmong(args, 2);
  if (place === undefined) return Left.Declined;
  if (args.length === 2 && makesFreshValue(compiler, args[1]))
    return editPlace(compiler, place, ADOPT, [args[1]], wanted);
  if (args.length === 1 && compiler.catching) readCaught(compiler, place);
  else if (args.length === 1) access(compiler, place, Op.Load, Op.LoadElement);
  else access(compiler, place, Op.Store, Op.StoreElement, args[1], wanted);
  return wanted || args.length === 1 ? Left.Result : Left.Nothing;
};

export const inlineIncr: SyntaxInline = (compiler, args, wanted) => {
  const place = placeAmong(args, 2);
  if (place === undefined) return Left.Declined;
  const amount = args.length === 1 ? 1 : toKey(args[1].literal ?? '');
  if (!wanted && !place.index && typeof amount === 'number' && Math.abs(amount) < 2 ** 30) {
    compiler.emit(Op.IncrementBy, compiler.slot(place.name), amount);
  } else access(compiler, place, Op.Increment, Op.IncrementElement, args[1] ?? 1, wanted);
  return wanted ? Left.Result : Left.Nothing;
};

/** With no value `append` only reads, which is left to the command. */
export const inlineAppend: SyntaxInline = (compiler, args, wanted) => {
  const place = args.length > 1 ? placeOf(args[0]) : undefined;
  return place === undefined ? Left.Declined : editPlace(compiler, place, APPEND, args.slice(1), wanted);
};

export const inlineExists: SyntaxInline = (compiler, args) => {
  const place = placeAmong(args, 1);
  if (place === undefined) return Left.Declined;
  access(compiler, place, Op.Exists, Op.ExistsElement);
  return Left.Result;
};

function unsetter(isElement: boolean, complain: boolean): Operation {
  return {
    plainly: isElement ? unsetElementPlainly : unsetPlainly,
    fully: (interp, name, key) =>
      unwrap(
        unset(interp, findVariable(interp.scope, name), name, isElement ? toKey(key) : undefined, complain) ??
          '',
      ),
    writes: true,
  };
}

/** Takes the key, if there is one. `catch {unset name}` is an idiom too. */
function unsetPlace(compiler: Compiler, { name, index }: Place, complain: boolean): void {
  const slot = compiler.slot(name);
  const count = index ? 1 : 0;
  if (compiler.catching) {
    compiler.service(function unsetOrFail(interp, frame, key) {
      return unset(interp, findVariable(frame.scope, name), name, index && toKey(key), complain) ?? '';
    }, count);
  } else compiler.emit(Op.Operate, slot, compiler.constant(unsetter(index !== undefined, complain)), count);
  compiler.emit(Op.Pop);
}

export const inlineUnset: SyntaxInline = (compiler, args) => {
  const complain = args[0]?.literal !== '-nocomplain';
  const first = complain ? 0 : 1;
  const places = placesOf(args.slice(args[first]?.literal === '--' ? first + 1 : first));
  if (places === undefined) return Left.Declined;
  const { depth } = compiler;
  // All the keys are substituted before anything is unset.
  for (const { index } of places) if (index) compiler.parts(index, true);
  let key = depth;
  for (const place of places) {
    if (place.index) compiler.emit(Op.Pick, compiler.depth - 1 - key++);
    unsetPlace(compiler, place, complain);
  }
  compiler.popTo(depth);
  return Left.Nothing;
};

/** Takes a value, and then substitutes the key if there is one. */
export function storeIn(compiler: Compiler, { name, index }: Place): void {
  if (index === undefined) return compiler.emit(Op.Store, compiler.slot(name));
  compiler.index(index);
  compiler.emit(Op.Pick, 1);
  compiler.emit(Op.StoreElement, compiler.slot(name));
  compiler.emit(Op.Pop);
}

function remainder(value: Value, taken: number): Value {
  const list = toList(value);
  return taken < list.length ? list.slice(taken, list.length) : listOf([]);
}

/** Where tclsh compiles this command, a key can use a variable that has just been assigned. */
export const inlineLassign: SyntaxInline = (compiler, args, wanted) => {
  const names = args.slice(1);
  const places = compiler.direct && !names.every(isLiteral) ? undefined : placesOf(names);
  if (!places?.length) return Left.Declined;
  compiler.word(args[0]);
  compiler.apply(toList, 1);
  compiler.push(0);
  for (const place of places) {
    compiler.emit(Op.NextOrEmpty);
    storeIn(compiler, place);
  }
  if (wanted) compiler.apply(remainder, 2);
  else compiler.popTo(compiler.depth - 2);
  return wanted ? Left.Result : Left.Nothing;
};
