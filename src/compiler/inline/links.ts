/** Inlining `upvar`, `global`, `variable` and `namespace upvar` in procs, where the local's slot is known. */

import { tailOf, toNamespace } from '../../runtime/namespace.ts';
import { toKey, toText } from '../../runtime/values/value.ts';
import { declareVariable, obtainInNamespace, obtainTargetIn } from '../../runtime/variables/lookup.ts';
import { toName } from '../../runtime/variables/member-name.ts';
import type { Finder } from '../bytecode.ts';
import { Left, type Compiler, type SyntaxInline } from '../compiler.ts';
import { intern } from '../names.ts';
import { Op } from '../opcodes.ts';
import type { Word } from '../parser.ts';
import { AtLevel, globalNamed, InNamespace, OfObject, type Search } from './finders.ts';
import { isScalarName } from './variables.ts';

const declared: Search = (namespace, name) => declareVariable(namespace, toName(name), 'access');
const inOther: Search = (namespace, other, name) =>
  obtainTargetIn(toNamespace(namespace, other), toText(name));

function emitLink(compiler: Compiler, local: string, finder: Finder, count: number): void {
  const slot = compiler.slot(local);
  compiler.slots[slot].linked = compiler.slots[slot].hasLink = true;
  compiler.emit(Op.Link, slot, compiler.constant(finder), count);
}

function literalNames(compiler: Compiler, args: readonly Word[]): string[] | undefined {
  const names = args.map((word) => word.literal);
  return compiler.isProcedure && names.length > 0 && names.every(isScalarName) ? names : undefined;
}

/** Links a local of a method to its object's variable of the same name. */
export function linkToObject(compiler: Compiler, name: string): void {
  emitLink(compiler, name, new OfObject(intern(name)), 0);
}

/** The local that `variable` makes. In `variable ${object}::state` its name is known all the same. */
function localOf({ literal, parts }: Word): string | undefined {
  if (isScalarName(literal)) return tailOf(literal);
  const last = parts.at(-1);
  return typeof last === 'string' ? /::(\w+)$/.exec(last)?.[1] : undefined;
}

function declare(compiler: Compiler, word: Word, local: string): void {
  const { literal } = word;
  if (literal === undefined) compiler.word(word);
  const search: Search = literal === undefined ? declared : (namespace) => declared(namespace, literal, '');
  emitLink(compiler, local, new InNamespace(search, true), literal === undefined ? 1 : 0);
}

/** As where tclsh compiles this command, a value can use the variables that come before it. */
export const inlineVariable: SyntaxInline = (compiler, args) => {
  if (args.length === 0 || !compiler.isProcedure) return Left.Declined;
  const locals = args.filter((_, at) => at % 2 === 0).map(localOf);
  if (!locals.every((local) => local !== undefined)) return Left.Declined;
  locals.forEach((local, at) => {
    declare(compiler, args[2 * at], local);
    if (2 * at + 1 === args.length) return;
    compiler.word(args[2 * at + 1]);
    compiler.emit(Op.Store, compiler.slot(local));
  });
  return Left.Nothing;
};

export const inlineGlobal: SyntaxInline = (compiler, args) => {
  const names = literalNames(compiler, args);
  if (names === undefined) return Left.Declined;
  for (const name of names) {
    const search: Search = ({ interp }) => obtainInNamespace(interp.global, name, 'access').follow();
    emitLink(compiler, tailOf(name), new InNamespace(search), 0);
  }
  return Left.Nothing;
};

/** Compiles `?namespace? other local ?other local ...?`. As in tclsh, a word can use the links that come before it. */
function linkPairs(compiler: Compiler, pairs: readonly Word[], finder: () => Finder, namespace?: Word): Left {
  const locals = literalNames(
    compiler,
    pairs.filter((_, at) => at % 2 === 1),
  );
  if (!locals || locals.some((name) => name.includes('::'))) return Left.Declined;
  if (namespace) compiler.word(namespace);
  locals.forEach((name, at) => {
    if (namespace && at < locals.length - 1) compiler.emit(Op.Pick, 0);
    compiler.word(pairs[2 * at]);
    emitLink(compiler, name, finder(), namespace ? 2 : 1);
  });
  return Left.Nothing;
}

export const inlineUpvar: SyntaxInline = (compiler, args) => {
  const level = args.length % 2 === 0 ? '1' : args[0].literal;
  if (level === undefined || !/^#?\d+$/.test(level)) return Left.Declined;
  const finder = (): Finder => (level === '#0' ? new InNamespace(globalNamed) : new AtLevel(toKey(level)));
  return linkPairs(compiler, args.slice(args.length % 2), finder);
};

export const inlineNamespaceUpvar: SyntaxInline = (compiler, args) =>
  args.length % 2 === 1
    ? linkPairs(compiler, args.slice(1), () => new InNamespace(inOther), args[0])
    : Left.Declined;
