/**
 * Builds `tclvm` and `tclvm/node`. In Node both are thin files over one CommonJS bundle, so that `import`
 * and `require` of either share one engine. Other platforms get `tclvm` as a plain ES module.
 */

import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { DIST, ROOT } from '../project.ts';
import { nodeOptions, portableOptions } from './options.ts';

const ENTRIES = Object.entries({ index: './src/api/index.ts', node: './src/node/index.ts' }).filter(
  ([, source]) => existsSync(join(ROOT, source)),
);

async function exportsOf(source: string): Promise<string[]> {
  const options = { packages: 'external', write: false, metafile: true, entryPoints: [source] } as const;
  const { metafile } = await build({ ...portableOptions, ...options, platform: 'node' });
  return Object.values(metafile.outputs)[0].exports;
}

async function writeEntry(name: string, source: string): Promise<void> {
  const names = (await exportsOf(source)).join(', ');
  writeFileSync(
    join(DIST, `${name}.cjs`),
    `const { ${names} } = require('./library.cjs').${name};\nmodule.exports = { ${names} };\n`,
  );
  writeFileSync(
    join(DIST, `${name}.js`),
    `import library from './library.cjs';\nexport const { ${names} } = library.${name};\n`,
  );
}

export async function buildLibrary(): Promise<void> {
  if (ENTRIES.length === 0) return;
  const contents = ENTRIES.map(([name, source]) => `export * as ${name} from '${source}';`).join('\n');
  await Promise.all([
    build({ ...nodeOptions, stdin: { contents, resolveDir: ROOT }, outfile: join(DIST, 'library.cjs') }),
    build({
      ...portableOptions,
      packages: 'external',
      entryPoints: [ENTRIES[0][1]],
      outfile: join(DIST, 'portable.js'),
    }),
    ...ENTRIES.map(([name, source]) => writeEntry(name, source)),
  ]);
}
