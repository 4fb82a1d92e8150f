/** Timers and the event loop. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { after } from './after.ts';
import { defaultHandler } from './bgerror.ts';
import { update, vwait } from './vwait.ts';

export const eventsFamily: Family = {
  '::': {
    commands: { after: deferred(() => after), update: deferred(() => update), vwait: deferred(() => vwait) },
  },
  '::tcl': { commands: { Bgerror: deferred(() => defaultHandler) } },
};
