/** The `regsub` command. */

import type { Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { outputsOf, deliverOutputs, type Outputs } from '../../runtime/commands/outputs.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { reserve, spend } from '../../runtime/meter.ts';
import { TextOutput } from '../../runtime/values/text-output.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { wordsOf } from '../../runtime/values/words.ts';
import { FIELD_BYTES, TemplateCache } from '../strings/templates.ts';
import { regexOf } from './cache.ts';
import type { Captures } from './regex.ts';
import { offsetIn, planSwitches, startingAt, Switches } from './switches.ts';

const USAGE = '?-option ...? exp string subSpec ?varName?';
const SWITCHES = ['-all', '-nocase', '-expanded', '-line', '-linestop', '-lineanchor', '-start', '--'];

/** Plain text, and the numbers of the groups to put between it. */
type Template = readonly (string | number)[];

/** The new text; or if it is `forVariable`, the `Outputs`. */
function substitute(
  switches: Switches,
  forVariable: boolean,
  start: Value,
  pattern: Value,
  subject: Value,
  spec: Value,
): Value {
  const regex = regexOf(pattern, switches.options);
  const text = toText(subject);
  const replacement = toText(spec);
  const template = templates.get(spec);
  let from = offsetIn(text.length, start);
  // tclsh treats this case as `string map` would, and so finds nothing at the very end.
  const skipsEnd = switches.all && from === 0 && template === null && toText(pattern) === '';
  const last = skipsEnd ? text.length - 1 : text.length;

  const output = new TextOutput();
  let copied = 0;
  let count = 0;
  while (from <= last) {
    let inserted = replacement;
    if (template !== null) {
      const captures = regex.capture(text, from);
      if (captures === undefined) break;
      inserted = fill(template, captures);
    } else if (!regex.find(text, from)) break;
    output.add(text.slice(copied, regex.start) + inserted);
    copied = regex.end;
    count++;
    if (!switches.all) break;
    from = regex.end === regex.start ? regex.end + 1 : regex.end;
  }
  if (count > 0) output.add(text.slice(copied));
  const value = count === 0 ? subject : output.finish();
  return forVariable ? outputsOf(wordsOf(value), count) : value;
}

const general = command(
  USAGE,
  (args, interp, name) => {
    const switches = new Switches(args, SWITCHES);
    const first = switches.count;
    if (args.length < first + 3 || args.length > first + 4) throw wrongArgs(name, USAGE);
    const forVariable = args.length > first + 3;
    const made = substitute(
      switches,
      forVariable,
      switches.start,
      args[first],
      args[first + 1],
      args[first + 2],
    );
    return forVariable ? deliverOutputs(interp, made as Outputs, args, first + 3) : made;
  },
  { min: 0 },
);

export const regsub: Definition = {
  ...general,
  plan(literals) {
    const planned = planSwitches(literals, SWITCHES);
    if (planned === undefined) return undefined;
    const { switches, from, isOpen } = planned;
    const to = switches.count + 3;
    if (literals.length < to || literals.length > to + 1 || to - from > 4) return undefined;
    const forVariable = literals.length > to;
    const apply = startingAt(planned, function regsub(start, pattern, text, spec) {
      return substitute(switches, forVariable, start, pattern, text, spec);
    });
    return { from, to, apply, mayBeSwitch: isOpen ? switches.count : undefined };
  },
};

/** `null` for a replacement that is plain text. */
const templates = new TemplateCache((spec) =>
  spec.includes('&') || spec.includes('\\') ? parseTemplate(spec) : null,
);

function parseTemplate(replacement: string): Template {
  const template: (string | number)[] = [];
  let plainFrom = 0;
  for (let at = 0; at < replacement.length; at++) {
    const character = replacement[at];
    if (character !== '&' && character !== '\\') continue;
    const escaped = character === '&' ? '0' : replacement.charAt(at + 1);
    const isGroup = escaped >= '0' && escaped <= '9';
    if (!isGroup && escaped !== '&' && escaped !== '\\') continue;
    reserve(FIELD_BYTES);
    template.push(replacement.slice(plainFrom, at), isGroup ? Number(escaped) : escaped);
    if (character === '\\') at++;
    plainFrom = at + 1;
  }
  template.push(replacement.slice(plainFrom));
  return template;
}

function fill(template: Template, captures: Captures): string {
  spend(template.length);
  let text = '';
  for (const piece of template) text += typeof piece === 'string' ? piece : (captures[piece] ?? '');
  return text;
}
