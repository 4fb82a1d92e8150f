// Runs the examples in the README, in docs/ and in the API's comments against the built package.
//
// A `js` or `ts` block is a program. In it, `expression; // => value` and `statement; // throws Name: text`
// are checked. A `tcl` block is run if it has a line `command ;# => result`. Mark a block that cannot
// run by itself as `js fragment`.

import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { filesUnder, ROOT } from '../../scripts/project.ts';

const PRELUDE = `
  import * as $assert from 'node:assert/strict';
  Object.assign(globalThis, await import('tclvm'), await import('tclvm/node'));
  const $throws = (action, text) =>
    $assert.rejects(action, (error) => ($assert.equal(\`\${error}\`.slice(0, text.length), text), true));
`;

function withChecks(code) {
  return code
    .replace(/^( *)(\S.*); \/\/ => (.*)$/gm, '$1$assert.deepEqual($2, $3);')
    .replace(/^( *)(\S.*); \/\/ throws (.*)$/gm, (_, indent, action, text) => {
      return `${indent}await $throws(async () => ${action}, ${JSON.stringify(text)});`;
    });
}

function tclAsJavaScript(code) {
  const lines = ['const tcl = new Interp({ host: nodeHost() });'];
  for (const [, script, result] of code.matchAll(/([^]*?);# => ?(.*)/g)) {
    lines.push(`$assert.equal(tcl.eval(${JSON.stringify(script)}).toString(), ${JSON.stringify(result)});`);
  }
  return lines.join('\n');
}

function examplesIn(path) {
  const text = readFileSync(path, 'utf8');
  const name = (index) => `${relative(ROOT, path)}:${text.slice(0, index).split('\n').length}`;
  if (path.endsWith('.ts')) {
    const comments = [...text.matchAll(/@example\n([^]*?)\*\//g)];
    const blocks = comments.map(([, code]) => `{\n${withChecks(code.replace(/^ *\* ?/gm, ''))}\n}`);
    return blocks.length > 0 ? [[relative(ROOT, path), blocks.join('\n')]] : [];
  }
  return [...text.matchAll(/^```(js|ts|tcl)\n([^]*?)^```/gm)]
    .filter(([, language, code]) => language !== 'tcl' || code.includes(';# =>'))
    .map(({ 1: language, 2: code, index }) => [
      name(index),
      language === 'tcl' ? tclAsJavaScript(code) : withChecks(code),
    ]);
}

function run(code) {
  const program = transformSync(PRELUDE + code, { loader: 'ts' }).code;
  return promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], {
    cwd: ROOT,
    timeout: 50_000,
  });
}

const examples = [
  ...filesUnder(ROOT + 'docs', '.md'),
  join(ROOT, 'README.md'),
  ...filesUnder(join(ROOT, 'src/api'), '.ts'),
  ...filesUnder(join(ROOT, 'src/node'), '.ts'),
].flatMap(examplesIn);

test.each(examples)('%s', async (_, code) => {
  await expect(run(code)).resolves.toMatchObject({ stderr: '' });
});

test.each(['1 + 1; // => 3', 'Math.abs(1); // throws Error'])('a wrong example fails: %s', async (code) => {
  await expect(run(withChecks(code))).rejects.toThrow('AssertionError');
});
