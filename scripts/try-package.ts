/**
 * `npm run try-package`: installs the package outside the checkout, and uses it as a stranger would.
 * It is installed from `npm pack`, or with `--git` from the last commit.
 */

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './project.ts';

const USE = `
const tcl = new Interp({ host: nodeHost() });
tcl.define('twice', ([number]) => 2 * number.toNumber());
try {
  tcl.eval('error [twice [exec echo 21]]');
} catch (error) {
  if (error instanceof TclError) console.log(error.message);
}
`;
const IMPORTS = `import { Interp, TclError } from 'tclvm';\nimport { nodeHost } from 'tclvm/node';`;
const FILES = {
  'package.json': '{ "private": true }',
  'script.tcl':
    'package require msgcat\nputs [zlib inflate [zlib deflate [encoding convertfrom cp1251 [lindex $argv 0]]]]',
  'imports.mjs': IMPORTS + USE,
  'requires.cjs': `const { Interp, TclError } = require('tclvm');\nconst { nodeHost } = require('tclvm/node');${USE}`,
  'imports.mts': IMPORTS + USE,
  'requires.cts': IMPORTS + USE,
};

const folder = mkdtempSync(join(tmpdir(), 'tclvm-package-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function pack(): string {
  run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder);
  const archive = join(folder, readdirSync(folder)[0]);
  run(ROOT, 'npx', 'publint', '--strict', archive);
  return archive;
}

const source = process.argv.includes('--git') ? `git+${pathToFileURL(ROOT).href}` : pack();
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
run(folder, 'npm', 'install', '--silent', '--prefer-offline', '--no-audit', source);

const shipped = readdirSync(join(folder, 'node_modules', 'tclvm')).filter((name) => name !== 'README.md');
assert.deepEqual(shipped, ['LICENSE', 'bin', 'dist', 'package.json']);
assert.equal(run(folder, 'npx', '--no', 'tclvm', 'script.tcl', '42'), '42\n');
assert.equal(run(folder, process.execPath, 'imports.mjs'), '42\n');
assert.equal(run(folder, process.execPath, 'requires.cjs'), '42\n');
const tsc = join(ROOT, 'node_modules', '.bin', 'tsc');
run(
  folder,
  tsc,
  '--strict',
  '--noEmit',
  '--target',
  'es2022',
  '--module',
  'node16',
  'imports.mts',
  'requires.cts',
);
console.log('The installed package runs, imports, requires and type-checks.');
