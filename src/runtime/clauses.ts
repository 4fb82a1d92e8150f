/** The rules of `foreach`, `subst`, `switch` and `try` that their commands and their inlined forms share. */

import { choose, wrongArgs } from './commands/usage.ts';
import { attempt, Code, Completion, ellipsis, tclError, type Result } from './completion.ts';
import { foldCase } from './folding.ts';
import { compileGlob } from './glob.ts';
import { reserveList, spend } from './meter.ts';
import { Substitution } from './interpreter.ts';
import { codeOf, errorCodeOf, optionsOf, toCode } from './return-options.ts';
import { elementsOf, toList } from './values/list.ts';
import { sameText, toText, type Value } from './values/value.ts';

/** How often a `foreach` goes round; `widths` has each list's number of variables. */
export function countTurns(lists: readonly Value[], widths: readonly number[]): number {
  let turns = 0;
  for (let at = 0; at < lists.length; at++)
    turns = Math.max(turns, Math.ceil(toList(lists[at]).length / widths[at]) | 0);
  return turns;
}

export function settingLoopVariable(command: string, name: string): string {
  return `(setting ${command} loop variable "${name}")`;
}

const OMITTED = {
  '-nobackslashes': Substitution.Backslashes,
  '-nocommands': Substitution.Commands,
  '-novariables': Substitution.Variables,
};

/** `args` end with the text. */
export function kindsToSubstitute(args: readonly Value[]): number {
  let kinds: number = Substitution.All;
  for (let at = 0; at < args.length - 1; at++)
    kinds &= ~OMITTED[choose(args[at], ['-nobackslashes', '-nocommands', '-novariables'])];
  return kinds;
}

export const SWITCH_OPTIONS = [
  '-exact',
  '-glob',
  '-indexvar',
  '-matchvar',
  '-nocase',
  '-regexp',
  '--',
] as const;

export function armTest(pattern: string, glob: boolean, nocase: boolean): (text: string) => boolean {
  if (glob) return compileGlob(pattern, nocase);
  if (!nocase) return (text) => pattern === text;
  return (text) => pattern.length === text.length && foldCase(pattern) === foldCase(text);
}

export function armName(pattern: string): string {
  return `"${ellipsis(pattern, 50)}" arm`;
}

interface TryHandler {
  readonly keyword: string;
  readonly code: number;
  /** What `errorCode` must begin with. */
  readonly pattern: readonly Value[];
  /** Its own variables, and those of the clause that has its script. */
  readonly variables: readonly Value[];
  readonly scriptVariables: readonly Value[];
  /** The position of its script among the arguments, after following any `-`. */
  readonly script: number;
}

interface TryClauses {
  readonly handlers: readonly TryHandler[];
  readonly finally: number | undefined;
}

function badClause(message: string, ...code: string[]): Completion {
  return tclError(message, 'TCL', 'OPERATION', 'TRY', ...code);
}

export function parseTry(name: Value, args: readonly Value[]): TryClauses {
  if (args.length === 0) throw wrongArgs(name, 'body ?handler ...? ?finally script?');
  const handlers: TryHandler[] = [];
  let last: number | undefined;
  for (let at = 1; at < args.length; at += 4) {
    const keyword = choose(args[at], ['finally', 'on', 'trap'], 'handler type');
    if (keyword !== 'finally') handlers.push(parseHandler(keyword, args, at));
    else if (at < args.length - 2) throw badClause('finally clause must be last', 'FINALLY', 'NONTERMINAL');
    else if (at === args.length - 1) {
      throw badClause('wrong # args to finally clause: must be "... finally script"', 'FINALLY', 'ARGUMENT');
    } else last = at + 1;
  }
  for (let at = handlers.length - 1; at >= 0; at--) {
    if (!sameText(args[handlers[at].script], '-')) continue;
    if (at === handlers.length - 1) {
      throw badClause('last non-finally clause must not have a body of "-"', 'BADFALLTHROUGH');
    }
    const { keyword, scriptVariables, script } = handlers[at + 1];
    handlers[at] = { ...handlers[at], keyword, scriptVariables, script };
  }
  return { handlers, finally: last };
}

function parseHandler(keyword: 'on' | 'trap', args: readonly Value[], at: number): TryHandler {
  if (at > args.length - 4) {
    const usage = `... ${keyword} ${keyword === 'on' ? 'code' : 'pattern'} variableList script`;
    throw badClause(
      `wrong # args to ${keyword} clause: must be "${usage}"`,
      keyword.toUpperCase(),
      'ARGUMENT',
    );
  }
  const code = keyword === 'on' ? toCode(args[at + 1]) : Code.Error;
  const pattern = keyword === 'on' ? [] : attempt(() => elementsOf(args[at + 1]).slice());
  if (pattern instanceof Completion) {
    throw badClause(`bad prefix '${toText(args[at + 1])}': must be a list`, 'TRAP', 'EXNFORMAT');
  }
  reserveList(pattern.length);
  const variables = elementsOf(args[at + 2]).slice(0, 2);
  return { keyword, code, pattern, variables, scriptVariables: variables, script: at + 3 };
}

export function handles({ code, pattern }: TryHandler, result: Result): boolean {
  if (codeOf(result) !== code) return false;
  if (pattern.length === 0) return true;
  const errorCode = toList(errorCodeOf(result as Completion));
  return (
    errorCode.length >= pattern.length &&
    pattern.every((word, at) => {
      spend(toText(word).length + 1);
      return sameText(word, errorCode.at(at));
    })
  );
}

/** The result of a handler takes over from the body's; an error remembers what it interrupted. */
export function afterHandler(earlier: Result, later: Result): Result {
  if (later instanceof Completion && later.code === Code.Error) {
    later.options = [...(later.options ?? []), '-during', optionsOf(earlier)];
  }
  return later;
}

/** A `finally` script takes over only if it does not succeed. */
export function afterFinally(earlier: Result, later: Result): Result {
  return later instanceof Completion ? afterHandler(earlier, later) : earlier;
}

/** Lets a caught result go on its way. An error's trace already has the command that raised it. */
export function rethrow(result: Result): Result {
  if (result instanceof Completion && result.code === Code.Error)
    result.logged = result.errorInfo !== undefined;
  return result;
}
