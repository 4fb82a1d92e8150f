// The runner behind the conformance figures must count every way of not passing.

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/project.ts';
import { tally } from '../../scripts/conformance/tally.ts';
import { tclshPrints } from '../../scripts/tclsh.ts';
import { scratchFolder } from '../support/tclvm.js';

const passes = (...names) => names.map((name) => `++++ ${name} PASSED\n`).join('');

test('only what tclsh passes is counted, once for each use of a name', () => {
  expect(tally(passes('a', 'b', 'b', 'c'), passes('b', 'a', 'd'))).toEqual({
    expected: 4,
    failing: ['b', 'c'],
  });
});

// The runner sets TCLVM_JIT for tclvm alone, so these files can tell the two shells apart.
const START = `package require tcltest; namespace import tcltest::*
  set ours [info exists env(TCLVM_JIT)]; testConstraint theirs [expr {!$ours}]
  test first {} {} {}`;

test.runIf(tclshPrints('package require tcltest') === '')('failures, skips, crashes and hangs count', () => {
  const folder = scratchFolder({
    'mixed.test': `${START}
      test differs {} {set ours} 0
      test skipped {} theirs {} {}
      test neither {} {} unmet
      test mode {} {expr {!$ours || $env(TCLVM_JIT) eq "off"}} 1`,
    'crash.test': `${START}; if {$ours} {error broken}; test unreached {} {} {}`,
    'hang.test': `${START}; flush stdout; if {$ours} {after 60000}; test unreached {} {} {}`,
    'socket.test': 'error "this file is left out"',
  });
  const runner = ['--import', 'tsx', 'scripts/conformance/index.ts'];
  const options = ['--failures', '--jit', 'off', '--timeout', '8', '--jobs', '3'];
  const { stdout } = spawnSync(process.execPath, [...runner, ...options, folder], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  expect(stdout).toContain('mixed.test fails: differs skipped\n');
  const rows = stdout.match(/^\|.*/gm).map((row) => row.replace(/[| ]+/g, ' ').trim());
  expect(rows.slice(2)).toEqual([
    'crash.test 2 1 50.0% crash',
    'hang.test 2 1 50.0% hang',
    'mixed.test 4 2 50.0%',
    'total 8 4 50.0% 2',
  ]);
});
