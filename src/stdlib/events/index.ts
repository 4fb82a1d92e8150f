/** Timers and the event loop. */

import type { Family } from '../../runtime/library.ts';
import { after } from './after.ts';
import { defaultHandler } from './bgerror.ts';
import { update, vwait } from './vwait.ts';

export const eventsFamily: Family = {
  '::': { commands: { after, update, vwait } },
  '::tcl': { commands: { Bgerror: defaultHandler } },
};
