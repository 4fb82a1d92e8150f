/** What commands keep while they run scripts. A memory limit cannot see into a generator, so they list it here. */

import type { Frame } from './frame.ts';
import type { Routine } from './suspension.ts';

/** By the frame that has called them. */
export const holdings = new WeakMap<Frame, unknown[]>();

/** Runs a routine that has `held` and no frame or `FrameContext` to show it in. */
export function* holding<Returned>(
  frame: Frame,
  held: unknown,
  routine: Routine<Returned>,
): Routine<Returned> {
  const all = holdings.get(frame) ?? [];
  holdings.set(frame, all);
  all.push(held);
  try {
    return yield* routine;
  } finally {
    all.pop();
  }
}
