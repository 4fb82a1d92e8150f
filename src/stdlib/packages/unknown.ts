/** What the proc `unknown` does: it loads a missing command, and at a prompt also tries programs, history and abbreviations. */

import { command } from '../../runtime/commands/define.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { andThen, runRoutine, type Routine } from '../../runtime/suspension.ts';
import { booleanOf } from '../../runtime/values/number.ts';
import { toText } from '../../runtime/values/value.ts';
import { interactiveUnknown } from '../history/interactive.ts';

/** The names that are being loaded. */
const loading: StateKey<Set<string>> = { create: () => new Set() };

export const unknown = command('?arg ...?', (words, interp) => {
  const name = toText(words[0] ?? '');
  return andThen(runRoutine(load(interp, name)), (loaded) => {
    if (loaded instanceof Completion) return loaded;
    if (loaded) return interp.invoke(name, words.slice(1));
    return interactiveUnknown(interp, [name, ...words.slice(1)]) ?? invalidName(name);
  });
});

function invalidName(name: string): Completion {
  return tclError(`invalid command name "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name);
}

/** Tells whether the command exists afterwards. Errors that are caught on the way leave no mark. */
function* load(interp: Interpreter, name: string): Routine {
  if (interp.existsVar('::auto_noload') || !interp.global.command('auto_load')) return 0;
  const pending = interp.state(loading);
  if (pending.has(name)) return tclError(`self-referential recursion in "unknown" for command "${name}"`);
  const saved = ['errorInfo', 'errorCode'].map(
    (variable) => [variable, interp.global.variables.get(variable)?.peek()] as const,
  );
  pending.add(name);
  const result = yield attempt(() => interp.invoke('::auto_load', [name, interp.namespace.fullName]));
  pending.delete(name);
  if (result instanceof Completion) return result.addTrace(`(autoloading "${name}")`);
  for (const [variable, value] of saved) {
    if (value === undefined) interp.unsetVar(variable, false, interp.globalScope);
    else interp.global.variables.get(variable)?.poke(value);
  }
  return booleanOf(result) && interp.namespace.findCommand(name) ? 1 : 0;
}
