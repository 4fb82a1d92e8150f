/** Loads the current source, bundled as it ships. */

import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';
import { nodeOptions } from '../scripts/build/options.ts';
import { DIST } from '../scripts/project.ts';

export type Player = typeof import('./player.ts');

export async function loadPlayer(): Promise<Player> {
  const { outputFiles } = await build({ ...nodeOptions, entryPoints: ['fuzz/player.ts'], write: false });
  const filename = join(DIST, 'fuzz-player.cjs');
  const bundle = { exports: {} as Player };
  const load = compileFunction(outputFiles[0].text, ['module', 'require', '__filename', '__dirname'], {
    filename,
  });
  load(bundle, createRequire(filename), filename, DIST);
  return bundle.exports;
}
