/**
 * The recursion limit. tclsh does not count a level for an expression, a `catch` or a body that it compiles
 * into its caller. Those have frames here, so they are discounted once the plain depth passes the limit.
 */

import type { Frame } from '../runtime/frame.ts';

/** Stops recursion that goes through discounted frames alone. */
const MOST_FRAMES_PER_LEVEL = 4;

const knownLevels = new WeakMap<Frame, number>();

function isLevel(frame: Frame): boolean {
  const { scope, context, args, depth } = frame;
  if (depth === 1) return true;
  if (context !== undefined) return context.seamless === undefined;
  return scope === frame || args.length > 0;
}

function levelsOf(frame: Frame): number {
  const unknown: Frame[] = [];
  let at = frame;
  for (; at.depth > 0 && !knownLevels.has(at); at = at.parent as Frame) unknown.push(at);
  let levels = knownLevels.get(at) ?? 0;
  for (const each of unknown.reverse()) knownLevels.set(each, isLevel(each) ? ++levels : levels);
  return levels;
}

export function exceedsLimit(frame: Frame, limit: number): boolean {
  if (frame.depth <= limit) return false;
  return frame.depth > MOST_FRAMES_PER_LEVEL * limit || levelsOf(frame) > limit;
}
