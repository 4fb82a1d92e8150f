/** The `after` command. */

import { command } from '../../runtime/commands/define.ts';
import { matchChoice, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { reserve, spend } from '../../runtime/meter.ts';
import { concatScript } from '../../runtime/values/concat.ts';
import { listOf } from '../../runtime/values/list.ts';
import { integerOf, toWide } from '../../runtime/values/number.ts';
import { sameText, toText, type Value } from '../../runtime/values/value.ts';
import { runInBackground } from './background.ts';
import { loopOf } from './loop.ts';
import type { Callback } from './timers.ts';
import { waitUntil } from './waiting.ts';

interface Scheduled {
  readonly script: Value;
  readonly kind: 'idle' | 'timer';
  readonly callback: Callback;
}

const SCHEDULED_BYTES = 300;

const scheduled: StateKey<{ count: number; readonly byId: Map<string, Scheduled> }> = {
  create: () => ({ count: 0, byId: new Map() }),
  dispose({ byId }, interp) {
    for (const id of byId.keys()) cancel(interp, byId, id);
  },
  snapshot({ count, byId }) {
    for (const id of byId.keys()) throw tclError(`cannot copy the pending event "${id}"`, 'TCL', 'SNAPSHOT');
    return () => ({ count, byId: new Map() });
  },
};

function schedule(interp: Interpreter, delay: number | 'idle', script: Value): string {
  reserve(SCHEDULED_BYTES);
  const state = interp.state(scheduled);
  const id = `after#${state.count++}`;
  const callback = loopOf(interp).after(delay, () => {
    state.byId.delete(id);
    return runInBackground(interp, script, (failure) => failure.addTrace('("after" script)'));
  });
  state.byId.set(id, { script, kind: delay === 'idle' ? 'idle' : 'timer', callback });
  return id;
}

function cancel(interp: Interpreter, byId: Map<string, Scheduled>, id: string): void {
  const event = byId.get(id);
  if (event !== undefined) loopOf(interp).cancel(event.callback);
  byId.delete(id);
}

/** The id of the latest event with this script. */
function idOfScript(byId: Map<string, Scheduled>, script: string): string | undefined {
  let latest: string | undefined;
  for (const [id, event] of byId) {
    spend(script.length + 1);
    if (sameText(event.script, script)) latest = id;
  }
  return latest;
}

export const after = command('option ?arg ...?', (args, interp, name) => {
  const rest = args.slice(1);
  if (integerOf(args[0]) !== undefined) {
    const delay = Math.max(Number(toWide(args[0])), 0);
    if (rest.length > 0) return schedule(interp, delay, concatScript(rest));
    return waitUntil(interp, () => false, performance.now() + delay);
  }
  const { byId } = interp.state(scheduled);
  const word = toText(args[0]);
  switch (matchChoice(word, ['cancel', 'idle', 'info'])) {
    case 'cancel': {
      if (rest.length === 0) throw wrongArgs(name, 'id|command', ['cancel']);
      const target = toText(concatScript(rest));
      cancel(interp, byId, byId.has(target) ? target : (idOfScript(byId, target) ?? ''));
      return '';
    }
    case 'idle':
      if (rest.length === 0) throw wrongArgs(name, 'script ?script ...?', ['idle']);
      return schedule(interp, 'idle', concatScript(rest));
    case 'info': {
      if (rest.length === 0) return listOf([...byId.keys()].reverse());
      if (rest.length > 1) throw wrongArgs(name, '?id?', ['info']);
      const event = byId.get(toText(rest[0]));
      if (event !== undefined) return listOf([event.script, event.kind]);
      throw tclError(`event "${toText(rest[0])}" doesn't exist`, 'TCL', 'LOOKUP', 'EVENT', rest[0]);
    }
    default: {
      const message = `bad argument "${word}": must be cancel, idle, info, or an integer`;
      throw tclError(message, 'TCL', 'LOOKUP', 'INDEX', 'argument', word);
    }
  }
});
