/** `npm run soak [count]`: serves many requests and many distinct scripts, and fails if the heap or the handles grow. */

import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as Library from '../src/api/index.ts';
import type * as NodeLibrary from '../src/node/index.ts';
import { markdownTable } from './markdown.ts';
import { ROOT } from './project.ts';

const require = createRequire(import.meta.url);
const { Interp }: typeof Library = require('tclvm');
const { nodeHost }: typeof NodeLibrary = require('tclvm/node');

const COUNT = Number(process.argv[2] ?? 1_000_000);
const SAMPLES = 10;
/** The bounded caches fill and empty, so a flat heap still moves by this much. */
const TOLERATED_MB = 4;

const original = new Interp({
  host: nodeHost({ folders: [{ path: ROOT, readOnly: true }] }),
  limits: { timeMs: 60_000, memoryBytes: 64 * 2 ** 20 },
  stdout: () => undefined,
});
original.define('lookup', async ([id]) => id);
original.eval(`
  oo::class create Tally {variable n; method add {x} {incr n $x}}
  Tally create tally
  proc handle {request} {
    set id [dict get $request id]
    # Some requests leave a file, a timer, a coroutine and a child for dispose to clear up.
    if {$id % 100 == 0} {
      open package.json
      after 100000 {}
      coroutine parked yield
      interp create
      puts $id
    }
    if {$id % 10 == 0} {set id [lookup $id]}
    tally add $id
  }`);
const template = original.snapshot();

async function serve(id: number): Promise<Library.TclValue> {
  const tcl = template.spawn();
  try {
    return id % 10 === 0 ? await tcl.callAsync('handle', { id }) : tcl.call('handle', { id });
  } finally {
    tcl.dispose();
  }
}

const lasting = new Interp();
const DYNAMIC = [
  (id: number) => `expr {${id} * 1}`,
  (id: number) => `proc p${id} {} {return ${id}}; set r [p${id}]; rename p${id} {}; set r`,
  (id: number) => `apply {{} {regexp {^x{0}(${id})$} ${id} -> found; set found}}`,
  (id: number) =>
    `namespace eval n${id} {variable v ${id}}; set r $n${id}::v; namespace delete n${id}; set r`,
  (id: number) => `set v${id} [format {%.0s${id}} x]; set r $v${id}; unset v${id}; set r`,
];

function handles(): number {
  return process.getActiveResourcesInfo().length + readdirSync('/dev/fd').length;
}

async function soak(
  name: string,
  request: (id: number) => Library.TclValue | Promise<Library.TclValue>,
): Promise<string[]> {
  const heaps: number[] = [];
  const counts: number[] = [];
  for (let id = 1; id <= COUNT; id++) {
    if ((await request(id)).toNumber() !== id) throw new Error(`${name}: wrong answer to ${id}`);
    if (id % Math.ceil(COUNT / SAMPLES) !== 0) continue;
    await sleep(10);
    globalThis.gc?.();
    heaps.push(process.memoryUsage().heapUsed / 2 ** 20);
    counts.push(handles());
  }
  const growth = Math.min(...heaps.slice(-3)) - Math.min(...heaps.slice(0, 3));
  const leaked = counts[counts.length - 1] - counts[0];
  if (growth > TOLERATED_MB || leaked > 0) process.exitCode = 1;
  return [name, heaps.map((heap) => heap.toFixed(1)).join(' '), growth.toFixed(1), `${leaked}`];
}

console.log(
  markdownTable([
    [`${COUNT} of each`, 'heap after each tenth, MB', 'growth, MB', 'leaked handles'],
    await soak('spawn, call, dispose', serve),
    await soak('distinct scripts', (id) => lasting.eval(DYNAMIC[id % DYNAMIC.length](id))),
  ]),
);
