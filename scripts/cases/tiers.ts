/** Runs cases on every tier of the current source, bundled as it ships. */

import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';
import { nodeOptions } from '../build/options.ts';
import { DIST } from '../project.ts';
import { formatAnswer } from './format.ts';
import { CASE_ENVIRONMENT } from './oracle.ts';
import type * as Player from './player.ts';

export const TIERS = ['off', 'hot', 'always', 'stress'] as const;

/** Gives a script's answer, as a `.cases` file would spell it. */
type Play = (script: string, tier: (typeof TIERS)[number]) => string;

export async function loadPlayer(): Promise<Play> {
  Object.assign(process.env, CASE_ENVIRONMENT);
  const { outputFiles } = await build({
    ...nodeOptions,
    entryPoints: ['scripts/cases/player.ts'],
    write: false,
  });
  const filename = join(DIST, 'player.cjs');
  const bundle = { exports: {} as typeof Player };
  const load = compileFunction(outputFiles[0].text, ['module', 'require', '__filename', '__dirname'], {
    filename,
  });
  load(bundle, createRequire(filename), filename, DIST);
  return (script, tier) => formatAnswer(bundle.exports.play(script, tier));
}
