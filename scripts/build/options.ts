/** How the source is bundled. Nothing is downlevelled or wrapped, because the engine's speed depends on its shapes. */

import type { BuildOptions } from 'esbuild';
import { ROOT, VERSION } from '../project.ts';
import { flatValues } from './flat-values.ts';
import { lazyModules } from './lazy-modules.ts';

export const portableOptions: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  format: 'esm',
  target: 'es2022',
  loader: { '.tcl': 'text' },
  plugins: [flatValues],
  logLevel: 'warning',
};

export const nodeOptions: BuildOptions = {
  ...portableOptions,
  format: 'cjs',
  platform: 'node',
  plugins: [flatValues, lazyModules],
  define: {
    'import.meta.url': '__filename',
    BUILD_DIRECTORY: '__dirname',
    BUILD_VERSION: JSON.stringify(VERSION),
  },
};
