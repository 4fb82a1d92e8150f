/** The `clock` command. */

import { command } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import type { Family } from '../../runtime/library.ts';

/** The time of day, with the finer digits taken from the monotonic clock. */
function microseconds(): number {
  return Math.floor((performance.timeOrigin + performance.now()) * 1000);
}

export const clockFamily: Family = {
  '::tcl::clock': {
    ensemble: '::clock',
    commands: {
      clicks: command('?-switch?', ([unit]) =>
        unit !== undefined && choose(unit, ['-milliseconds', '-microseconds']) === '-milliseconds'
          ? Date.now()
          : microseconds(),
      ),
      microseconds: command('', microseconds),
      milliseconds: command('', () => Date.now()),
      seconds: command('', () => Math.floor(Date.now() / 1000)),
    },
  },
};
