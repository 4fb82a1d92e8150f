/** `history`. */

import { command, deferred } from '../../runtime/commands/define.ts';
import { CalledAs } from '../../runtime/commands/usage.ts';
import type { Family } from '../../runtime/library.ts';
import { add, change, clear, event, info, keep, nextid, redo, substitute, words } from './subcommands.ts';

const ENSEMBLE = '::tcl::history';

const history = command('?option? ?arg ...?', (args, interp, name) =>
  interp.invoke(new CalledAs(ENSEMBLE, [name]), args.length > 0 ? args : ['info']),
);

export const historyFamily: Family = {
  '::': { commands: { history } },
  '::tcl::history': {
    ensemble: ENSEMBLE,
    commands: {
      add: deferred(() => add),
      change: deferred(() => change),
      clear: deferred(() => clear),
      event: deferred(() => event),
      info: deferred(() => info),
      keep: deferred(() => keep),
      nextid: deferred(() => nextid),
      redo: deferred(() => redo),
      substitute: deferred(() => substitute),
      words: deferred(() => words),
    },
  },
};
