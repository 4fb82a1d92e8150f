/** How the source is bundled. Nothing is downlevelled or wrapped, because the engine's speed depends on its shapes. */

import { readFileSync } from 'node:fs';
import type { BuildOptions, Plugin } from 'esbuild';
import { ROOT, VERSION } from '../project.ts';
import { lazyModules } from './lazy-modules.ts';

/** Lets the engine build while the regex family is still empty. */
const pendingRegex: Plugin = {
  name: 'pending-regex',
  setup(build) {
    build.onLoad({ filter: /regex.index\.ts$/ }, ({ path }) => {
      const text = readFileSync(path, 'utf8');
      if (text.includes('compileRegex')) return undefined;
      return { contents: `${text}\nexport const compileRegex = undefined;`, loader: 'ts' };
    });
  },
};

export const portableOptions: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  format: 'esm',
  target: 'es2022',
  loader: { '.tcl': 'text' },
  logLevel: 'warning',
  plugins: [pendingRegex],
};

export const nodeOptions: BuildOptions = {
  ...portableOptions,
  format: 'cjs',
  platform: 'node',
  plugins: [lazyModules, pendingRegex],
  define: { BUILD_DIRECTORY: '__dirname', BUILD_VERSION: JSON.stringify(VERSION) },
};
