/** This process and its children. */

import { command, deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { listOf } from '../../runtime/values/list.ts';
import { findChannel } from '../channels/table.ts';
import { exec } from './exec.ts';
import { exit } from './exit.ts';
import { open } from './open.ts';

const pid = command('?channelId?', (args, interp) => {
  if (args.length === 0) return interp.host.processes?.id ?? 0;
  return listOf([...(findChannel(interp, args[0]).traits.processIds ?? [])]);
});

export const processesFamily: Family = {
  '::': { commands: { exec: deferred(() => exec), exit, open: deferred(() => open), pid } },
};
