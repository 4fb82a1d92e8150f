/** The `regexp` command. */

import type { Definition, Plan, Positional } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { outputsOf } from '../../runtime/commands/outputs.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import { reserveList, spend } from '../../runtime/meter.ts';
import {
  FIRST_WINDOW,
  isBeingBuilt,
  type TclBuilder,
  textLength,
  WINDOW_GROWTH,
} from '../../runtime/values/builder.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { wordsOf } from '../../runtime/values/words.ts';
import { describePattern } from './about.ts';
import { regexOf } from './cache.ts';
import type { Regex } from './regex.ts';
import { offsetIn, planSwitches, startingAt, Switches } from './switches.ts';
import { Option } from './syntax/scanner.ts';

const USAGE = '?-option ...? exp string ?matchVar? ?subMatchVar ...?';
const SWITCHES = [
  '-all',
  '-about',
  '-indices',
  '-inline',
  '-expanded',
  '-line',
  '-linestop',
  '-lineanchor',
  '-nocase',
  '-start',
  '--',
];

/** Trying windows is given up before it can add much to a search of the whole. */
const LARGEST_SHARE = 1 / 16;

/** Enough of a growing text, from `shift` on, to decide the first match that begins `from` characters into that. */
function partToSearch(regex: Regex, builder: TclBuilder, shift = 0, from = 0): string {
  const { length } = builder;
  const largest = regex.staysNearStart ? (length - shift) * LARGEST_SHARE : 0;
  for (let size = FIRST_WINDOW; size < largest; size *= WINDOW_GROWTH) {
    const part = builder.slice(shift, shift + size);
    if (regex.isDecidedWithin(part, from)) return part;
  }
  return builder.slice(shift, length);
}

/** The result of a search. The values for its `variables` go to `assign` after each match, or else make `Outputs`. */
function search(
  switches: Switches,
  variables: number,
  start: Value,
  pattern: Value,
  subject: Value,
  assign?: (values: readonly Value[]) => void,
): Value {
  const regex = regexOf(pattern, switches.options);
  const length = textLength(subject);
  const offset = offsetIn(length, start);
  // A part of the subject has the character before the search too, which tells whether a line begins there.
  const shift = offset > length || isBeingBuilt(subject) ? Math.max(offset - 1, 0) : 0;
  let from = offset - shift;
  let text: string;
  // Past the end there is still an empty string to match, in the middle of a line.
  if (offset > length) text = ' ';
  else if (!isBeingBuilt(subject)) text = toText(subject);
  else text = switches.all ? subject.slice(shift, length) : partToSearch(regex, subject, shift, from);
  const wanted = switches.inline ? regex.pattern.groupCount + 1 : variables;
  if (wanted === 0 && !switches.all) return regex.test(text, from) ? 1 : 0;

  const values = wordsOf();
  let count = 0;
  do {
    const matched = switches.indices
      ? addIndices(values, wanted, regex, text, from, shift)
      : addTexts(values, wanted, regex, text, from);
    if (!matched) break;
    count++;
    from = regex.end === regex.start ? regex.end + 1 : regex.end;
    if (switches.inline) reserveList(values.length, wanted);
    else if (assign !== undefined) {
      spend(wanted);
      assign(values);
      if (switches.all) values.length = 0;
    }
  } while (switches.all && from < text.length);
  if (switches.inline) return listOf(values);
  return variables === 0 || assign !== undefined ? count : outputsOf(values, count);
}

const general = command(
  USAGE,
  (args, interp, name) => {
    const switches = new Switches(args, SWITCHES);
    const firstVariable = switches.count + 2;
    const variables = args.length - firstVariable;
    if (variables < -switches.about) throw wrongArgs(name, USAGE);
    if (switches.inline && variables !== 0) {
      const message = 'regexp match variables not allowed when using -inline';
      throw tclError(message, 'TCL', 'OPERATION', 'REGEXP', 'MIX_VAR_INLINE');
    }
    if (switches.about) return describePattern(regexOf(args[switches.count], switches.options).pattern);
    const first = switches.count;
    return search(switches, variables, switches.start, args[first], args[first + 1], (values) => {
      for (let at = 0; at < variables; at++) interp.setVar(args[firstVariable + at], values[at]);
    });
  },
  { min: 0 },
);

/** As in tclsh's compiled code, the computed pattern of a plain test is never taken for a switch. */
function planTest(literals: readonly (string | undefined)[]): Plan | undefined {
  const from = literals.length - 2;
  const isEnded = literals[from - 1] === '--';
  const switches = literals.slice(0, isEnded ? from - 1 : from);
  if (
    from < 0 ||
    switches.some((word) => word !== '-nocase') ||
    (!isEnded && literals[from]?.startsWith('-'))
  )
    return undefined;
  const options = switches.length > 0 ? Option.NoCase : Option.None;
  const apply: Positional = function matches(pattern, text) {
    const regex = regexOf(pattern, options);
    return regex.test(isBeingBuilt(text) ? partToSearch(regex, text) : toText(text)) ? 1 : 0;
  };
  return { from, to: literals.length, apply };
}

function planSearch(literals: readonly (string | undefined)[]): Plan | undefined {
  const planned = planSwitches(literals, SWITCHES);
  if (planned === undefined) return undefined;
  const { switches, from, isOpen } = planned;
  const to = switches.count + 2;
  const variables = literals.length - to;
  if (variables < 0 || switches.about || (variables > 0 && (switches.inline || switches.all)))
    return undefined;
  const apply = startingAt(planned, function regexp(start, pattern, text) {
    return search(switches, variables, start, pattern, text);
  });
  return { from, to, apply, mayBeSwitch: isOpen ? switches.count : undefined };
}

export const regexp: Definition = {
  ...general,
  plan: (literals) => planTest(literals) ?? planSearch(literals),
};

/** If there is a match, adds its text and that of its groups, `wanted` values in all. */
function addTexts(values: Value[], wanted: number, regex: Regex, text: string, from: number): boolean {
  if (wanted <= 1) {
    if (!regex.find(text, from)) return false;
    if (wanted === 1) values.push(text.slice(regex.start, regex.end));
    return true;
  }
  const captures = regex.capture(text, from);
  if (captures === undefined) return false;
  for (let group = 0; group < wanted; group++)
    values.push((group < captures.length && captures[group]) || '');
  return true;
}

/** Like `addTexts`, with the first and last index of each, moved by `shift`. */
function addIndices(
  values: Value[],
  wanted: number,
  regex: Regex,
  text: string,
  from: number,
  shift: number,
): boolean {
  const offsets = regex.exec(text, from);
  if (offsets === undefined) return false;
  for (let at = 0; at < 2 * wanted; at += 2) {
    const tookPart = at < offsets.length && offsets[at] >= 0;
    const range = listOf(
      tookPart ? wordsOf(offsets[at] + shift, offsets[at + 1] + shift - 1) : wordsOf(-1, -1),
    );
    values.push(range);
  }
  return true;
}
