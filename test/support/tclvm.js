// Runs the built `tclvm` command, and makes folders that vanish when the test ends.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { COMMAND } from '../../scripts/project.ts';

export { COMMAND };

export function tclvm(args, { env, ...options } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: 'utf8',
    timeout: 50_000,
    maxBuffer: 1 << 28,
    env: { ...process.env, ...env },
    ...options,
  });
  return { status, stdout, stderr };
}

/** A new folder that holds `files`, given as names and contents. */
export function scratchFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tclvm-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return folder;
}
