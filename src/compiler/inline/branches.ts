/** Inlining `expr`, `if` and `switch`. */

import { armName, armTest, SWITCH_OPTIONS } from '../../runtime/clauses.ts';
import { matchChoice } from '../../runtime/commands/usage.ts';
import { toKey, toText, type Value } from '../../runtime/values/value.ts';
import { Label } from '../bytecode.ts';
import { isInPlace, Left, Separate, type Compiler, type SyntaxInline } from '../compiler.ts';
import { compileCondition, compileExpression } from '../expressions.ts';
import { Op } from '../opcodes.ts';
import { evaluateExpression, inlineUnbraced } from './unbraced.ts';
import { wordsOfList, type Word } from '../parser.ts';
import { JumpTable } from '../jump-table.ts';

/** Leaves the value of a condition that has substitutions. One that is nothing else is nearly always a number already. */
function unbracedCondition(compiler: Compiler, word: Word): void {
  if (word.parts.length > 1 && inlineUnbraced(compiler, [word]) !== Left.Declined) return;
  compiler.word(word);
  compiler.service(evaluateExpression, 1);
}

export function condition(compiler: Compiler, word: Word, otherwise: Label): void {
  if (!isInPlace(word)) {
    unbracedCondition(compiler, word);
    return compiler.jump(Op.JumpUnless, otherwise);
  }
  const { direct } = compiler;
  compiler.inside(word, undefined, Separate.Never, () =>
    compileCondition(compiler, word.textStart, word.textEnd, otherwise, direct),
  );
}

const VARYING = /[$[]|\w\s*\(/;

export const inlineExpr: SyntaxInline = (compiler, args) => {
  const word = args[0];
  if (args.length !== 1 || !isInPlace(word)) return inlineUnbraced(compiler, args);
  const start = compiler.pc;
  compiler.inside(word, undefined, Separate.Never, () =>
    compileExpression(compiler, word.textStart, word.textEnd),
  );
  // tclsh works out a constant expression as it compiles, so a failure has begun its trace before it runs.
  if (!compiler.direct && !VARYING.test(word.literal as string)) compiler.remark(start, '');
  return Left.Result;
};

export const inlineIf: SyntaxInline = (compiler, args, wanted) => {
  // The first condition may be unbraced: like every word, it is substituted before anything is tested.
  if (!args.slice(1).every(isInPlace)) return Left.Declined;
  const separate = isInPlace(args[0]) ? Separate.Never : Separate.Always;
  const clauses: [Word, Word][] = [];
  let at = 0;
  do {
    const test = args[at++];
    if (args[at]?.literal === 'then') at++;
    if (at >= args.length) return Left.Declined;
    clauses.push([test, args[at++]]);
  } while (args[at]?.literal === 'elseif' && ++at);
  const hasElse = at < args.length;
  if (args[at]?.literal === 'else') at++;
  if (hasElse && at !== args.length - 1) return Left.Declined;

  const end = new Label();
  clauses.forEach(([test, body], index) => {
    const otherwise = new Label();
    condition(compiler, test, otherwise);
    compiler.body(body, wanted, undefined, separate);
    if (wanted || hasElse || index < clauses.length - 1) compiler.jump(Op.Jump, end);
    compiler.place(otherwise);
  });
  if (hasElse) compiler.body(args[at], wanted, undefined, separate);
  else if (wanted) compiler.push('');
  compiler.place(end);
  return wanted ? Left.Result : Left.Nothing;
};

const MODES: readonly (string | undefined)[] = ['-exact', '-glob', '-regexp'];

export const inlineSwitch: SyntaxInline = (compiler, args, wanted, builtin) => {
  const options: (string | undefined)[] = [];
  while (options.length < args.length - 2 && options.at(-1) !== '--') {
    const { literal } = args[options.length];
    if (literal !== undefined && !literal.startsWith('-')) break;
    const option = matchChoice(literal ?? '', SWITCH_OPTIONS);
    if (option !== '--' && option !== '-nocase' && !MODES.includes(option)) return Left.Declined;
    options.push(option);
  }
  const glob = options.includes('-glob');
  const nocase = options.includes('-nocase');
  const regexpTest = options.includes('-regexp') ? builtin.definition.regexpTest : undefined;
  const isTested = glob || nocase || regexpTest !== undefined;
  if (options.filter((option) => MODES.includes(option)).length > 1) return Left.Declined;
  const rest = args.slice(options.length + 1);
  const arms = rest.length === 1 && isInPlace(rest[0]) ? wordsOfList(compiler.source.text, rest[0]) : rest;
  if (!arms?.length || arms.length % 2 === 1 || arms.at(-1)?.literal === '-') return Left.Declined;
  if (!arms.every((word, at) => (at % 2 === 0 ? word.literal !== undefined : isInPlace(word))))
    return Left.Declined;

  const patterns = arms.flatMap((word, at) =>
    at % 2 === 0 ? [compiler.source.piece(word.literal as string)] : [],
  );
  const labels = patterns.map(() => new Label());
  const fallback = patterns.at(-1) === 'default' ? labels[patterns.length - 1] : new Label();
  const table = new JumpTable();
  const tested = labels.includes(fallback) ? patterns.slice(0, -1) : patterns;
  compiler.word(args[options.length]);
  if (isTested) {
    const tests = tested.map((pattern) => regexpTest?.(pattern, nocase) ?? armTest(pattern, glob, nocase));
    compiler.apply(function firstMatch(subject: Value) {
      const text = toText(subject);
      for (let at = 0; at < tested.length; at++) if (tests[at](text)) return at;
      return -1;
    }, 1);
  }
  tested.forEach((pattern, at) => table.add(isTested ? at : toKey(pattern), labels[at]));
  compiler.emit(Op.JumpTable, compiler.constant(table));
  compiler.jump(Op.Jump, fallback);

  const end = new Label();
  const isPlain =
    args.length === 2 || (options.includes('--') && (glob || regexpTest !== undefined || !nocase));
  // tclsh gives up on a pattern with an escape in it.
  const separate = isPlain && arms.every(isInPlace) ? Separate.Never : Separate.Always;
  patterns.forEach((pattern, at) => {
    labels[at].depth = fallback.depth;
    compiler.place(labels[at]);
    if (arms[2 * at + 1].literal === '-') return;
    compiler.body(arms[2 * at + 1], wanted, armName(pattern), separate);
    compiler.jump(Op.Jump, end);
  });
  if (fallback.pc < 0) {
    compiler.place(fallback);
    if (wanted) compiler.push('');
  }
  compiler.place(end);
  return wanted ? Left.Result : Left.Nothing;
};
