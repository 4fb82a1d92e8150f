/** The Tcl implementations that are compared, and how one run of a script on one of them is measured. */

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { COMMAND, ROOT } from '../../scripts/project.ts';
import { findTcllib } from '../../scripts/tclsh.ts';

export interface Engine {
  readonly name: string;
  readonly command: readonly string[];
}

export interface Measurement {
  readonly milliseconds: number;
  /** The peak resident size; `NaN` where the system does not tell. */
  readonly megabytes: number;
}

export const BENCH = join(ROOT, 'bench');
export const IDLE = join(BENCH, 'harness', 'idle.tcl');

export const ENGINES: readonly Engine[] = [
  { name: 'tclsh', command: ['tclsh'] },
  { name: 'tclvm', command: [process.execPath, COMMAND] },
  { name: 'no-jit', command: [process.execPath, COMMAND, '--no-jit'] },
  { name: 'jimsh', command: ['jimsh'] },
];

const TIME_LIMIT = 60_000;
const tcllib = process.env.TCLLIBPATH ?? findTcllib();
const env = { ...process.env, LC_ALL: 'C.UTF-8', TCLLIBPATH: tcllib, TCLVM_JIT: undefined };

export const hasTcllib = tcllib !== undefined;

export function isInstalled({ command: [program, ...args] }: Engine): boolean {
  return spawnSync(program, [...args, IDLE]).error === undefined;
}

/** Times a script from inside a fresh process. If it fails or prints the wrong thing, the result says why. */
export function measure(
  { command }: Engine,
  words: readonly string[],
  expected: string,
): Measurement | string {
  const args = [...command.slice(1), join(BENCH, 'harness', 'timed.tcl'), ...words];
  const { stdout, stderr, error } = spawnSync(command[0], args, {
    encoding: 'utf8',
    env,
    timeout: TIME_LIMIT,
  });
  if (error) return error.message.includes('ETIMEDOUT') ? 'too slow' : error.message;
  const report = /^measured (\d+) (\w+)$/m.exec(stderr);
  if (report === null)
    return stderr.includes('heap out of memory') ? 'out of memory' : stderr.trim().split('\n')[0];
  if (stdout !== expected) return 'wrong output';
  return { milliseconds: Number(report[1]) / 1000, megabytes: Number(report[2]) / 1024 };
}
