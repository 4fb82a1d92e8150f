/** The commands that run the event loop: `vwait` and `update`. */

import { routine } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { tclError, unwrap } from '../../runtime/completion.ts';
import { spend } from '../../runtime/meter.ts';
import { scheduler } from '../../runtime/suspension.ts';
import { toText } from '../../runtime/values/value.ts';
import { traceTarget } from '../../runtime/variables/lookup.ts';
import { removeTrace, type VariableTrace } from '../../runtime/variables/traces.ts';
import { loopOf } from './loop.ts';
import { waitUntil } from './waiting.ts';

/** What a turn of the loop counts for, since an event need not run any script. */
const WORK_PER_TURN = 1000;

export const vwait = routine('name', function* ([name], interp) {
  const loop = loopOf(interp);
  let written = false;
  const trace: VariableTrace = {
    events: ['write', 'unset'],
    fire() {
      written = true;
      loop.wake();
    },
  };
  const variable = traceTarget(interp.globalScope, toText(name), trace);
  try {
    while (!written) {
      spend(WORK_PER_TURN);
      if (yield* loop.runOne({ elseWaits: true })) continue;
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
  while (yield* args.length > 0 ? loop.runIdlers() : loop.runOne({ elseWaits: false })) spend(WORK_PER_TURN);
  return '';
});
