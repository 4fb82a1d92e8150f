/** `unknown`: it loads a missing command, and at a prompt also tries programs, history and abbreviations. */

import { command } from '../../runtime/commands/define.ts';
import { attempt, Completion, tclError, unwrap, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { andThen, runRoutine, type Routine } from '../../runtime/suspension.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { booleanOf } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { currentScript } from '../introspection/script.ts';

/** The names that are being loaded. */
const loading: StateKey<Set<string>> = { create: () => new Set() };

export const unknown = command('?arg ...?', (words, interp) => {
  const name = toText(words[0] ?? '');
  return andThen(runRoutine(load(interp, name)), (loaded) => {
    if (loaded instanceof Completion) return loaded;
    if (loaded) return interp.invoke(name, words.slice(1));
    return isAtPrompt(interp) ? runRoutine(guess(interp, name, words.slice(1))) : invalidName(name);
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

function isAtPrompt(interp: Interpreter): boolean {
  if (interp.scope !== interp.globalScope || interp.state(currentScript).file !== '') return false;
  return booleanOf(interp.findVar('::tcl_interactive') ?? 0) ?? false;
}

function* guess(interp: Interpreter, name: string, args: Value[]): Routine {
  const call = (...words: Value[]): Outcome => interp.invoke(words[0], words.slice(1));
  if (!interp.existsVar('::auto_noexec')) {
    const program = elementsOf(unwrap(yield call('auto_execok', name)));
    if (program.length > 0) return yield interp.invoke('exec', ['>&@stdout', '<@stdin', ...program, ...args]);
  }

  const recalled = /^!(.+)$/s.exec(name);
  const corrected = /^\^([^^]*)\^([^^]*)\^?$/.exec(name);
  if (recalled || corrected) {
    const event = recalled && recalled[1] !== '!' ? recalled[1] : -1;
    let script = unwrap(yield call('history', 'event', event));
    if (corrected) script = unwrap(yield call('regsub', '-all', '--', corrected[1], script, corrected[2]));
    unwrap(yield call('tclLog', script));
    unwrap(yield call('history', 'change', script, 0));
    return yield interp.evaluate(script);
  }

  const candidates = name === '' ? [] : interp.global.commandNames().filter((each) => each.startsWith(name));
  if (candidates.length === 0) return invalidName(name);
  if (candidates.length === 1) return yield interp.invoke(candidates[0], args);
  return tclError(`ambiguous command name "${name}": ${toText(listOf(candidates.sort()))}`);
}
