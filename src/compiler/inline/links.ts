/** Inlining `upvar`, `global`, `variable` and `namespace upvar` in procs, where the local's slot is known. */

import type { Frame } from '../../runtime/frame.ts';
import { NameMap } from '../../runtime/name-map.ts';
import { isAbsolute, splitQualified, toNamespace, type Namespace } from '../../runtime/namespace.ts';

import { toKey, toText, type Value } from '../../runtime/values/value.ts';
import {
  declareVariable,
  obtainInNamespace,
  obtainTarget,
  obtainTargetIn,
  upvarScope,
} from '../../runtime/variables/lookup.ts';
import { Flag, UNBOUND, type Variable } from '../../runtime/variables/variable.ts';
import type { Finder } from '../bytecode.ts';
import { Left, type Compiler, type SyntaxInline } from '../compiler.ts';
import { intern } from '../names.ts';
import { Op } from '../opcodes.ts';
import type { Word } from '../parser.ts';
import { isScalarName } from './variables.ts';

/**
 * Finds a namespace's variable, and remembers it for as long as the same words must lead to it again: until it
 * is unset, a namespace is deleted, or a namespace's variable becomes a link.
 */
class Remembering implements Finder {
  private namespace: Namespace | undefined = undefined;
  private epoch = 0;
  private first: Value = '';
  private second: Value = '';
  private variable = UNBOUND;

  constructor(
    private readonly search: Search,
    private readonly declares = false,
  ) {}

  find(frame: Frame, first: Value = '', second: Value = ''): Variable {
    const { namespace } = frame;
    const { variable } = this;
    const holds =
      namespace === this.namespace &&
      this.epoch === namespace.interp.variableEpoch &&
      variable.flags < Flag.Link &&
      first === this.first &&
      second === this.second;
    return holds && (!this.declares || variable.details?.declared)
      ? variable
      : this.findAgain(frame, first, second);
  }

  private findAgain(frame: Frame, first: Value, second: Value): Variable {
    const variable = this.search(frame, first, second);
    if (this.search === atLevel && !isSameForEveryCall(first, second)) return variable;

    this.namespace = frame.namespace;
    this.epoch = frame.namespace.interp.variableEpoch;
    this.first = first;
    this.second = second;
    return (this.variable = variable);
  }
}

type Search = Finder['find'];

const declared: Search = (frame, name) => declareVariable(frame.namespace, toText(name), 'access');
const atLevel: Search = (frame, level, name) =>
  obtainTarget(upvarScope(frame, level), toText(name), 'access');
const inNamespace: Search = (frame, namespace, name) =>
  obtainTargetIn(toNamespace(frame.namespace, namespace), toText(name));

function isSameForEveryCall(level: Value, name: Value): boolean {
  return level === '#0' || ((level === 0 || level === 1) && isAbsolute(toText(name)));
}

/** Finds a variable of the object whose method is running. The next call may well be on another. */
class OfObject implements Finder {
  constructor(readonly name: string) {}

  find({ namespace }: Frame): Variable {
    const known = namespace.declared?.get(this.name);
    if (known !== undefined && known.flags < Flag.Link && known.details?.declared) return known;
    const variable = declareVariable(namespace, this.name, 'access');
    if (known !== undefined) namespace.declared = undefined;
    else if (variable.details?.home === namespace.variables && variable.details.name === this.name)
      (namespace.declared ??= new NameMap()).add(this.name, variable);
    return variable;
  }
}

function emitLink(compiler: Compiler, local: string, finder: Finder, count: number): void {
  const slot = compiler.slot(local);
  compiler.slots[slot].linked = true;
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

export const inlineVariable: SyntaxInline = (compiler, args) => {
  if (args.length !== 1 || !compiler.isProcedure) return Left.Declined;
  const { literal, parts } = args[0];
  if (isScalarName(literal)) {
    emitLink(
      compiler,
      splitQualified(literal).tail,
      new Remembering((frame) => declared(frame, literal, ''), true),
      0,
    );
    return Left.Nothing;
  }
  // In `variable ${object}::state` the local's name is known all the same.
  const last = parts.at(-1);
  const tail = typeof last === 'string' ? /::(\w+)$/.exec(last)?.[1] : undefined;
  if (tail === undefined) return Left.Declined;
  compiler.word(args[0]);
  emitLink(compiler, tail, new Remembering(declared, true), 1);
  return Left.Nothing;
};

export const inlineGlobal: SyntaxInline = (compiler, args) => {
  const names = literalNames(compiler, args);
  if (names === undefined) return Left.Declined;
  for (const name of names) {
    const search: Search = ({ namespace }) =>
      obtainInNamespace(namespace.interp.global, name, 'access').follow();
    emitLink(compiler, splitQualified(name).tail, new Remembering(search), 0);
  }
  return Left.Nothing;
};

/** Compiles `place other local ?other local ...?`, where the place is a level or a namespace. */
function linkPairs(compiler: Compiler, place: Word | Value, pairs: readonly Word[], search: Search): Left {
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
    emitLink(compiler, name, new Remembering(search), 2);
  });
  compiler.popTo(depth);
  return Left.Nothing;
}

export const inlineUpvar: SyntaxInline = (compiler, args) => {
  if (args.length % 2 === 0) return linkPairs(compiler, 1, args, atLevel);
  const level = args[0].literal;
  if (level === undefined || !/^#?\d+$/.test(level)) return Left.Declined;
  return linkPairs(compiler, toKey(intern(level)), args.slice(1), atLevel);
};

export const inlineNamespaceUpvar: SyntaxInline = (compiler, args) =>
  args.length % 2 === 1 ? linkPairs(compiler, args[0], args.slice(1), inNamespace) : Left.Declined;
