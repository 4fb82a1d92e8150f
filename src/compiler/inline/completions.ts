/** Inlining `return`, `tailcall`, `catch` and `try`. A caught `Result` lies on the stack like any value. */

import { afterFinally, afterHandler, handles, parseTry, rethrow } from '../../runtime/clauses.ts';
import { attempt, Completion, type Result } from '../../runtime/completion.ts';
import { codeOf, forgetOptions, optionsOf, valueOf } from '../../runtime/return-options.ts';
import { toText } from '../../runtime/values/value.ts';
import { Label, type Service } from '../bytecode.ts';
import { isInPlace, Left, Separate, type Compiler, type SyntaxInline } from '../compiler.ts';
import { Op } from '../opcodes.ts';
import type { Word } from '../parser.ts';
import { isScalarName } from './variables.ts';

export const inlineReturn: SyntaxInline = (compiler, args, wanted) => {
  if (args.length > 1 || !compiler.isProcedure || compiler.catching) return Left.Declined;
  if (args.length === 0) compiler.push('');
  else compiler.word(args[0]);
  compiler.emit(Op.Return);
  return neverGoesOn(compiler, wanted);
};

export const inlineTailcall: SyntaxInline = (compiler, args, wanted) => {
  const name = args[0]?.literal;
  if (name === undefined || !compiler.isProcedure || compiler.catching) return Left.Declined;
  for (const word of args.slice(1)) compiler.word(word);
  compiler.emit(Op.TailCall, compiler.sites.push(name) - 1, args.length - 1);
  return neverGoesOn(compiler, wanted);
};

function neverGoesOn(compiler: Compiler, wanted: boolean): Left {
  if (!wanted) return Left.Nothing;
  compiler.grow(1);
  return Left.Result;
}

/** Stores the value and then the options of the result on top of the stack. */
function bind(compiler: Compiler, names: readonly string[]): void {
  names.forEach((name, at) => {
    compiler.emit(Op.Pick, 0);
    compiler.apply(at === 0 ? valueOf : optionsOf, 1);
    compiler.emit(Op.Store, compiler.slot(name));
  });
}

const evaluate: Service = (interp, _frame, script) => {
  forgetOptions();
  return interp.evaluate(script);
};

/** An error in making the script is not caught. Where tclsh compiles this, a trace ends with the catching command. */
function catchScript(compiler: Compiler, script: Word): void {
  compiler.word(script);
  compiler.caught(() => {
    compiler.emit(Op.Pick, 0);
    compiler.service(evaluate, 1);
  });
  compiler.dropSecond();
}

export const inlineCatch: SyntaxInline = (compiler, args) => {
  const names = args.slice(1).map((word) => word.literal);
  if (args.length === 0 || names.length > 2 || !names.every(isScalarName)) return Left.Declined;
  if (isInPlace(args[0])) {
    if (names.length === 2) compiler.probe(forgetOptions);
    const separate = names.length > 0 ? Separate.OutsideProcs : Separate.Never;
    compiler.caught(() => compiler.body(args[0], true, undefined, separate));
  } else if (compiler.isProcedure || (names.length === 0 && !compiler.direct)) {
    catchScript(compiler, args[0]);
  } else return Left.Declined;
  bind(compiler, names);
  compiler.apply(codeOf, 1);
  return Left.Result;
};

const goOn: Service = (_interp, _frame, result) => rethrow(result);

export const inlineTry: SyntaxInline = (compiler, args) => {
  if (!args.slice(1).every(isInPlace)) return Left.Declined;
  const clauses = attempt(() =>
    parseTry(
      'try',
      args.map((word) => word.literal ?? ''),
    ),
  );
  if (clauses instanceof Completion) return Left.Declined;
  const { handlers } = clauses;
  if (!handlers.every(({ variables }) => variables.map(toText).every(isScalarName))) return Left.Declined;
  let separate = handlers.length > 0 ? Separate.OutsideProcs : Separate.Never;
  // tclsh never compiles a `try` that has `trap {}`.
  if (handlers.some(({ keyword, pattern }) => keyword === 'trap' && pattern.length === 0))
    separate = Separate.Always;
  if (compiler.isSeparate(separate) && !isInPlace(args[0])) return Left.Declined;

  if (handlers.some(({ variables }) => variables.length === 2)) compiler.probe(forgetOptions);
  if (isInPlace(args[0])) compiler.caught(() => compiler.body(args[0], true, '"try" body', separate));
  else catchScript(compiler, args[0]);
  const handled = new Label();
  for (const handler of handlers) {
    const otherwise = new Label();
    compiler.emit(Op.Pick, 0);
    compiler.apply(function matches(result: Result) {
      return handles(handler, result) ? 1 : 0;
    }, 1);
    compiler.jump(Op.JumpUnless, otherwise);
    compiler.caught(() => {
      // After a `-`, tclsh sets a clause's own variables only where it compiles the command.
      bind(
        compiler,
        (compiler.isSeparate(separate) ? handler.scriptVariables : handler.variables).map(toText),
      );
      compiler.body(args[handler.script], true, `"try ... ${handler.keyword}" handler`, separate);
    });
    compiler.apply(afterHandler, 2);
    compiler.jump(Op.Jump, handled);
    compiler.place(otherwise);
  }
  compiler.place(handled);
  if (clauses.finally !== undefined) {
    const script = args[clauses.finally];
    compiler.caught(() => compiler.body(script, true, '"try ... finally" body', separate));
    compiler.apply(afterFinally, 2);
  }
  compiler.service(goOn, 1);
  return Left.Result;
};
