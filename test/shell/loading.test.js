// How the command loads itself: its parts, and their code cache.

import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/project.ts';
import { COMMAND, scratchFolder } from '../support/tclvm.js';

const GROW = 'eval [string repeat "if 1 {set x 1}\\n" 2000]';
const USE_PARTS = 'puts [regexp {^a+$} aa][clock format 0 -format %Y -gmt 1][oo::object create one]';

/** Has Node tell of each script that is compiled, and whether a cache served. */
const SPY = `const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(text, options) {
    super(text, options);
    require('node:fs').writeSync(1, options.filename + (this.cachedDataRejected === false ? ' cached\\n' : '\\n'));
  }
};`;

function installation() {
  const folder = scratchFolder({ 'spy.cjs': SPY });
  for (const name of ['bin/tclvm.cjs', 'dist/cli.js', 'dist/io.worker.cjs'])
    cpSync(join(ROOT, name), join(folder, name));
  const run = (script, ...flags) =>
    execFileSync(process.execPath, [...flags, join(folder, 'bin/tclvm.cjs'), '-e', script], {
      encoding: 'utf8',
    });
  return { dist: join(folder, 'dist'), run, spy: (script) => run(script, '-r', join(folder, 'spy.cjs')) };
}

test('a simple script needs only the core, which its first run leaves cached', () => {
  const { spy } = installation();
  const script = 'proc twice x {expr {2 * $x}}; puts [twice [llength {a b}]]';
  expect(spy(script)).toBe('tclvm:core\n4\n');
  expect(spy(script)).toBe('tclvm:core cached\n4\n');
});

test('a damaged cache does no harm', () => {
  const { dist, run } = installation();
  run(USE_PARTS);
  const cache = join(
    dist,
    readdirSync(dist).find((name) => name.endsWith('.cache')),
  );
  for (const name of readdirSync(cache)) writeFileSync(join(cache, name), 'not a cache');
  expect(run(USE_PARTS)).toBe('11970::one\n');
});

test('a large program, for which V8 is tuned, both leaves a cache and uses it', () => {
  const { run, spy } = installation();
  run(`${GROW}; lsort {}`);
  const compiled = spy(`${GROW}; lsort {}`).trim().split('\n');
  expect(compiled).toContain('tclvm:stdlib-lists-lsort cached');
  expect(compiled.filter((line) => !line.endsWith(' cached'))).toEqual([]);
});

test('a large program loads no part that it does not use', () => {
  const { run, spy } = installation();
  run(`lsort {}; ${GROW}`);
  expect(spy(GROW)).toBe('tclvm:core cached\n');
});

test('tuning sets only the flag that V8 can have changed in the middle of a job', () => {
  const { run } = installation();
  const spy = join(
    scratchFolder({ 'flags.cjs': 'require("v8").setFlagsFromString = console.log;' }),
    'flags.cjs',
  );
  run(GROW);
  expect(run(GROW, '-r', spy)).toBe('--max-inlined-bytecode-size-cumulative=200\n');
});

test('the thread for processes starts under the flag that Node’s own cache was taken with', () => {
  const { run } = installation();
  const code = `let flag;
    const { setFlagsFromString } = require('v8');
    require('v8').setFlagsFromString = (text) => setFlagsFromString((flag = text));
    process.on('exit', () => console.log(flag));
    const threads = require('worker_threads');
    threads.Worker = new Proxy(threads.Worker, { construct: (Worker, args) => (console.log(flag), new Worker(...args)) });`;
  const spy = join(scratchFolder({ 'thread.cjs': code }), 'thread.cjs');
  run(GROW);
  expect(run(`${GROW}; exec true`, '-r', spy).match(/\d+/g)).toEqual(['920', '200']);
});

test('parts load after the package has been removed', () => {
  const { dist, run } = installation();
  expect(run(`file delete -force {${dist}}; ${USE_PARTS}`)).toBe('11970::one\n');
});

test('parts load when no descriptor is left', () => {
  const script = `while {![catch {open /dev/null}]} {}; ${USE_PARTS}`;
  const words = ['-c', 'ulimit -n 64; exec "$@"', 'sh', process.execPath, COMMAND, '-e', script];
  expect(execFileSync('sh', words, { encoding: 'utf8' })).toBe('11970::one\n');
});

test('each part can be the first to load', () => {
  const check = `const text = fs.readFileSync(process.argv[1], 'latin1');
    const [index] = text.split('\\n', 1);
    const { places } = JSON.parse(index.slice(3));
    const makers = {};
    for (const [name, [start, length]] of Object.entries(places))
      makers[name] = vm.runInThisContext(text.substr(index.length + 1 + start, length));
    for (const first in makers) {
      const parts = {};
      const load = (name) => (parts[name] ??= makers[name](require, load, '', ''));
      console.log(Object.keys(load(first)).length > 0);
    }`;
  const output = execFileSync(process.execPath, ['-e', check, join(ROOT, 'dist/cli.js')], {
    encoding: 'utf8',
  });
  expect(output).toMatch(/^(true\n){2,}$/);
});
