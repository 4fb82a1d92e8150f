/** `if`, `switch` and the classic `case`, for bodies that are not known until they run. */

import { locatedElements } from '../../compiler/literals.ts';
import { armName, armTest, SWITCH_OPTIONS } from '../../runtime/clauses.ts';
import type { Definition } from '../../runtime/commands/command.ts';
import { command, routine } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, unwrap, type Completion } from '../../runtime/completion.ts';
import { contextNamed } from '../../runtime/frame.ts';
import { matchGlob } from '../../runtime/glob.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spendOn } from '../../runtime/meter.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toBoolean } from '../../runtime/values/number.ts';
import { TclText } from '../../runtime/values/text.ts';
import { sameText, toText, type Value } from '../../runtime/values/value.ts';
import { roomFor } from '../../runtime/values/words.ts';
import { compileRegex } from '../regex/cache.ts';

function badIf(problem: string): Completion {
  return tclError(`wrong # args: ${problem}`, 'TCL', 'WRONGARGS');
}

export const ifCommand = routine('?arg ...?', function* (args, interp, name) {
  const isWord = (at: number, word: string): boolean => at < args.length && sameText(args[at], word);
  const noScript = (): Completion => badIf(`no script following "${toText(args[args.length - 1])}" argument`);
  let chosen: Value | undefined;
  let at = 0;
  do {
    if (at === args.length) throw badIf(`no expression after "${toText(args[at - 1] ?? name)}" argument`);
    const holds: boolean =
      chosen === undefined && toBoolean(unwrap(yield interp.evaluateExpression(args[at])));
    if (isWord(++at, 'then')) at++;
    if (at === args.length) throw noScript();
    if (holds) chosen = args[at];
  } while (isWord(++at, 'elseif') && ++at);
  if (isWord(at, 'else') && ++at === args.length) throw noScript();
  if (at < args.length - 1) throw badIf('extra words after "else" clause in "if" command');
  chosen ??= args[at];
  return chosen === undefined ? '' : yield interp.evaluate(chosen);
});

interface SwitchOptions {
  mode?: '-exact' | '-glob' | '-regexp';
  nocase: boolean;
  /** Whether `--` was given. */
  ended?: boolean;
  '-indexvar'?: Value;
  '-matchvar'?: Value;
  /** The position of the string among the arguments. */
  subject: number;
}

function badSwitch(message: string, ...code: string[]): Completion {
  return tclError(message, 'TCL', 'OPERATION', 'SWITCH', ...code);
}

function switchOptions(args: readonly Value[]): SwitchOptions {
  const options: SwitchOptions = { nocase: false, subject: 0 };
  while (options.subject < args.length - 2 && toText(args[options.subject]).startsWith('-')) {
    const word = args[options.subject++];
    const option = choose(word, SWITCH_OPTIONS);
    options.ended = option === '--';
    if (option === '--') break;
    if (option === '-nocase') options.nocase = true;
    else if (option === '-indexvar' || option === '-matchvar') {
      if (options.subject >= args.length - 2)
        throw badSwitch(`missing variable name argument to ${option} option`, 'NOVAR');
      options[option] = args[options.subject++];
    } else if (options.mode === undefined) options.mode = option;
    else throw badSwitch(`bad option "${toText(word)}": ${options.mode} option already found`, 'DOUBLEOPT');
  }
  return options;
}

/** The form of a literal list of arms, whose bodies know where they were written. */
class LocatedArms {
  constructor(readonly arms: readonly Value[]) {}
}

function armsIn(list: Value): readonly Value[] {
  if (!(list instanceof TclText) || list.origin === undefined) return elementsOf(list).slice();
  const form = list.form instanceof LocatedArms ? list.form : new LocatedArms(locatedElements(list));
  list.form = form;
  return form.arms;
}

function switchArms(name: Value, words: readonly Value[]): readonly Value[] {
  const arms = words.length === 1 ? armsIn(words[0]) : words;
  if (arms.length === 0) throw wrongArgs(name, '?-option ...? string {?pattern body ...? ?default body?}');
  if (arms.length % 2 === 1) {
    const problem = 'extra switch pattern with no body';
    if (arms === words || !arms.some((arm, at) => at % 2 === 0 && toText(arm).startsWith('#')))
      throw badSwitch(problem, 'BADARM');
    const hint =
      'this may be due to a comment incorrectly placed outside of a switch body - see the "switch" documentation';
    throw badSwitch(`${problem}, ${hint}`, 'BADARM', 'COMMENT?');
  }
  if (sameText(arms[arms.length - 1], '-')) {
    throw badSwitch(
      `no body specified for pattern "${toText(arms[arms.length - 2])}"`,
      'BADARM',
      'FALLTHROUGH',
    );
  }
  return arms;
}

function storeGroups(
  interp: Interpreter,
  options: SwitchOptions,
  text: string,
  offsets: readonly number[],
): void {
  const store = (name: Value | undefined, show: (start: number, end: number) => Value): void => {
    if (name === undefined) return;
    const groups = roomFor(offsets.length >> 1);
    for (let at = 0; at < groups.length; at++) groups[at] = show(offsets[2 * at], offsets[2 * at + 1]);
    interp.setVar(name, listOf(groups));
  };
  store(options['-indexvar'], (start, end) => listOf(end > 0 ? [start, end - 1] : [-1, -1]));
  store(options['-matchvar'], (start, end) => (start < 0 ? '' : text.slice(start, end)));
}

const SWITCH_USAGE = '?-option ...? string ?pattern body ...? ?default body?';

const runSwitch = command(SWITCH_USAGE, (args, interp, name) => {
  const options = switchOptions(args);
  if (args.length - options.subject < 2) throw wrongArgs(name, SWITCH_USAGE);
  for (const option of ['-indexvar', '-matchvar'] as const) {
    if (options[option] !== undefined && options.mode !== '-regexp') {
      throw badSwitch(`${option} option requires -regexp option`, 'MODERESTRICTION');
    }
  }
  const text = toText(args[options.subject]);
  const arms = switchArms(name, args.slice(options.subject + 1));
  const wantsGroups = options['-indexvar'] !== undefined || options['-matchvar'] !== undefined;
  for (let at = 0; at < arms.length; at += 2) {
    const pattern = toText(arms[at]);
    spendOn(pattern);
    let offsets: readonly number[] | undefined;
    if (at === arms.length - 2 && pattern === 'default') offsets = [];
    else if (wantsGroups) offsets = compileRegex(arms[at], options.nocase).exec(text);
    else if (options.mode === '-regexp')
      offsets = compileRegex(arms[at], options.nocase).test(text) ? [] : undefined;
    else if (
      options.mode === '-glob'
        ? matchGlob(pattern, text, options.nocase)
        : pattern === text || (options.nocase && armTest(pattern, false, true)(text))
    )
      offsets = [];
    if (offsets === undefined) continue;
    if (wantsGroups) storeGroups(interp, options, text, offsets);
    while (sameText(arms[at + 1], '-')) at += 2;
    const isPlain = options.ended && options.mode === '-regexp' && !wantsGroups;
    const seamless = isPlain ? 'always' : undefined;
    return interp.evaluate(arms[at + 1], interp.scope, { describe: () => armName(pattern), seamless });
  }
  return '';
});

export const switchCommand: Definition = {
  ...runSwitch,
  regexpTest(pattern, nocase) {
    const literal = new TclText(pattern);
    return (text) => compileRegex(literal, nocase).test(text);
  },
};

export const caseCommand = command(
  'string ?in? ?pattern body ...? ?default body?',
  (args, interp) => {
    const text = toText(args[0]);
    const words = args.slice(sameText(args[1], 'in') ? 2 : 1);
    const arms = words.length === 1 ? elementsOf(words[0]) : words;
    let chosen = -1;
    for (let at = 0; at < arms.length; at += 2) {
      if (at === arms.length - 1) return tclError('extra case pattern with no body');
      const written = toText(arms[at]);
      spendOn(written);
      const patterns = /[\s\\]/.test(written) ? elementsOf(arms[at]) : [arms[at]];
      const matches = patterns.some((pattern) => matchGlob(toText(pattern), text));
      if (matches || sameText(arms[at], 'default')) chosen = at;
      if (matches) break;
    }
    return chosen < 0
      ? ''
      : interp.evaluate(arms[chosen + 1], interp.scope, contextNamed(armName(toText(arms[chosen]))));
  },
  { min: 2 },
);
