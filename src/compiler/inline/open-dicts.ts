/** Inlining `dict with` and `dict update`, so that their bodies use the slots of the code around them. */

import { rethrow } from '../../runtime/clauses.ts';
import type { Definition, Opened } from '../../runtime/commands/command.ts';
import type { Result } from '../../runtime/completion.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Service } from '../bytecode.ts';
import { isInPlace, Left, Separate, type SyntaxInline } from '../compiler.ts';
import { Op } from '../opcodes.ts';
import type { Word } from '../parser.ts';
import { isScalarName } from './variables.ts';

const gather = (args: Value[]): Value[] => args;

const close: Service = (interp, _frame, opened, result: Result) => {
  (opened as unknown as Opened).close(interp);
  return rethrow(result);
};

/** `variablesOf` gives the words that name variables, or `undefined` if the command is to be left as a call. */
function inlineOpening(variablesOf: (args: readonly Word[]) => readonly Word[] | undefined): SyntaxInline {
  return (compiler, args, _wanted, { definition }) => {
    const leading = args.slice(0, -1);
    const body = args[leading.length];
    const variables = leading.length > 0 && isInPlace(body) ? variablesOf(leading) : undefined;
    if (variables === undefined || compiler.isSeparate(Separate.OutsideProcs)) return Left.Declined;
    for (const word of variables) compiler.slot(word.literal as string);
    for (const word of leading) compiler.word(word);
    compiler.emit(Op.ApplyToArray, compiler.constant(gather), leading.length);
    const { open } = definition as Required<Definition>;
    compiler.service(function openDict(interp, _frame, words) {
      return open(interp, words as unknown as Value[]) as unknown as Value;
    }, 1);
    compiler.caught(() => compiler.body(body, true));
    compiler.service(close, 2);
    return Left.Result;
  };
}

function isLocalName({ literal }: Word): boolean {
  return isScalarName(literal) && !literal.includes('::');
}

export const inlineDictWith = inlineOpening(([variable]) => (isLocalName(variable) ? [variable] : []));

export const inlineDictUpdate = inlineOpening((args) => {
  const variables = args.filter((_, at) => at % 2 === 0);
  return args.length > 1 && args.length % 2 === 1 && variables.every(isLocalName) ? variables : undefined;
});
