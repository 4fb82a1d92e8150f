/** The commands that read the clock. */

import { command } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';

/** How far the monotonic clock may stray from the time of day before it is set again, in milliseconds. */
const TOLERANCE = 2;

let origin = 0;

/** The time of day in milliseconds, with a fraction from the monotonic clock. */
function preciseNow(): number {
  const before = Date.now();
  const elapsed = performance.now();
  origin ||= performance.timeOrigin;
  // The monotonic clock stops while the machine sleeps, and ignores a change of the system's time.
  if (origin + elapsed < before - TOLERANCE || origin + elapsed > Date.now() + TOLERANCE)
    origin = Date.now() - elapsed;
  return origin + elapsed;
}

const inMicroseconds = (): number => Math.floor(preciseNow() * 1000);
const inMilliseconds = (): number => Math.floor(preciseNow());
export const inSeconds = (): number => Math.floor(preciseNow() / 1000);

export const microseconds = command('', inMicroseconds);
export const milliseconds = command('', inMilliseconds);
export const seconds = command('', inSeconds);

export const clicks = command('?-switch?', (args) =>
  args.length > 0 && choose(args[0], ['-milliseconds', '-microseconds']) === '-milliseconds'
    ? inMilliseconds()
    : inMicroseconds(),
);
