// A user's suite must report the same under the bundled tcltest as under tclsh's.
// The reports in `tcltest/reports` are tclsh's, and are checked against it wherever it is installed.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/project.ts';
import { tclshPrints } from '../../scripts/tclsh.ts';
import { COMMAND, scratchFolder } from '../support/tclvm.js';

const SUITE = join(ROOT, 'test', 'packages', 'tcltest');

const RUNS = {
  results: ['results.test'],
  verbose: ['results.test', '-verbose', 'pass start line', '-match', 'result-* code-2', '-skip', '*-6'],
  constraints: ['constraints.test', '-verbose', 'ps'],
  limited: ['constraints.test', '-constraints', 'exotic', '-limitconstraints', '1'],
  files: ['files.test'],
  hooks: ['hooks.test'],
  processes: ['all.tcl', '-verbose', '', '-notfile', 'hooks*'],
  sourced: ['all.tcl', '-verbose', '', '-singleproc', '1', '-notfile', 'results* hooks*'],
};

function report(shell, [file, ...options]) {
  const cwd = scratchFolder();
  const { stdout, stderr } = spawnSync(shell, [join(SUITE, file), ...options], { cwd, encoding: 'utf8' });
  return (stdout + stderr)
    .replaceAll(SUITE, 'SUITE')
    .replaceAll(cwd, 'SCRATCH')
    .replace(/(in interp: +|began at |ended at ).*/g, '$1...');
}

const hasTclsh = tclshPrints('puts [package require tcltest]') === '2.5.5';

describe.each(Object.entries(RUNS))('the report "%s"', (name, words) => {
  const recorded = () => readFileSync(join(SUITE, 'reports', `${name}.out`), 'utf8');
  test.runIf(hasTclsh)('is what tclsh prints', () => {
    expect(report('tclsh', words)).toBe(recorded());
  });
  test('is what tclvm prints', () => expect(report(COMMAND, words)).toBe(recorded()));
});
