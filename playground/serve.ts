/** `npm run playground [PORT]`: builds the static page into `playground/dist` and serves it on loopback. */

import { join } from 'node:path';
import { context } from 'esbuild';
import { portableOptions } from '../scripts/build/options.ts';
import { ROOT } from '../scripts/project.ts';

const HOST = '127.0.0.1';
const outdir = join(ROOT, 'playground', 'dist');

const builder = await context({
  ...portableOptions,
  entryPoints: ['index.html', 'style.css', 'page.ts', 'worker.ts'].map((name) => `playground/${name}`),
  loader: { ...portableOptions.loader, '.html': 'copy' },
  // Names are kept, because the bytecode listing shows those of the functions that it calls.
  minifyWhitespace: true,
  outdir,
});
await builder.rebuild();
const wanted = process.argv[2] === undefined ? {} : { port: Number(process.argv[2]) };
const { port } = await builder.serve({ host: HOST, servedir: outdir, ...wanted });
console.log(`The playground is at http://${HOST}:${port}/`);
