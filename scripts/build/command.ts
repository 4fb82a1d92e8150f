/** Builds the `tclvm` command, its code cache, and the worker threads that it and the library start. */

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { COMMAND, DIST, filesUnder, ROOT } from '../project.ts';
import { nodeOptions } from './options.ts';
import { bundleParts } from './parts.ts';

/** See `bin/tclvm.cjs` for the layout of the file. */
export async function buildCommand(): Promise<void> {
  const places: Record<string, [start: number, length: number]> = {};
  let text = '';
  for (const [name, code] of await bundleParts()) {
    places[name] = [text.length, Buffer.byteLength(code)];
    text += Buffer.from(code).toString('latin1');
  }
  const stray = /.{0,40}[^\0-\x7f]/.exec(text.replace(/^( *\/[/*]| +\*).*/gm, ''));
  if (stray) throw new Error(`The command must be ASCII. Use an escape in: ${stray[0]}`);
  const stamp = createHash('sha256').update(text).digest('hex').slice(0, 12);
  writeFileSync(join(DIST, 'cli.js'), `// ${JSON.stringify({ stamp, places })}\n${text}`, 'latin1');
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
  for (const name of readdirSync(DIST))
    if (name.endsWith('.cache')) rmSync(join(DIST, name), { recursive: true });
  const warmUp = join(ROOT, 'scripts', 'build', 'warm-up.tcl');
  const preload = join(ROOT, 'scripts', 'build', 'without-baseline.cjs');
  const { status, stderr } = spawnSync(process.execPath, ['--require', preload, COMMAND, warmUp], {
    encoding: 'utf8',
    env: {},
    timeout: 60_000,
  });
  if (status !== 0) console.warn(`The warm-up script failed, so tclvm will start more slowly.\n${stderr}`);
}
