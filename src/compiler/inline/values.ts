/** Inlining the usual forms of `list` and `subst`. */

import { kindsToSubstitute } from '../../runtime/clauses.ts';
import { Code, Completion, isError, unlessFailing, type Result } from '../../runtime/completion.ts';
import { Substitution } from '../../runtime/interpreter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { Label, type Service } from '../bytecode.ts';
import { isInPlace, Left, Separate, type Compiler, type SyntaxInline } from '../compiler.ts';
import { literalValue } from '../literals.ts';
import { Op } from '../opcodes.ts';
import { isLiteral, Parser, type Part } from '../parser.ts';

export const inlineList: SyntaxInline = (compiler, args) => {
  if (!args.every(isLiteral)) return Left.Declined;
  compiler.push(listOf(args.map((word) => literalValue(word.literal as string, compiler.source, word))));
  return Left.Result;
};

/** What a command's result adds to the text, or the error or `break` that ends it. */
export function contributionOf(caught: Result): Result {
  if (!(caught instanceof Completion) || caught.code === Code.Error || caught.code === Code.Break)
    return caught;
  return caught.code === Code.Continue ? '' : caught.value;
}

export const substituted: Service = (_interp, _frame, caught) => contributionOf(caught);

/** An error has been traced as far as the inlined command by the time that it is caught. */
const substitutedInline: Service = (_interp, _frame, caught: Result) => {
  if (isError(caught)) caught.logged = true;
  return contributionOf(caught);
};

const JOINED_AT_ONCE = 16;

/** The text so far lies on the stack, so that `break` can go to `end` with it. */
export function substituteParts(compiler: Compiler, parts: readonly Part[], end: Label, take: Service): void {
  compiler.push('');
  const { depth } = compiler;
  const join = (): void => {
    if (compiler.depth > depth) compiler.emit(Op.Concat, compiler.depth - depth + 1);
  };
  compiler.withExits({ onBreak: end }, () => {
    for (const part of parts) {
      const isPlain = typeof part === 'string' || (part.kind === 'variable' && part.index === undefined);
      if (!isPlain || compiler.depth - depth === JOINED_AT_ONCE) join();
      if (isPlain) compiler.part(part);
      else {
        compiler.caught(() => compiler.part(part));
        compiler.service(take, 1);
      }
    }
    join();
  });
}

export const inlineSubst: SyntaxInline = (compiler, args) => {
  const word = args[args.length - 1];
  if (args.length === 0 || !args.every(isInPlace) || compiler.isSeparate(Separate.OutsideProcs))
    return Left.Declined;
  const kinds = unlessFailing(() => kindsToSubstitute(args.map(({ literal }) => literal as string)));
  // Braces have joined any continued lines, whatever the options say.
  const isAsWritten = word.literal?.length === word.textEnd - word.textStart;
  if (kinds === undefined || !(isAsWritten || kinds & Substitution.Backslashes)) return Left.Declined;
  const { parts, fault } = new Parser(compiler.source.text, word.textStart, word.textEnd).substitution(kinds);
  if (fault !== undefined) return Left.Declined;
  const end = new Label();
  compiler.inside(word, undefined, Separate.Never, () =>
    substituteParts(compiler, parts, end, substitutedInline),
  );
  compiler.place(end);
  return Left.Result;
};
