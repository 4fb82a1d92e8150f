/** Inlining `upvar`, `global`, `variable` and `namespace upvar` in procs, where the local's slot is known. */

import type { Frame } from '../../runtime/frame.ts';
import { splitQualified, toNamespace, type Namespace } from '../../runtime/namespace.ts';
import { toKey, toText, type Value } from '../../runtime/values/value.ts';
import {
  declareVariable,
  obtainInNamespace,
  obtainTarget,
  obtainTargetIn,
  upvarScope,
} from '../../runtime/variables/lookup.ts';
import { Flag, type Variable } from '../../runtime/variables/variable.ts';
import type { Finder } from '../bytecode.ts';
import { Left, type Compiler, type SyntaxInline } from '../compiler.ts';
import { intern } from '../names.ts';
import { Op } from '../opcodes.ts';
import type { Word } from '../parser.ts';
import { isScalarName } from './variables.ts';

/** Finds a namespace's variable by a literal name, and remembers it for as long as it stays in its table. */
class NamedVariable implements Finder {
  private namespace: Namespace | undefined = undefined;
  private variable: Variable | undefined = undefined;

  constructor(
    readonly name: string,
    private readonly isGlobal: boolean,
  ) {}

  find({ namespace }: Frame): Variable {
    const { variable, name, isGlobal } = this;
    const holds = namespace === this.namespace && variable !== undefined && variable.flags < Flag.Link;
    if (holds && (isGlobal || variable.details?.declared)) return variable;
    const home = isGlobal ? namespace.interp.global : namespace;
    const found = isGlobal
      ? obtainInNamespace(home, name, 'access').follow()
      : declareVariable(home, name, 'access');
    if (found.details?.home === home.variables && found.details.name === name) {
      this.namespace = namespace;
      this.variable = found;
    }
    return found;
  }
}

const DECLARED: Finder = { find: (frame, name) => declareVariable(frame.namespace, toText(name), 'access') };

const AT_LEVEL: Finder = {
  find: (frame, level, name) => obtainTarget(upvarScope(frame, level), toText(name), 'access'),
};

const IN_NAMESPACE: Finder = {
  find: (frame, namespace, name) => obtainTargetIn(toNamespace(frame.namespace, namespace), toText(name)),
};

function emitLink(compiler: Compiler, local: string, finder: Finder, count: number): void {
  const slot = compiler.slot(local);
  compiler.slots[slot].linked = true;
  compiler.emit(Op.Link, slot, compiler.constant(finder), count);
}

function literalNames(compiler: Compiler, args: readonly Word[]): string[] | undefined {
  const names = args.map((word) => word.literal);
  return compiler.isProcedure && names.length > 0 && names.every(isScalarName) ? names : undefined;
}

/** Links a local to the variable of the same name in the frame's namespace. */
export function linkToNamespace(compiler: Compiler, name: string): void {
  emitLink(compiler, splitQualified(name).tail, new NamedVariable(intern(name), false), 0);
}

export const inlineVariable: SyntaxInline = (compiler, args) => {
  if (args.length !== 1 || !compiler.isProcedure) return Left.Declined;
  const { literal, parts } = args[0];
  if (isScalarName(literal)) {
    linkToNamespace(compiler, literal);
    return Left.Nothing;
  }
  // In `variable ${object}::state` the local's name is known all the same.
  const last = parts.at(-1);
  const tail = typeof last === 'string' ? /::(\w+)$/.exec(last)?.[1] : undefined;
  if (tail === undefined) return Left.Declined;
  compiler.word(args[0]);
  emitLink(compiler, tail, DECLARED, 1);
  return Left.Nothing;
};

export const inlineGlobal: SyntaxInline = (compiler, args) => {
  const names = literalNames(compiler, args);
  if (names === undefined) return Left.Declined;
  for (const name of names)
    emitLink(compiler, splitQualified(name).tail, new NamedVariable(intern(name), true), 0);
  return Left.Nothing;
};

/** Compiles `place other local ?other local ...?`, where the place is a level or a namespace. */
function linkPairs(compiler: Compiler, place: Word | Value, pairs: readonly Word[], finder: Finder): Left {
  const locals = literalNames(
    compiler,
    pairs.filter((_, at) => at % 2 === 1),
  );
  if (!locals || locals.some((name) => name.includes('::'))) return Left.Declined;
  const { depth } = compiler;
  if (typeof place === 'object') compiler.word(place as Word);
  else compiler.push(place);
  // All the words are substituted before any link is made.
  locals.forEach((_, at) => compiler.word(pairs[2 * at]));
  locals.forEach((name, at) => {
    if (locals.length > 1) {
      compiler.emit(Op.Pick, locals.length);
      compiler.emit(Op.Pick, locals.length - at);
    }
    emitLink(compiler, name, finder, 2);
  });
  compiler.popTo(depth);
  return Left.Nothing;
}

export const inlineUpvar: SyntaxInline = (compiler, args) => {
  if (args.length % 2 === 0) return linkPairs(compiler, 1, args, AT_LEVEL);
  const level = args[0].literal;
  if (level === undefined || !/^#?\d+$/.test(level)) return Left.Declined;
  return linkPairs(compiler, toKey(level), args.slice(1), AT_LEVEL);
};

export const inlineNamespaceUpvar: SyntaxInline = (compiler, args) =>
  args.length % 2 === 1 ? linkPairs(compiler, args[0], args.slice(1), IN_NAMESPACE) : Left.Declined;
