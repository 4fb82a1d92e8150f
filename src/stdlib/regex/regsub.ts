/** The `regsub` command. */

import { command } from '../../runtime/commands/define.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { spend } from '../../runtime/meter.ts';
import { appendText } from '../../runtime/values/builder.ts';
import { newStamp } from '../../runtime/values/editable.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { regexOf } from './cache.ts';
import type { Captures } from './regex.ts';
import { Switches } from './switches.ts';

const USAGE = '?-option ...? exp string subSpec ?varName?';
const SWITCHES = ['-all', '-nocase', '-expanded', '-line', '-linestop', '-lineanchor', '-start', '--'];

/** Plain text, and the numbers of the groups to put between it. */
type Template = readonly (string | number)[];

export const regsubCommand = command(
  USAGE,
  (args, interp, name) => {
    const switches = new Switches(args, SWITCHES);
    const first = switches.count;
    if (args.length < first + 3 || args.length > first + 4) throw wrongArgs(name, USAGE);
    const regex = regexOf(args[first], switches.options);
    const text = toText(args[first + 1]);
    const replacement = toText(args[first + 2]);
    const template =
      replacement.includes('&') || replacement.includes('\\') ? parseTemplate(replacement) : undefined;
    let from = switches.offsetIn(text);
    // tclsh treats this case as `string map` would, and so finds nothing at the very end.
    const skipsEnd = switches.all && from === 0 && template === undefined && toText(args[first]) === '';
    const last = skipsEnd ? text.length - 1 : text.length;

    let result: Value = '';
    const stamp = newStamp();
    let copied = 0;
    let count = 0;
    while (from <= last) {
      let inserted = replacement;
      if (template !== undefined) {
        const captures = regex.capture(text, from);
        if (captures === undefined) break;
        inserted = fill(template, captures);
      } else if (!regex.find(text, from)) break;
      result = appendText(result, text.slice(copied, regex.start) + inserted, stamp);
      copied = regex.end;
      count++;
      if (!switches.all) break;
      from = regex.end === regex.start ? regex.end + 1 : regex.end;
    }
    const value = count === 0 ? args[first + 1] : toText(appendText(result, text.slice(copied), stamp));
    if (args.length === first + 3) return value;
    interp.setVar(args[first + 3], value);
    return count;
  },
  { min: 0 },
);

function parseTemplate(replacement: string): Template {
  spend(replacement.length);
  const template: (string | number)[] = [];
  let plainFrom = 0;
  for (let at = 0; at < replacement.length; at++) {
    const character = replacement[at];
    if (character !== '&' && character !== '\\') continue;
    const escaped = character === '&' ? '0' : replacement.charAt(at + 1);
    const isGroup = escaped >= '0' && escaped <= '9';
    if (!isGroup && escaped !== '&' && escaped !== '\\') continue;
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
