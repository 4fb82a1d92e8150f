/** `dict update` and `dict with`, which open a dictionary into variables for the length of a script. */

import { command } from '../../runtime/commands/define.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { Completion, toCompletion, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { andThen } from '../../runtime/suspension.ts';
import { editableDict, TclDict, toDict } from '../../runtime/values/dict.ts';
import { newStamp } from '../../runtime/values/editable.ts';
import type { Value } from '../../runtime/values/value.ts';
import { wordsBetween } from '../../runtime/values/words.ts';
import { setAlong } from './editing.ts';
import { valueAt } from './reading.ts';

/** A dictionary that is open: `keys[n]` is in the variable `names[n]`. */
interface Opened {
  readonly variable: Value;
  readonly path: readonly Value[];
  readonly keys: readonly Value[];
  readonly names: readonly Value[];
}

/** A variable that cannot be read counts as unset. `attempt` would cost a closure for each key. */
function valueIfAny(interp: Interpreter, name: Value): Value | undefined {
  try {
    return interp.findVar(name);
  } catch (thrown) {
    if (toCompletion(thrown).uncatchable) throw thrown;
    return undefined;
  }
}

/** Writes the variables back, unless the script has removed the dictionary. */
function close(interp: Interpreter, { variable, path, keys, names }: Opened): void {
  const whole = valueIfAny(interp, variable);
  let inner = whole;
  for (const key of path) inner = inner === undefined ? undefined : toDict(inner).get(key);
  if (inner === undefined) return;
  const stamp = newStamp();
  // Most scripts only read, and then a dictionary that is already one need not be made anew.
  let dict = inner === whole && inner instanceof TclDict ? inner : editableDict(inner, stamp);
  for (let at = 0; at < keys.length; at++) {
    const value = valueIfAny(interp, names[at]);
    if (value === dict.refresh().get(keys[at])) continue;
    dict = editableDict(dict, stamp);
    if (value === undefined) dict.delete(keys[at]);
    else dict.set(keys[at], value);
  }
  interp.setVar(variable, path.length === 0 ? dict : setAlong(whole, stamp, path, path.length, dict));
}

function runOpen(interp: Interpreter, subcommand: string, script: Value, opened: Opened): Outcome {
  return andThen(interp.evaluate(script), (result) => {
    if (result instanceof Completion && result.addTrace(`(body of "dict ${subcommand}")`).uncatchable)
      return result;
    close(interp, opened);
    return result;
  });
}

const UPDATE_USAGE = 'dictVarName key varName ?key varName ...? script';

export const dictUpdate = command(UPDATE_USAGE, (args, interp, name) => {
  if (args.length % 2 !== 0) return wrongArgs(name, UPDATE_USAGE);
  const dict = toDict(interp.getVar(args[0]));
  const keys: Value[] = [];
  const names: Value[] = [];
  for (let at = 1; at < args.length - 1; at += 2) {
    keys.push(args[at]);
    names.push(args[at + 1]);
    const value = dict.refresh().get(args[at]);
    if (value === undefined) interp.unsetVar(args[at + 1], false);
    else interp.setVar(args[at + 1], value);
  }
  return runOpen(interp, 'update', args[args.length - 1], { variable: args[0], path: [], keys, names });
});

export const dictWith = command('dictVarName ?key ...? script', (args, interp) => {
  const path = wordsBetween(args, 1, args.length - 1);
  const pairs = toDict(path.reduce(valueAt, interp.getVar(args[0]))).pairs();
  const keys: Value[] = [];
  for (let at = 0; at < pairs.length; at += 2) {
    keys.push(pairs[at]);
    interp.setVar(pairs[at], pairs[at + 1]);
  }
  return runOpen(interp, 'with', args[args.length - 1], { variable: args[0], path, keys, names: keys });
});
