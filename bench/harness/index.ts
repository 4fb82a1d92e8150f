/** `npm run bench`: measures the built tclvm, and prints Markdown tables. */

import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { tclshPrints } from '../../scripts/tclsh.ts';
import { drawChart } from './chart.ts';
import { ENGINES, hasTcllib, IDLE, isInstalled } from './engines.ts';
import { growthTable } from './growth.ts';
import { libraryTable } from './library.ts';
import { startUpTable } from './start-up.ts';
import { memoryTable, programsIn, runProgram, timeTable, type Row } from './workloads.ts';

const USAGE = `usage: npm run bench -- [options] [NAME ...]

A NAME is a program, such as calls, or a part: kernels, libraries, start-up or api. The default is all parts.

  --runs N        runs of each program, of which the median counts (5)
  --engines LIST  some of ${ENGINES.map(({ name }) => name).join(',')}
  --chart FILE    draw the speeds as SVG
  --growth        run the growth patterns instead, or those whose names hold a NAME`;

const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '5' },
    engines: { type: 'string' },
    chart: { type: 'string' },
    growth: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});
const runs = Number(options.runs);
const engines = ENGINES.filter(
  (engine) => (options.engines?.split(',').includes(engine.name) ?? true) && isInstalled(engine),
);
const groups = { kernels: programsIn('workloads'), libraries: programsIn('tcllib') };

function isWanted(...aliases: string[]): boolean {
  return names.length === 0 || aliases.some((alias) => names.includes(alias));
}

function print(table: string): void {
  console.log(`${table}\n`);
}

function runGroup([title, programs]: [string, string[]]): Row[] {
  const chosen = programs.filter((path) => isWanted(title, basename(path, '.tcl')));
  if (chosen.length === 0) return [];
  if (title === 'libraries' && !hasTcllib) {
    print('tcllib was not found, so its programs are left out. Set TCLLIBPATH to its folder.');
    return [];
  }
  const rows = chosen.map((path) => runProgram(path, engines, runs));
  print(timeTable(title, rows));
  return rows;
}

function runParts(): void {
  const rows = Object.entries(groups).flatMap(runGroup);
  if (rows.length > 0) print(memoryTable(rows, runProgram(IDLE, engines, runs)));
  if (options.chart) writeFileSync(options.chart, drawChart(rows));
  if (isWanted('start-up')) print(startUpTable(engines));
  if (isWanted('api')) print(libraryTable());
}

const known = [
  ...Object.entries(groups)
    .flat(2)
    .map((name) => basename(name, '.tcl')),
  'start-up',
  'api',
];
if (
  options.help ||
  !(runs >= 1) ||
  engines.length === 0 ||
  !(options.growth || names.every((name) => known.includes(name)))
) {
  console.error(USAGE);
  process.exit(options.help ? 0 : 2);
}
const tclsh = tclshPrints('puts [info patchlevel]') ?? 'not installed';
print(
  `${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}, tclsh ${tclsh}; medians of ${runs} runs`,
);
if (options.growth) print(growthTable(names, runs));
else runParts();
