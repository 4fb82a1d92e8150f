/** Checks that each pattern in `bench/growth` takes about ten times as long at ten times the size. */

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { markdownTable } from '../../scripts/markdown.ts';
import { COMMAND } from '../../scripts/project.ts';
import { BENCH, measure, type Engine } from './engines.ts';
import { median, times, whole } from './statistics.ts';

const SCRIPT = join(BENCH, 'growth', 'index.tcl');
const WORST_GROWTH = 15;
/** Patterns that must not hold on to memory get a heap too small for a leak to fit in. */
const FLAT_HEAP_MEGABYTES = 48;

function timeAt(size: number, pattern: string[], engine: Engine, runs: number): number | string {
  const samples: number[] = [];
  while (samples.length < runs) {
    const measurement = measure(engine, [SCRIPT, ...pattern, `${size}`], `${size}\n`);
    if (typeof measurement === 'string') return measurement;
    samples.push(measurement.milliseconds);
  }
  return median(samples);
}

function growthRow([topic, name, size, memory]: string[], runs: number): string[] {
  const heap = memory === 'flat' ? [`--max-old-space-size=${FLAT_HEAP_MEGABYTES}`] : [];
  const engine = { name: 'tclvm', command: [process.execPath, ...heap, COMMAND] };
  const small = timeAt(Number(size), [topic, name], engine, runs);
  const large = typeof small === 'string' ? small : timeAt(10 * Number(size), [topic, name], engine, runs);
  const ratio = Number(large) / Number(small);
  const verdict = typeof large === 'string' ? large : ratio > WORST_GROWTH ? 'too steep' : 'ok';
  if (verdict !== 'ok') process.exitCode = 1;
  return [name, whole(Number(size)), whole(Number(small)), whole(Number(large)), times(ratio), verdict];
}

/** With `words`, only the patterns whose names hold one of them. */
export function growthTable(words: readonly string[], runs: number): string {
  const listing = execFileSync(process.execPath, [COMMAND, SCRIPT], { encoding: 'utf8' });
  const patterns = listing
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  const chosen = patterns.filter(
    ([, name]) => words.length === 0 || words.some((word) => name.includes(word)),
  );
  return markdownTable([
    ['pattern', 'size', 'ms', 'ms at 10× the size', 'growth', 'verdict'],
    ...chosen.map((pattern) => growthRow(pattern, runs)),
  ]);
}
