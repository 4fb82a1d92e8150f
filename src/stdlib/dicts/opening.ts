/** `dict update` and `dict with`, which open a dictionary into variables for the length of a script. */

import type { Definition, Opened } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { wrongArgs } from '../../runtime/commands/usage.ts';
import { Completion, toCompletion, type Outcome } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { andThen } from '../../runtime/suspension.ts';
import { editableDict, TclDict, toDict } from '../../runtime/values/dict.ts';
import { newStamp } from '../../runtime/values/editable.ts';
import { toKey, type Key, type Value } from '../../runtime/values/value.ts';
import { NO_WORDS, roomFor, wordsAfter } from '../../runtime/values/words.ts';
import { type Variable, UNBOUND } from '../../runtime/variables/variable.ts';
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

/** The local of a proc that is called `name`, or else `UNBOUND`. While it has a `value`, that is the name's. */
function localFor({ scope }: Interpreter, name: Value): Variable {
  if (typeof name !== 'string' || scope.layout === undefined) return UNBOUND;
  const slot = scope.layout.localSlots.get(name);
  return slot === undefined ? (scope.extraLocals?.get(name) ?? UNBOUND) : scope.variables[slot];
}

class OpenDict implements Opened {
  private readonly holder: Variable;
  /** For each key in turn: the key, the name of its variable, and what `localFor` gave for that. */
  private readonly entries: (Value | Variable)[];

  constructor(
    interp: Interpreter,
    private readonly name: Value,
    private readonly path: readonly Value[],
    count: number,
  ) {
    this.holder = localFor(interp, name);
    this.entries = roomFor(3 * count);
  }

  get whole(): Value | undefined {
    return this.holder.value;
  }

  open(interp: Interpreter, nth: number, key: Key, name: Value, value: Value | undefined): void {
    const local = localFor(interp, name);
    this.entries[3 * nth] = key;
    this.entries[3 * nth + 1] = name;
    this.entries[3 * nth + 2] = local;
    if (value === undefined) interp.unsetVar(name, false);
    else if (local.flags === 0) local.value = value;
    else interp.setVar(name, value);
  }

  /** Writes the variables back, unless the script has removed the dictionary. */
  close(interp: Interpreter): void {
    const { holder, name, path, entries } = this;
    const whole = holder.value ?? valueIfAny(interp, name);
    let inner = whole;
    for (let at = 0; at < path.length && inner !== undefined; at++) inner = toDict(inner).get(path[at]);
    if (inner === undefined) return;
    const stamp = newStamp();
    // Most scripts only read, and then a dictionary that is already one need not be made anew.
    let dict = inner === whole && inner instanceof TclDict ? inner : editableDict(inner, stamp);
    for (let at = 0; at < entries.length; at += 3) {
      const key = entries[at] as Key;
      const value = (entries[at + 2] as Variable).value ?? valueIfAny(interp, entries[at + 1] as Value);
      const position = dict.refresh().find(key);
      if (value === dict.valueAt(position)) continue;
      dict = editableDict(dict, stamp);
      if (value === undefined) dict.delete(key);
      else dict.setAt(position, key, value);
    }
    const result = path.length === 0 ? dict : setAlong(whole, stamp, path, path.length, dict);
    if (holder.flags === 0 && holder.value !== undefined) holder.value = result;
    else interp.setVar(name, result);
  }
}

function openKeys(interp: Interpreter, args: Value[]): Opened {
  const opened = new OpenDict(interp, args[0], NO_WORDS, args.length >> 1);
  const dict = toDict(opened.whole ?? interp.getVar(args[0]));
  for (let at = 1; at < args.length; at += 2) {
    const key = toKey(args[at]);
    opened.open(interp, at >> 1, key, args[at + 1], dict.valueAt(dict.refresh().find(key)));
  }
  return opened;
}

function openAll(interp: Interpreter, args: Value[]): Opened {
  let inner = interp.getVar(args[0]);
  for (let at = 1; at < args.length; at++) inner = valueAt(inner, args[at]);
  const pairs = toDict(inner).pairs();
  const opened = new OpenDict(interp, args[0], wordsAfter(args, 1), pairs.length >> 1);
  for (let at = 0; at < pairs.length; at += 2)
    opened.open(interp, at >> 1, pairs[at] as Key, pairs[at], pairs[at + 1]);
  return opened;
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
