/** `history`. */

import { command } from '../../runtime/commands/define.ts';
import { CalledAs } from '../../runtime/commands/usage.ts';
import type { Family } from '../../runtime/library.ts';
import { subcommands } from './subcommands.ts';

const ENSEMBLE = '::tcl::history';

const history = command('?option? ?arg ...?', (args, interp, name) =>
  interp.invoke(new CalledAs(ENSEMBLE, [name]), args.length > 0 ? args : ['info']),
);

export const historyFamily: Family = {
  '::': { commands: { history } },
  '::tcl::history': { ensemble: ENSEMBLE, commands: subcommands },
};
