/** Starting programs, and getting pipes for them. */

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, existsSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { systemError } from '../../../runtime/host.ts';
import type { Launch } from '../messages.ts';
import { report } from './reports.ts';

export async function spawnChild(
  id: number,
  { words, directory, environment, descriptors }: Launch,
): Promise<number> {
  const child = spawn(words[0], words.slice(1), {
    cwd: directory,
    env: environment,
    stdio: [...descriptors],
  });
  child.on('exit', (status, signal) =>
    report({ id, news: { kind: 'ended', ending: signal ?? status ?? 0 } }),
  );
  await once(child, 'spawn');
  return child.pid as number;
}

/** The descriptors that a POSIX shell can name, beyond the standard ones. */
const SPARE = [3, 4, 5, 6, 7, 8, 9];

/** The first open lets the other two return at once. */
function openEnds(path: string): [number, number] {
  const holder = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const writer = openSync(path, constants.O_WRONLY);
    return [openSync(path, constants.O_RDONLY), writer];
  } finally {
    closeSync(holder);
  }
}

/** Has a shell make some pipes and hold them, while Linux lets this process open them too. */
async function borrowPipes(): Promise<[number, number][]> {
  const wait = 'read -r self rest </proc/self/stat; echo $self; read -r done <&2';
  const script = SPARE.reduce((inner, spare) => `: | { exec ${spare}<&0; ${inner}; }`, wait);
  const shell = spawn('/bin/sh', ['-c', script], { stdio: ['ignore', 'pipe', 'pipe'], env: {}, cwd: '/' });
  try {
    const [holder] = await Promise.race([once(shell.stdout, 'data'), once(shell, 'close')]);
    return SPARE.map((spare) => openEnds(`/proc/${parseInt(String(holder))}/fd/${spare}`));
  } finally {
    shell.stderr.destroy();
  }
}

function namedPipes(directory: string): [number, number][] {
  const folder = mkdtempSync(join(directory, 'tcl'));
  try {
    const paths = SPARE.map((spare) => join(folder, `${spare}`));
    if (spawnSync('mkfifo', paths, { env: { PATH: '/usr/bin:/bin' } }).status !== 0)
      throw systemError('ENOSYS');
    return paths.map(openEnds);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Node has no `pipe`, and the socket pairs that it gives children cannot be opened as `/dev/stdout`.
 * Named pipes are the second choice, since a child that opens one as `/dev/stdin` waits for a writer.
 */
export async function newPipes(directory: string): Promise<[number, number][]> {
  return existsSync('/proc/self/fd')
    ? borrowPipes().catch(() => namedPipes(directory))
    : namedPipes(directory);
}
