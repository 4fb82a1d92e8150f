/** Builds the `tclvm` command, its code cache, and the worker threads that it and the library start. */

import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { COMMAND, DIST, filesUnder, ROOT } from '../project.ts';
import { nodeOptions } from './options.ts';

export async function buildCommand(): Promise<void> {
  // V8 would accept an old cache for any new source of the same length.
  rmSync(join(DIST, 'cli.cache'), { force: true });
  const workers = filesUnder(join(ROOT, 'src', 'node'), '.worker.ts');
  await build({
    ...nodeOptions,
    entryPoints: [
      { in: 'src/node/cli/main.ts', out: 'cli' },
      ...workers.map((file) => ({ in: file, out: basename(file, '.ts') })),
    ],
    outdir: DIST,
    outExtension: { '.js': '.cjs' },
  });
}

/** V8 caches only the functions that it has compiled, so the cache is taken after a typical script has run. */
export function writeCodeCache(): void {
  const program = `require(${JSON.stringify(COMMAND)}).runAndCache(process.argv.slice(1))`;
  const warmUp = join(ROOT, 'scripts', 'build', 'warm-up.tcl');
  const { status, stderr } = spawnSync(process.execPath, ['-e', program, warmUp], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  if (status !== 0) console.warn(`The warm-up script failed, so tclvm will start more slowly.\n${stderr}`);
}
