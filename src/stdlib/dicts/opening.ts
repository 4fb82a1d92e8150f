/** `dict update` and `dict with`, which open a dictionary into variables for the length of a script. */

import type { Definition, Opened } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { Completion, toCompletion, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { andThen } from '../../runtime/suspension.ts';
import { editableDict, TclDict, toDict } from '../../runtime/values/dict.ts';
import { newStamp } from '../../runtime/values/editable.ts';
import type { Value } from '../../runtime/values/value.ts';
import { roomFor, wordsAfter, wordsOf } from '../../runtime/values/words.ts';
import { setAlong } from './editing.ts';
import { valueAt } from './reading.ts';

/** A variable that cannot be read counts as unset. `attempt` would cost a closure for each key. */
function valueIfAny(interp: Interpreter, name: Value): Value | undefined {
  try {
    return interp.findVar(name);
  } catch (thrown) {
    if (toCompletion(thrown).uncatchable) throw thrown;
    return undefined;
  }
}

class OpenDict implements Opened {
  /** `keys[n]` is in the variable `names[n]`. */
  constructor(
    private readonly variable: Value,
    private readonly path: readonly Value[],
    private readonly keys: readonly Value[],
    private readonly names: readonly Value[],
  ) {}

  /** Writes the variables back, unless the script has removed the dictionary. */
  close(interp: Interpreter): void {
    const { variable, path, keys, names } = this;
    const whole = valueIfAny(interp, variable);
    let inner = whole;
    for (let at = 0; at < path.length && inner !== undefined; at++) inner = toDict(inner).get(path[at]);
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
}

const NO_PATH = wordsOf();

function openKeys(interp: Interpreter, args: Value[]): Opened {
  const dict = toDict(interp.getVar(args[0]));
  const keys = roomFor(args.length >> 1);
  const names = roomFor(keys.length);
  for (let at = 0; at < keys.length; at++) {
    const value = dict.refresh().get((keys[at] = args[2 * at + 1]));
    names[at] = args[2 * at + 2];
    if (value === undefined) interp.unsetVar(names[at], false);
    else interp.setVar(names[at], value);
  }
  return new OpenDict(args[0], NO_PATH, keys, names);
}

function openAll(interp: Interpreter, args: Value[]): Opened {
  let inner = interp.getVar(args[0]);
  for (let at = 1; at < args.length; at++) inner = valueAt(inner, args[at]);
  const pairs = toDict(inner).pairs();
  const keys = roomFor(pairs.length >> 1);
  for (let at = 0; at < keys.length; at++) interp.setVar((keys[at] = pairs[2 * at]), pairs[2 * at + 1]);
  return new OpenDict(args[0], wordsAfter(args, 1), keys, keys);
}

function runOpen(interp: Interpreter, subcommand: string, args: Value[], open: typeof openAll): Outcome {
  const script = args.pop() as Value;
  const opened = open(interp, args);
  return andThen(interp.evaluate(script), (result) => {
    if (result instanceof Completion && result.addTrace(`(body of "dict ${subcommand}")`).uncatchable)
      return result;
    opened.close(interp);
    return result;
  });
}

const UPDATE_USAGE = 'dictVarName key varName ?key varName ...? script';

export const dictUpdate: Definition = {
  ...command(UPDATE_USAGE, (args, interp, name) =>
    args.length % 2 === 0 ? runOpen(interp, 'update', args, openKeys) : wrongArgs(name, UPDATE_USAGE),
  ),
  open: openKeys,
};

export const dictWith: Definition = {
  ...command('dictVarName ?key ...? script', (args, interp) => runOpen(interp, 'with', args, openAll)),
  open: openAll,
};
