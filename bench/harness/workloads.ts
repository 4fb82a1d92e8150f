/** Runs the programs of a folder on each engine, and tabulates their times and memory. */

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { markdownTable } from '../../scripts/markdown.ts';
import { filesUnder } from '../../scripts/project.ts';
import { BENCH, IDLE, measure, type Engine, type Measurement } from './engines.ts';
import { geometricMean, median, times, whole } from './statistics.ts';

/** The medians of one program, by the name of the engine. */
export interface Row {
  readonly name: string;
  readonly medians: Readonly<Record<string, Measurement>>;
}

export function programsIn(folder: string): string[] {
  return filesUnder(join(BENCH, folder), '.tcl');
}

/** The engines take turns, so that a busy spell on the machine falls on all of them alike. */
export function runProgram(path: string, engines: readonly Engine[], runs: number): Row {
  const name = basename(path, '.tcl');
  const expected = path === IDLE ? '' : readFileSync(path.replace(/tcl$/, 'out'), 'utf8');
  const samples = new Map(engines.map((engine): [Engine, Measurement[]] => [engine, []]));
  for (let run = 0; run < runs; run++) {
    for (const [engine, taken] of samples) {
      const measurement = measure(engine, [path], expected);
      if (typeof measurement !== 'string') {
        taken.push(measurement);
        continue;
      }
      samples.delete(engine);
      // Jim is a smaller language, and cannot run every program.
      if (engine.name === 'jimsh') continue;
      console.error(`${name} failed on ${engine.name}: ${measurement}`);
      process.exitCode = 1;
    }
  }
  const medians = engines.map((engine): [string, Measurement] => {
    const medianOf = (key: keyof Measurement): number =>
      median((samples.get(engine) ?? []).map((sample) => sample[key]));
    return [engine.name, { milliseconds: medianOf('milliseconds'), megabytes: medianOf('megabytes') }];
  });
  return { name, medians: Object.fromEntries(medians) };
}

/** How many times as fast as tclsh an engine ran a program. */
export function speedUp({ medians }: Row, engine: string): number {
  return medians.tclsh?.milliseconds / medians[engine]?.milliseconds;
}

export function timeTable(title: string, rows: readonly Row[]): string {
  const engines = Object.keys(rows[0].medians);
  const rivals = engines.includes('tclsh') ? engines.filter((engine) => engine !== 'tclsh') : [];
  const summary = (name: string, combine: (ratios: number[]) => number): string[] => [
    name,
    ...engines.map(() => ''),
    ...rivals.map((engine) => times(combine(rows.map((row) => speedUp(row, engine))))),
  ];
  return markdownTable([
    [title, ...engines.map((engine) => `${engine} ms`), ...rivals.map((engine) => `${engine} speed`)],
    ...rows.map((row) => [
      row.name,
      ...engines.map((engine) => whole(row.medians[engine].milliseconds)),
      ...rivals.map((engine) => times(speedUp(row, engine))),
    ]),
    ...(rivals.length > 0
      ? [summary('geometric mean', geometricMean), summary('slowest', (ratios) => Math.min(...ratios))]
      : []),
  ]);
}

export function memoryTable(rows: readonly Row[], idle: Row): string {
  const engines = Object.keys(idle.medians);
  const aboveIdle = ({ medians }: Row, engine: string): string =>
    whole(medians[engine].megabytes - idle.medians[engine].megabytes);
  return markdownTable([
    ['peak MB above idle', ...engines],
    ...rows.map((row) => [row.name, ...engines.map((engine) => aboveIdle(row, engine))]),
    ['idle itself', ...engines.map((engine) => whole(idle.medians[engine].megabytes))],
  ]);
}
