/** `npm run build:types`: writes the declarations of `tclvm` and `tclvm/node`. */

import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { DIST, ROOT } from '../project.ts';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
rmSync(join(DIST, 'types'), { recursive: true, force: true });
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { cwd: ROOT, stdio: 'inherit' });

// As with the code, `import` and `require` share one CommonJS copy, so that a class is the same class to both.
writeFileSync(join(DIST, 'types', 'package.json'), '{ "type": "commonjs" }\n');
for (const [name, folder] of Object.entries({ index: 'api', node: 'node' })) {
  for (const ending of ['d.ts', 'd.cts']) {
    writeFileSync(join(DIST, `${name}.${ending}`), `export * from './types/${folder}/index.js';\n`);
  }
}
