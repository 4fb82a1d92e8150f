/** Runs a folder of tcltest files under tclsh and tclvm, and reports how many of tclsh's passes tclvm shares. */

import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { markdownTable } from '../markdown.ts';
import { COMMAND } from '../project.ts';
import { tclshPrints } from '../tclsh.ts';
import { CACHE, inParallel, runIsolated, runTclsh, writeCached, type Run } from './sandbox.ts';
import { settings } from './settings.ts';
import { reportOn, tally, type Tally } from './tally.ts';

/** Files that need the network, threads, another platform or Tcl's C internals. */
const LEFT_OUT = /^(socket|http.*|security|thread|win.*|mac.*|registry|load|unload|assemble|aaa_exit)\.test$/;

/** Has so many tests that it is totalled apart from the rest. */
const CLOCK = 'clock.test';

const TCLSH_TIME_LIMIT = 600;

interface FileResult extends Tally {
  readonly name: string;
  readonly mishap: string;
}

/** A module folder that holds tclsh's tcltest and nothing else, so that tclvm still uses its own other packages. */
function tcltestFolder(): string {
  const module = tclshPrints('puts [lindex [package ifneeded tcltest [package require tcltest]] end]');
  if (module === undefined) throw new Error('tclsh 8.6 and its tcltest module must be installed');
  writeCached(join(CACHE, 'modules', basename(module)), readFileSync(module));
  return join(CACHE, 'modules');
}

function mishapOf(theirs: Run, ours: Run): string {
  if (ours.timedOut) return 'hang';
  return ours.status === theirs.status || ours.status === 0 ? '' : 'crash';
}

function printProgress({ name, expected, failing, mishap }: FileResult, { output, seconds }: Run): void {
  console.error(`${name}: ${expected - failing.length} of ${expected} in ${seconds.toFixed(1)} s ${mishap}`);
  if (settings.verbose) for (const test of failing) console.log(reportOn(test, output) ?? '');
  if (!settings.failures && !settings.verbose) return;
  if (failing.length > 0) console.log(`${name} fails: ${failing.join(' ')}\n`);
  if (mishap) console.log(`${name} ended with:\n${output.slice(-1500)}\n`);
}

async function compareFile(path: string, modules: string): Promise<FileResult> {
  const args = [
    path,
    '-verbose',
    'body error pass skip start',
    ...(settings.match ? ['-match', settings.match] : []),
  ];
  const environment = { TCL8_6_TM_PATH: modules };
  const theirs = await runTclsh(
    { args, environment, timeLimit: TCLSH_TIME_LIMIT },
    readFileSync(path, 'latin1'),
  );
  const ours = await runIsolated(COMMAND, {
    args,
    environment: { ...(settings['own-tcltest'] ? {} : environment), TCLVM_JIT: settings.jit },
    timeLimit: settings.timeLimit,
  });
  const result = {
    name: basename(path),
    ...tally(theirs.output, ours.output),
    mishap: mishapOf(theirs, ours),
  };
  printProgress(result, ours);
  return result;
}

function row(title: string, results: readonly FileResult[]): string[] {
  const expected = results.reduce((sum, result) => sum + result.expected, 0);
  const passed = results.reduce((left, { failing }) => left - failing.length, expected);
  const share = expected === 0 ? '' : `${(Math.floor((1000 * passed) / expected) / 10).toFixed(1)}%`;
  const mishaps = results.map(({ mishap }) => mishap).filter(Boolean);
  return [
    title,
    `${expected}`,
    `${passed}`,
    share,
    results.length > 1 ? `${mishaps.length}` : mishaps.join(),
  ];
}

export async function compareSuite([folder, ...chosen]: readonly string[]): Promise<void> {
  const names =
    chosen.length > 0
      ? chosen.map((name) => (name.endsWith('.test') ? name : `${name}.test`))
      : readdirSync(folder).filter((name) => name.endsWith('.test') && !LEFT_OUT.test(name));
  const modules = tcltestFolder();
  const results = await inParallel(names, settings.jobs, (name) =>
    compareFile(resolve(folder, name), modules),
  );
  const rest = results.filter(({ name }) => name !== CLOCK);
  console.log(
    markdownTable([
      ['file', 'tclsh passes', 'tclvm too', 'share', 'crash or hang'],
      ...results.map((result) => row(result.name, [result])),
      ...(rest.length > 0 && rest.length < results.length ? [row(`all but ${CLOCK}`, rest)] : []),
      row('total', results),
    ]),
  );
}
