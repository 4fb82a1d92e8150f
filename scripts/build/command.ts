/** Builds the `tclvm` command, its code cache, and the worker threads that it and the library start. */

import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { COMMAND, DIST, filesUnder, ROOT } from '../project.ts';
import { nodeOptions } from './options.ts';

/** The bundle is one function expression, which `bin/tclvm.cjs` compiles just as it reads it. */
export async function buildCommand(): Promise<void> {
  const outfile = join(DIST, 'cli.js');
  await build({
    ...nodeOptions,
    entryPoints: ['src/node/cli/main.ts'],
    banner: { js: '(function (require, __filename, __dirname) { "use strict"; const module = {};' },
    footer: { js: 'return module.exports;\n})' },
    outfile,
  });
  const code = readFileSync(outfile, 'utf8').replace(/^\s*(\/\/|\/?\*).*/gm, '');
  const stray = /.{0,40}[^\0-\x7f]/.exec(code);
  if (stray) throw new Error(`The command must be ASCII. Use an escape in: ${stray[0]}`);
}

export async function buildWorkers(): Promise<void> {
  const workers = filesUnder(join(ROOT, 'src', 'node'), '.worker.ts');
  await build({
    ...nodeOptions,
    entryPoints: workers.map((file) => ({ in: file, out: basename(file, '.ts') })),
    outdir: DIST,
    outExtension: { '.js': '.cjs' },
  });
}

/** V8 caches only the functions that it has compiled, so the cache is taken after a typical script has run. */
export function writeCodeCache(): void {
  // V8 would accept an old cache for any new source of the same length.
  for (const cache of filesUnder(DIST, '.cache')) rmSync(cache);
  const warmUp = join(ROOT, 'scripts', 'build', 'warm-up.tcl');
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, warmUp], {
    encoding: 'utf8',
    env: {},
    timeout: 60_000,
  });
  if (status !== 0) console.warn(`The warm-up script failed, so tclvm will start more slowly.\n${stderr}`);
}
