// Drives the `tclvm` command through a real pseudo-terminal, which util-linux's `script` provides.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { COMMAND } from './tclvm.js';

export const hasTerminal = /util-linux/.test(spawnSync('script', ['--version']).stdout ?? '');

/** Starts `tclvm ...args` with `home` as its home and working folder. */
export function openTerminal(home, args = [], environment = {}) {
  const words = [process.execPath, COMMAND, ...args].map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  const child = spawn('script', ['-qefc', `stty cols 100 rows 40; exec ${words.join(' ')}`, '/dev/null'], {
    cwd: home,
    env: { PATH: process.env.PATH, HOME: home, TERM: 'xterm', SHELL: '/bin/sh', ...environment },
  });
  onTestFinished(() => child.kill('SIGKILL'));
  const closed = once(child, 'close');
  let raw = '';
  let seen = 0;
  child.stdout.setEncoding('utf8').on('data', (text) => (raw += text));
  const screen = () => stripVTControlCharacters(raw).replace(/ {100}\r|\r/g, '');

  return {
    type: (keys) => child.stdin.write(keys),
    /** Waits until `text` is shown, after whatever was last waited for. */
    async shows(text) {
      await expect.poll(() => screen().slice(seen), { timeout: 20_000, interval: 10 }).toContain(text);
      seen = screen().indexOf(text, seen) + text.length;
    },
    async ended() {
      const [status] = await closed;
      return { status, raw, text: screen() };
    },
  };
}
