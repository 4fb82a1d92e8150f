/** The `clock` command. */

import { command, deferred } from '../../runtime/commands/define.ts';
import { Ensemble } from '../../runtime/commands/ensemble.ts';
import type { Family } from '../../runtime/library.ts';
import { add, format, scan } from './commands.ts';
import { clicks, microseconds, milliseconds, seconds } from './readings.ts';
import { knownZones, ZONE_FOLDERS } from './zones/lookup.ts';

const namespace = '::tcl::clock';
const subcommands = {
  add: deferred(() => add),
  clicks,
  format: deferred(() => format),
  microseconds,
  milliseconds,
  scan: deferred(() => scan),
  seconds,
};
const map = new Map(Object.keys(subcommands).map((name) => [name, [`${namespace}::${name}`]]));

/** Makes the interpreter read time zone files again, after they or `ZoneinfoPaths` have changed. */
const clearCaches = command('', (_, interp) => {
  interp.state(knownZones).clear();
  return '';
});

export const clockFamily: Family = {
  '::': { commands: { clock: new Ensemble({ namespace, map }) } },
  [namespace]: {
    commands: { ...subcommands, ClearCaches: clearCaches },
    variables: {
      ZoneinfoPaths: (variable) => {
        variable.value = ZONE_FOLDERS;
      },
    },
  },
};
