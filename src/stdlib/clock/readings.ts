/** The commands that read the clock. */

import { command } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';

/** How far the monotonic clock may stray from the time of day before it is set again, in milliseconds. */
const TOLERANCE = 2;

/** Reading the time of day costs more, so the two are compared only this often. */
const CHECK_EVERY = 0.5;

let origin = 0;
let checked = -Infinity;

/** The time of day in milliseconds, with a fraction from the monotonic clock. */
function preciseNow(): number {
  const elapsed = performance.now();
  return elapsed - checked < CHECK_EVERY ? origin + elapsed : checkedNow();
}

/** The monotonic clock stops while the machine sleeps, and ignores a change of the system's time. */
function checkedNow(): number {
  const before = Date.now();
  checked = performance.now();
  origin ||= performance.timeOrigin;
  if (origin + checked < before - TOLERANCE || origin + checked > Date.now() + TOLERANCE)
    origin = Date.now() - checked;
  return origin + checked;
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
