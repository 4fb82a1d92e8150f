/**
 * Tuning V8 for a large program.
 *
 * V8 optimises each hot function with all that it calls written into it. A large program uses so much of tclvm
 * that those jobs queue up, and it runs unoptimised meanwhile. With less inlining they take half as long.
 *
 * The setting belongs to the whole process, so the library leaves it alone. A small program is better off without it:
 * its few jobs are soon done, and once a flag has changed Node loads its own modules and threads more slowly.
 */

import v8 from 'node:v8';
import type { Engine } from '../../vm/engine.ts';

/** In characters compiled. */
const LARGE_PROGRAM = 10_000;

export function limitInliningWhenLarge(engine: Engine): void {
  let compiled = 0;
  engine.onCompile = (length) => {
    if ((compiled += length) < LARGE_PROGRAM) return;
    engine.onCompile = undefined;
    v8.setFlagsFromString('--max-inlined-bytecode-size=100');
    v8.setFlagsFromString('--max-inlined-bytecode-size-cumulative=250');
  };
}
