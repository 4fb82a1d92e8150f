/** The one flag of V8's that the command changes. See `cli/tuning.ts`. */

import v8 from 'node:v8';

/**
 * A job may be under way, so this must be a flag that a job reads only once. `--max-inlined-bytecode-size` is not: V8
 * checks that a second time, and aborts the process if the answer has changed.
 */
const FLAG = '--max-inlined-bytecode-size-cumulative';
const LOWERED = `${FLAG}=200`;
const DEFAULT = `${FLAG}=920`;

let isLowered = false;

export function inlineLess(): void {
  v8.setFlagsFromString(LOWERED);
  isLowered = true;
}

/** For an action that loads code from a cache, the command's or Node's own. V8 refuses one that was taken under other flags. */
export function withDefaultFlag<Returned>(action: () => Returned): Returned {
  if (!isLowered) return action();
  v8.setFlagsFromString(DEFAULT);
  isLowered = false;
  try {
    return action();
  } finally {
    inlineLess();
  }
}
