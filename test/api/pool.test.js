import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { DIST } from '../../scripts/project.ts';
import { scratchFolder } from '../support/tclvm.js';
import { rejectionOf } from './support.js';

const require = createRequire(import.meta.url);
const { TclError, TclLimitError } = require('tclvm');
const { Pool } = require('tclvm/node');

function poolOf(options) {
  const pool = new Pool({ threads: 1, ...options });
  onTestFinished(() => pool.close());
  return pool;
}

test('a worker is set up once, and keeps its state unless calls are isolated', async () => {
  for (const [isolate, counts] of [
    [false, ['1', '2']],
    [true, ['1', '1']],
  ]) {
    const pool = poolOf({ setup: 'set n 0', isolate });
    expect((await Promise.all([pool.call('incr', 'n'), pool.call('incr', 'n')])).map(String)).toEqual(counts);
  }
});

test('values and errors cross whole', async () => {
  const pool = poolOf({ setup: 'proc fail {} {throw {A B} oops}', limits: { steps: 1000 } });
  expect((await pool.call('dict', 'get', { a: [1, 'b c'] }, 'a')).toList().map(String)).toEqual(['1', 'b c']);
  const error = await rejectionOf(pool.call('fail'));
  expect(error).toBeInstanceOf(TclError);
  expect(error).toMatchObject({
    message: 'oops',
    errorCode: 'A B',
    errorInfo: expect.stringContaining('"fail"'),
  });
  expect(await rejectionOf(pool.call('while', 1, ''))).toBeInstanceOf(TclLimitError);
});

test('a crashed worker fails its own call only', async () => {
  const folder = scratchFolder({
    'commands.mjs': `import { TclError } from '${pathToFileURL(join(DIST, 'index.js'))}';
      export default (tcl) => {
        tcl.define('crash', () => process.exit(3));
        tcl.define('refuse', async () => { throw new TclError('no', { errorCode: 'MINE' }); });
      };`,
  });
  const pool = poolOf({ threads: 2, module: join(folder, 'commands.mjs'), heapBytes: 48 * 2 ** 20 });
  const scripts = [
    'after 50; list a',
    'crash',
    'list b',
    'while 1 {lappend l [list [incr i] $i]}',
    'catch refuse; set errorCode',
  ];
  const outcomes = await Promise.allSettled(scripts.map((script) => pool.call('eval', script)));
  expect(outcomes.map(({ value }) => value?.toString())).toEqual(['a', undefined, 'b', undefined, 'MINE']);
});

test('a signal stops a call', async () => {
  const pool = poolOf();
  const signal = AbortSignal.timeout(200);
  expect(await rejectionOf(pool.call('while', 1, '', { signal }))).toBe(signal.reason);
  expect(`${await pool.call('list', 'next')}`).toBe('next');
});

test('a set-up that fails fails each call', async () => {
  await expect(poolOf({ setup: 'error broken' }).call('list')).rejects.toThrow('broken');
});

test('close waits for the calls that were made', async () => {
  const pool = poolOf();
  const calls = [pool.call('eval', 'after 20; list a'), pool.call('list', 'b')];
  await pool.close();
  expect((await Promise.all(calls)).map(String)).toEqual(['a', 'b']);
  await expect(pool.call('list')).rejects.toThrow('closed');
});
