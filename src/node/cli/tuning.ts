/**
 * Tuning V8 for a large program.
 *
 * V8 optimises each hot function with all that it calls written into it. A large program uses so much of tclvm
 * that those jobs queue up, and it runs unoptimised meanwhile. With less inlining each is done sooner.
 *
 * Flags belong to the whole process, so the library leaves them alone. A small program is better off without:
 * its few jobs are soon done, and once a flag has changed Node loads its own modules more slowly.
 */

import { readdirSync } from 'node:fs';
import os from 'node:os';
import type { Engine } from '../../vm/engine.ts';
import { inlineLess, withDefaultFlag } from '../inlining-flag.ts';

/** In characters compiled. A stream of short scripts does not make a program large. */
const LARGE_PROGRAM = 10_000;
const SHORT_SCRIPT = 200;

/** The cache from which the command loads its parts. */
export interface CodeCache {
  /** Whether this run is to leave one behind. */
  readonly isBeingWritten: boolean;
  /** Each part is compiled through this. */
  around: <Compiled>(compile: () => Compiled) => Compiled;
}

/** How many threads Node gives V8 for optimising and collecting, however few cores there are. */
const HELPER_THREADS = 4;
/** Together they then weigh a little less than the script's thread, so a busy machine does not starve them. */
const HELPER_NICENESS = 7;
const MOST_NICENESS = 19;

/** Only Linux lists threads, and gives each its own priority. */
function otherThreads(): number[] {
  try {
    return readdirSync('/proc/self/task')
      .map(Number)
      .filter((thread) => thread !== process.pid);
  } catch {
    return [];
  }
}

/** Keeps V8's helpers from taking turns on the script's core. */
function demote(threads: readonly number[]): void {
  try {
    if (threads.length === 0 || os.availableParallelism() > HELPER_THREADS) return;
    const niceness = Math.min(os.getPriority() + HELPER_NICENESS, MOST_NICENESS);
    for (const thread of threads) os.setPriority(thread, niceness);
  } catch {
    // A sandbox may forbid it, which costs only speed.
  }
}

/** Call before any script runs. A later thread may start processes, which would inherit its priority. */
export function tuneWhenLarge(engine: Engine, cache: CodeCache): void {
  const helpers = otherThreads();
  let compiled = 0;
  engine.onCompile = (length) => {
    if (length <= SHORT_SCRIPT || (compiled += length) < LARGE_PROGRAM) return;
    engine.onCompile = undefined;
    demote(helpers);
    if (cache.isBeingWritten) return;
    inlineLess();
    cache.around = withDefaultFlag;
  };
}
