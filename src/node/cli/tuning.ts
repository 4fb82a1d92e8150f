/**
 * Tuning V8 for a large program.
 *
 * V8 optimises each hot function with all that it calls written into it. A large program uses so much of tclvm
 * that those jobs queue up, and it runs unoptimised meanwhile. With less inlining they take half as long.
 * It also keeps much of what it makes at first, which a young generation that grows slowly would copy many times.
 *
 * Flags belong to the whole process, so the library leaves them alone. A small program is better off without:
 * its few jobs are soon done, and once a flag has changed Node loads its own modules and threads more slowly.
 */

import v8 from 'node:v8';
import type { Engine } from '../../vm/engine.ts';

/** In characters compiled. */
const LARGE_PROGRAM = 10_000;

const FLAGS = [
  '--max-inlined-bytecode-size=100',
  '--max-inlined-bytecode-size-cumulative=250',
  '--semi-space-growth-factor=16',
];

export function tuneWhenLarge(engine: Engine): void {
  let compiled = 0;
  engine.onCompile = (length) => {
    if ((compiled += length) < LARGE_PROGRAM) return;
    engine.onCompile = undefined;
    for (const flag of FLAGS) v8.setFlagsFromString(flag);
  };
}
