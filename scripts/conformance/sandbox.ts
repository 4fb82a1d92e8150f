/** Runs a Tcl shell in a scratch folder with a time limit, and remembers what tclsh did. */

import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { tclshPrints } from '../tclsh.ts';

export interface Run {
  /** Standard output and standard error together. */
  readonly output: string;
  /** The exit status, or the signal that ended the process. */
  readonly status: number | string;
  readonly timedOut: boolean;
  readonly seconds: number;
}

interface Job {
  readonly args: readonly string[];
  readonly environment: Readonly<Record<string, string>>;
  readonly timeLimit: number;
}

export const CACHE = join(tmpdir(), `tclvm-conformance-${userInfo().uid}`);

const running = new Set<number>();

/** Ends a shell that `runIsolated` started, with whatever that has started in turn. */
function endGroup(pid: number): void {
  running.delete(pid);
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // The whole group has ended already.
  }
}

process.on('exit', () => running.forEach(endGroup));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

export async function runIsolated(shell: string, { args, environment, timeLimit }: Job): Promise<Run> {
  const folder = mkdtempSync(join(tmpdir(), 'tclvm-scratch-'));
  const [cwd, HOME, log] = ['work', 'home', 'log'].map((name) => join(folder, name));
  for (const path of [cwd, HOME]) mkdirSync(path);
  const output = openSync(log, 'a');
  const env = { PATH: process.env.PATH, USER: userInfo().username, HOME, LANG: 'C.UTF-8', ...environment };
  const started = Date.now();
  const child = spawn(shell, args, { cwd, env, detached: true, stdio: ['ignore', output, output] });
  await once(child, 'spawn');
  const pid = child.pid as number;
  running.add(pid);
  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    endGroup(pid);
  }, timeLimit * 1000);
  const [code, signal] = await once(child, 'exit');
  clearTimeout(timer);
  endGroup(pid);
  closeSync(output);
  const run = {
    output: readFileSync(log, 'utf8'),
    status: code ?? signal,
    timedOut,
    seconds: (Date.now() - started) / 1000,
  };
  // Tests of permissions leave folders that cannot be entered.
  spawnSync('chmod', ['-R', 'u+rwX', folder]);
  rmSync(folder, { recursive: true, force: true });
  return run;
}

let patchLevel: string | undefined;

/** Like `runIsolated` for tclsh, but only once for the same job and `input`. */
export async function runTclsh(job: Job, input = ''): Promise<Run> {
  patchLevel ??= tclshPrints('puts [info patchlevel]');
  const key = createHash('sha256').update(JSON.stringify([patchLevel, job.args, job.environment, input]));
  const file = join(CACHE, `${key.digest('hex')}.json`);
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  const run = await runIsolated('tclsh', job);
  if (!run.timedOut) writeCached(file, JSON.stringify(run));
  return run;
}

/** Writes in one step, because several runners may share the cache. */
export function writeCached(file: string, contents: string | Buffer): void {
  const draft = join(CACHE, `draft-${process.pid}`);
  mkdirSync(join(file, '..'), { recursive: true });
  writeFileSync(draft, contents);
  renameSync(draft, file);
}

/** Maps `items` with at most `jobs` of them under way at once. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  jobs: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    for (const [at, item] of queue) results[at] = await work(item);
  };
  await Promise.all(Array.from({ length: jobs }, worker));
  return results;
}
