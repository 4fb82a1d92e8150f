/** Inlining `upvar`, `global` and `variable` in procs, where the local's slot is known. */

import { splitQualified } from '../../runtime/namespace.ts';
import { toKey, toText } from '../../runtime/values/value.ts';
import {
  declareVariable,
  link,
  obtainInNamespace,
  obtainTarget,
  upvarScope,
} from '../../runtime/variables/lookup.ts';
import { Left, type Compiler, type SyntaxInline } from '../compiler.ts';
import { Op } from '../opcodes.ts';
import type { Word } from '../parser.ts';
import { isScalarName } from './variables.ts';

function linkedSlot(compiler: Compiler, name: string): number {
  const slot = compiler.slot(name);
  compiler.slots[slot].linked = true;
  return slot;
}

function literalNames(compiler: Compiler, args: readonly Word[]): string[] | undefined {
  const names = args.map((word) => word.literal);
  return compiler.isProcedure && names.length > 0 && names.every(isScalarName) ? names : undefined;
}

/** Links a local to the variable of the same name in the frame's namespace. */
export function linkToNamespace(compiler: Compiler, name: string): void {
  const { tail } = splitQualified(name);
  const slot = linkedSlot(compiler, tail);
  compiler.service(function variable(_interp, frame) {
    link(frame.variables[slot], tail, declareVariable(frame.namespace, name, 'access'));
    return '';
  }, 0);
  compiler.emit(Op.Pop);
}

export const inlineVariable: SyntaxInline = (compiler, args) => {
  const names = literalNames(compiler, args);
  if (names?.length !== 1) return Left.Declined;
  linkToNamespace(compiler, names[0]);
  return Left.Nothing;
};

export const inlineGlobal: SyntaxInline = (compiler, args) => {
  const names = literalNames(compiler, args);
  if (names === undefined) return Left.Declined;
  for (const name of names) {
    const { tail } = splitQualified(name);
    const slot = linkedSlot(compiler, tail);
    compiler.service(function global(interp, frame) {
      link(frame.variables[slot], tail, obtainInNamespace(interp.global, name, 'access').follow());
      return '';
    }, 0);
    compiler.emit(Op.Pop);
  }
  return Left.Nothing;
};

export const inlineUpvar: SyntaxInline = (compiler, args) => {
  const levelText = args.length % 2 === 1 ? args[0].literal : '1';
  const pairs = args.slice(args.length % 2);
  const locals = literalNames(
    compiler,
    pairs.filter((_, at) => at % 2 === 1),
  );
  if (!/^#?\d+$/.test(levelText ?? '') || !locals || locals.some((name) => name.includes('::')))
    return Left.Declined;
  const level = toKey(levelText as string);
  const depth = compiler.depth;
  // All the words are substituted before any link is made.
  locals.forEach((_, at) => compiler.word(pairs[2 * at]));
  locals.forEach((name, at) => {
    const slot = linkedSlot(compiler, name);
    if (locals.length > 1) compiler.emit(Op.Pick, locals.length - 1 - at);
    compiler.service(function upvar(_interp, frame, other) {
      link(frame.variables[slot], name, obtainTarget(upvarScope(frame, level), toText(other), 'access'));
      return '';
    }, 1);
    compiler.emit(Op.Pop);
  });
  compiler.popTo(depth);
  return Left.Nothing;
};
