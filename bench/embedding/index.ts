/** `npm run bench:embedding`: what embedding costs, beside tclsh and tcl-js in one run. Build first. */

import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import Benchmark from 'benchmark';
import { markdownTable } from '../../scripts/markdown.ts';
import { ROOT } from '../../scripts/project.ts';
import { tclshPrints } from '../../scripts/tclsh.ts';
import type * as Library from '../../src/api/index.ts';
import { median, times } from '../harness/statistics.ts';

const require = createRequire(import.meta.url);
const { Interp }: typeof Library = require('tclvm');
const { Tcl }: { Tcl: new () => { run(script: string): Promise<unknown> } } = require('tcl-js');

const LIMITS = { steps: 1e12, timeMs: 600_000, memoryBytes: 256 * 2 ** 20, depth: 1000 };
const workload = (name: string): string => readFileSync(`${ROOT}bench/workloads/${name}.tcl`, 'utf8');
const ROUTE = workload('rules').replace(/^puts .*/m, '');
const PATHS = ['/static/app.js', '/api/v1/orders/17', '/shop/3', '/api/v1/users/me', '/a.png'];
const GROWTHS = {
  'a string': 'append s "line $i"',
  'a list': 'lappend l [list $i "item $i"]',
  'a dict': 'dict set d key$i $i',
  'an array': 'set a($i) "item $i"',
  objects: 'oo::object new',
  coroutines: 'coroutine c$i apply {{} yield}',
  procs: 'proc p$i {} "return $i"; p$i',
};

/** The best of several samples, as for tclsh. */
function microseconds(action: () => unknown): number {
  return 1e6 * Math.min(...new Benchmark(action, { maxTime: 2 }).run().stats.sample);
}

function asyncMicroseconds(action: () => Promise<unknown>): Promise<number> {
  return new Promise((resolve) => {
    const fn = (deferred: Benchmark.Deferred): void => void action().then(() => deferred.resolve());
    const benchmark = new Benchmark({ fn, defer: true, maxTime: 1 });
    benchmark.on('complete', () => resolve(1e6 * Math.min(...benchmark.stats.sample))).run();
  });
}

/** The best of several samples. */
function tclshMicroseconds(setUp: string, body: string, count: number): number {
  const timed = `lindex [time {${body}} ${count}] 0`;
  return Number(tclshPrints(`${setUp}\nputs [tcl::mathfunc::min {*}[lmap _ [lrepeat 15 {}] {${timed}}]]`));
}

function check(result: Library.TclValue, expected: string): void {
  if (result.toString() !== expected) throw new Error(`expected "${expected}" but got "${result}"`);
}

function heapUsed(): number {
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

async function kilobytesEach(make: () => unknown): Promise<number> {
  const before = heapUsed();
  const kept = await Promise.all(Array.from({ length: 1000 }, make));
  return (heapUsed() - before) / kept.length / 1024;
}

function router(limits?: Library.Limits): () => void {
  const tcl = new Interp({ limits });
  tcl.eval(ROUTE);
  const route = (path: string): Library.TclValue =>
    tcl.call('route', { path, headers: { host: 'Example.TEST', 'user-agent': 'Example Mobile/1.0' } });
  check(route(PATHS[1]), 'pool orders-1');
  return () => PATHS.forEach(route);
}

/** The median ratio of processor time, over pairs of runs that take turns at going first. */
function slowdown(plain: () => unknown, limited: () => unknown, pairs: number): number {
  const cost = (action: () => unknown): number => {
    const before = process.cpuUsage();
    action();
    const { user, system } = process.cpuUsage(before);
    return user + system;
  };
  const ratio = (pair: number): number =>
    pair % 2 === 0 ? cost(limited) / cost(plain) : 1 / (cost(plain) / cost(limited));
  return median(Array.from({ length: pairs }, (_, pair) => ratio(pair)));
}

/** What an interpreter really holds when `growth`, run over and over, has passed its memory limit. */
function heldOverLimit(growth: string): number {
  const memoryBytes = 64 * 2 ** 20;
  const before = heapUsed();
  const tcl = new Interp({ limits: { memoryBytes } });
  assert.throws(() => tcl.eval(`for {set i 0} 1 {incr i} {${growth}}`), { limit: 'memoryBytes' });
  const held = heapUsed() - before;
  tcl.dispose();
  return held / memoryBytes;
}

async function loopDelay(): Promise<number> {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  await new Interp().evalAsync('while 1 {}', { signal: AbortSignal.timeout(3000) }).catch(() => undefined);
  delays.disable();
  return delays.percentile(99) / 1e6;
}

const figure = (value: number): string => (Number.isNaN(value) ? '-' : value.toFixed(value < 100 ? 2 : 0));
const rows = [['', 'tclvm', 'tclsh', 'tcl-js', 'tclsh ÷ tclvm']];
function report(name: string, ours: number, tclsh = NaN, tclJs = NaN): void {
  rows.push([name, figure(ours), figure(tclsh), figure(tclJs), times(tclsh / ours)]);
}

const FIRST = 'expr {6 * 7}';
const fresh = (): Library.Interp => {
  const tcl = new Interp();
  check(tcl.eval(FIRST), '42');
  return tcl;
};
const freshTclJs = async (): Promise<unknown> => {
  const tcl = new Tcl();
  await tcl.run(FIRST);
  return tcl;
};
const safeChild = tclshMicroseconds('', 'interp create -safe', 200);
report(
  'new interpreter and first `eval`, µs',
  microseconds(fresh),
  safeChild,
  await asyncMicroseconds(freshTclJs),
);
report('heap of each, KB', await kilobytesEach(fresh), NaN, await kilobytesEach(freshTclJs));

const original = new Interp();
for (let index = 0; index < 200; index++) original.eval(`proc p${index} {x} {expr {$x + ${index}}}`);
const template = original.snapshot();
report(
  '`spawn` from 200 procs and first `call`, µs',
  microseconds(() => check(template.spawn().call('p41', 1), '42')),
  safeChild,
);

const routeAll = `proc all {} {foreach path {${PATHS.join(' ')}} {
  route [dict create path $path headers [dict create host Example.TEST user-agent {Example Mobile/1.0}]]}}`;
const routeInTclsh = tclshMicroseconds(`${ROUTE}\n${routeAll}`, 'all', 5000) / PATHS.length;
report('`call` of `route` with an object, µs', microseconds(router()) / PATHS.length, routeInTclsh);

const [plain, limited] = [undefined, LIMITS].map(router).map((all) => () => {
  for (let turn = 0; turn < 2000; turn++) all();
});
report('time with all limits ÷ without: `route`', slowdown(plain, limited, 301));
for (const name of ['calls', 'lists', 'dicts']) {
  const script = workload(name);
  const run = (limits?: Library.Limits) => () => new Interp({ limits, stdout: () => undefined }).eval(script);
  report(`time with all limits ÷ without: \`${name}.tcl\``, slowdown(run(), run(LIMITS), 21));
}
for (const [name, growth] of Object.entries(GROWTHS))
  report(`heap ÷ memory limit when it fires: ${name}`, heldOverLimit(growth));
report('event-loop delay beside `while 1 {}`, 99th percentile, ms', await loopDelay());
console.log(markdownTable(rows));
