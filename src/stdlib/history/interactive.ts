/** What an unknown command may mean when it is typed at a prompt: a program, an earlier event or an abbreviation. */

import { tclError, unwrap, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { runRoutine, type Routine } from '../../runtime/suspension.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { booleanOf } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { currentScript } from '../introspection/script.ts';
import { history } from './events.ts';
import { earlierEvent, substituted } from './subcommands.ts';

export function isInteractive(interp: Interpreter): boolean {
  return booleanOf(interp.findVar('tcl_interactive', interp.globalScope) ?? 0) === true;
}

/** The command that `!!`, `!event` or `^old^new` stands for. */
function recalled(interp: Interpreter, name: string): string | undefined {
  if (name.length > 1 && name.startsWith('!'))
    return earlierEvent(interp, name === '!!' ? -1 : name.slice(1));
  const change = /^\^([^^]*)\^([^^]*)\^?$/.exec(name);
  return change ? substituted(earlierEvent(interp, -1), change[1], change[2]) : undefined;
}

function* guess(interp: Interpreter, [first, ...args]: readonly Value[]): Routine {
  const name = toText(first);
  const call = (...words: Value[]): Outcome => interp.invokeIn(interp.scope, words);
  if (interp.global.command('exec') && !interp.existsVar('auto_noexec')) {
    const program = elementsOf(unwrap(yield call('::auto_execok', name))).slice();
    if (program.length > 0)
      return yield interp.invoke('::exec', ['>&@stdout', '<@stdin', ...program, ...args]);
  }
  const script = recalled(interp, name);
  if (script !== undefined) {
    unwrap(yield call('::puts', 'stderr', script));
    return yield interp.evaluate(interp.state(history).revise(script));
  }
  const qualifier = /^.*::/.exec(name)?.[0] ?? '';
  const matches = (interp.global.findNamespace(qualifier)?.commandNames() ?? [])
    .map((command) => qualifier + command)
    .filter((command) => name !== '' && command.startsWith(name));
  if (matches.length === 1) return yield interp.invoke(matches[0], args);
  if (matches.length > 1)
    return tclError(`ambiguous command name "${name}": ${toText(listOf(matches.sort()))}`);
  return tclError(`invalid command name "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name);
}

/** Runs the command `words` in one of those ways. Gives `undefined` if it was not typed at a prompt. */
export function interactiveUnknown(interp: Interpreter, words: readonly Value[]): Outcome | undefined {
  const typed = interp.scope === interp.globalScope && interp.state(currentScript).file === '';
  return typed && isInteractive(interp) ? runRoutine(guess(interp, words)) : undefined;
}
