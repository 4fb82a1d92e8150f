/** The commands that run the event loop: `vwait` and `update`. */

import { routine } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { tclError, unwrap } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spend } from '../../runtime/meter.ts';
import { scheduler } from '../../runtime/suspension.ts';
import { toText } from '../../runtime/values/value.ts';
import { obtainArray } from '../../runtime/variables/access.ts';
import { obtainVariable, splitElement } from '../../runtime/variables/lookup.ts';
import { addTrace, removeTrace, type VariableTrace } from '../../runtime/variables/traces.ts';
import type { Variable } from '../../runtime/variables/variable.ts';
import { loopOf } from './loop.ts';
import { waitUntil } from './waiting.ts';

/** What a turn of the loop counts for, since an event need not run any script. */
const WORK_PER_TURN = 1000;

function globalVariable(interp: Interpreter, fullName: string): Variable {
  const [name, key] = splitElement(fullName);
  const variable = obtainVariable(interp.globalScope, name, 'trace', key).follow();
  return key === undefined ? variable : obtainArray(variable, 'trace', name, key).obtain(key);
}

export const vwait = routine('name', function* ([name], interp) {
  const loop = loopOf(interp);
  const variable = globalVariable(interp, toText(name));
  let written = false;
  const trace: VariableTrace = {
    events: ['write', 'unset'],
    fire() {
      written = true;
      loop.wake();
    },
  };
  addTrace(interp, variable, trace);
  try {
    while (!written) {
      spend(WORK_PER_TURN);
      if (yield* loop.runOne()) continue;
      const { deadline } = loop;
      // Under `evalAsync` the host may yet set the variable.
      if (deadline === Infinity && loop.watched.size === 0 && !scheduler.canSuspendToWait) {
        const message = `can't wait for variable "${toText(name)}": would wait forever`;
        throw tclError(message, 'TCL', 'EVENT', 'NO_SOURCES');
      }
      unwrap(yield waitUntil(interp, () => written || loop.isStirring || loop.deadline < deadline, deadline));
    }
  } finally {
    removeTrace(variable, trace);
  }
  return '';
});

export const update = routine('?idletasks?', function* (args, interp) {
  const loop = loopOf(interp);
  if (args.length > 0) choose(args[0], ['idletasks']);
  while (yield* args.length > 0 ? loop.runIdlers() : loop.runOne()) spend(WORK_PER_TURN);
  return '';
});
