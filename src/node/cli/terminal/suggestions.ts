/** "Did you mean": the known name that is nearest to a mistyped one. */

import { distance } from 'fastest-levenshtein';
import type { Completion } from '../../../runtime/completion.ts';
import type { Interpreter } from '../../../runtime/interpreter.ts';
import type { Namespace } from '../../../runtime/namespace.ts';
import { toText } from '../../../runtime/values/value.ts';
import { variableNames } from './names.ts';

function lettersOf(name: string): string {
  return [...name].sort().join('');
}

/** Swapped letters and the wrong case are the likeliest slips, so they count for less. */
function gap(typed: string, name: string): number {
  const edits = distance(typed.toLowerCase(), name.toLowerCase());
  return edits === 2 && lettersOf(typed) === lettersOf(name) ? 0.9 : edits;
}

function nearest(typed: string, names: readonly string[]): string | undefined {
  let best: string | undefined;
  let limit = Math.min(Math.floor(typed.length / 3), 3) + 0.5;
  for (const name of names) {
    if (name === typed || Math.abs(name.length - typed.length) > limit) continue;
    const found = gap(typed, name);
    if (found < limit) [best, limit] = [name, found];
  }
  return best;
}

/** Every name below `namespace`, spelled the way that `typed` is: in full, from the global namespace, or bare. */
function namesBelow(
  namespace: Namespace,
  typed: string,
  namesIn: (namespace: Namespace) => string[],
): string[] {
  const spell = (name: string): string =>
    typed.includes('::') ? namespace.qualify(name).slice(typed.startsWith('::') ? 0 : 2) : name;
  // A bare name can hardly mean one of the subcommands in ::tcl.
  const children = namespace
    .madeChildren()
    .filter(({ fullName }) => typed.includes('::') || !/^::(tcl|oo)$/.test(fullName));
  return namesIn(namespace)
    .map(spell)
    .concat(children.flatMap((child) => namesBelow(child, typed, namesIn)));
}

/** `locals` are the variables named by the code around the failed command. */
export function suggestionFor(
  interp: Interpreter,
  error: Completion,
  locals: readonly string[],
): string | undefined {
  const message = toText(error.value);
  const command = /^invalid command name "(.+)"$/.exec(message)?.[1];
  if (command)
    return nearest(
      command,
      namesBelow(interp.global, command, (namespace) => namespace.commandNames()),
    );
  const variable = /^can't \w+ "([^(]+).*": no such variable$/.exec(message)?.[1];
  if (variable) return nearest(variable, [...locals, ...namesBelow(interp.global, variable, variableNames)]);
  const choice = /^(?:bad|unknown)[\w ]* "(.+)": must be (.+)$/.exec(message);
  return choice ? nearest(choice[1], choice[2].split(/,? or |, /)) : undefined;
}
