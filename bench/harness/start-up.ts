/** How long each engine takes to start and end, against Node with nothing to do. */

import { spawnSync } from 'node:child_process';
import { markdownTable } from '../../scripts/markdown.ts';
import { COMMAND } from '../../scripts/project.ts';
import { IDLE, type Engine } from './engines.ts';
import { median, times } from './statistics.ts';

const RUNS = 41;

function timeProcess({ name, command: [program, ...args] }: Engine): number {
  const start = performance.now();
  if (spawnSync(program, args, { stdio: 'ignore' }).status !== 0) throw new Error(`${name} failed`);
  return performance.now() - start;
}

export function startUpTable(engines: readonly Engine[]): string {
  const others = engines.filter(({ command }) => !command.includes(COMMAND));
  const rivals: Engine[] = [
    { name: 'node -e 0', command: [process.execPath, '-e', '0'] },
    { name: 'tclvm -e {}', command: [process.execPath, COMMAND, '-e', ''] },
    ...others.map(({ name, command }) => ({ name, command: [...command, IDLE] })),
  ];
  const rounds = Array.from({ length: RUNS }, () => rivals.map(timeProcess));
  const medians = rivals.map((_, at) => median(rounds.map((round) => round[at])));
  return markdownTable([
    ['start-up', 'ms', 'time against Node'],
    ...rivals.map(({ name }, at) => [name, medians[at].toFixed(1), times(medians[at] / medians[0])]),
  ]);
}
