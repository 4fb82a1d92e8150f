/**
 * How much V8's heap can keep.
 *
 * V8 tells only the sum of its two generations, but aborts when the old one is full. The young one's share
 * depends on the version of Node, the machine and the flags.
 */

import os from 'node:os';
import v8 from 'node:v8';
import threads from 'node:worker_threads';

export const MB = 2 ** 20;
/** The young generation is this many semi-spaces. */
const SEMI_SPACES = 3;
/** Left to itself, V8 gives the young generation no more than either of these. */
const LARGEST_YOUNG = (parseInt(process.versions.node) <= 22 ? 48 : 192) * MB;
const YOUNG_SHARE_OF_MEMORY = 1 / 10;

/** Read at once, since a program may change it for the sake of its children. */
const NODE_OPTIONS = process.env.NODE_OPTIONS ?? '';

/** Whether V8 has chosen the size of the main thread's heap, on a 64-bit machine. */
export function hasDefaultHeap(): boolean {
  return NODE_OPTIONS === '' && process.execArgv.length === 0 && process.arch.includes('64');
}

/** The last of several settings holds, and the command line comes after the environment. */
function flagBytes(name: string): number | undefined {
  const flags = `${NODE_OPTIONS} ${process.execArgv.join(' ')}`.replaceAll('_', '-');
  const settings = [...flags.matchAll(new RegExp(`--${name}="?(\\d+)`, 'g'))];
  return Number(settings.at(-1)?.[1]) * MB || undefined;
}

function youngBytes(): number {
  const semiSpace = flagBytes('max-semi-space-size');
  if (semiSpace !== undefined) return SEMI_SPACES * 2 ** Math.ceil(Math.log2(semiSpace));
  const ofWorker = threads.resourceLimits.maxYoungGenerationSizeMb;
  if (ofWorker !== undefined) return ofWorker * MB;
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(LARGEST_YOUNG, YOUNG_SHARE_OF_MEMORY * memory);
}

export function heapCapacity(): number {
  const limit = v8.getHeapStatistics().heap_size_limit;
  const stated = flagBytes('max-old-space-size');
  if (stated !== undefined && stated < limit) return stated;
  return Math.max(limit - youngBytes(), limit / 4);
}
