/** The `regexp` command. */

import { command } from '../../runtime/commands/define.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import { reserveList } from '../../runtime/meter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { wordsOf } from '../../runtime/values/words.ts';
import { describePattern } from './about.ts';
import { regexOf } from './cache.ts';
import type { Regex } from './regex.ts';
import { Switches } from './switches.ts';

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

export const regexpCommand = command(
  USAGE,
  (args, interp, name) => {
    const switches = new Switches(args, SWITCHES);
    const firstVariable = switches.count + 2;
    if (args.length < firstVariable - +switches.about) throw wrongArgs(name, USAGE);
    if (switches.inline && args.length !== firstVariable) {
      const message = 'regexp match variables not allowed when using -inline';
      throw tclError(message, 'TCL', 'OPERATION', 'REGEXP', 'MIX_VAR_INLINE');
    }
    const regex = regexOf(args[switches.count], switches.options);
    if (switches.about) return describePattern(regex.pattern);

    let text = toText(args[switches.count + 1]);
    let from = switches.offsetIn(text);
    let shift = 0;
    if (from > text.length) {
      // Past the end there is still an empty string to match, in the middle of a line.
      shift = from - 1;
      text = ' ';
      from = 1;
    }
    const wanted = switches.inline ? regex.pattern.groupCount + 1 : args.length - firstVariable;
    if (wanted === 0 && !switches.all) return regex.test(text, from) ? 1 : 0;

    const values: Value[] = [];
    let count = 0;
    do {
      const matched = switches.indices
        ? addIndices(values, wanted, regex, text, from, shift)
        : addTexts(values, wanted, regex, text, from);
      if (!matched) break;
      count++;
      from = regex.end === regex.start ? regex.end + 1 : regex.end;
      if (switches.inline) reserveList(values.length, wanted);
      else {
        for (let at = 0; at < wanted; at++) interp.setVar(args[firstVariable + at], values[at]);
        if (switches.all) values.length = 0;
      }
    } while (switches.all && from < text.length);
    return switches.inline ? listOf(values) : count;
  },
  { min: 0 },
);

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
