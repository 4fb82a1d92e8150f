/** Questions about the installed tclsh and its libraries. */

import { spawnSync } from 'node:child_process';

/** What tclsh prints for a script, or `undefined` if it fails or is not installed. */
export function tclshPrints(script: string): string | undefined {
  const { status, stdout, stderr } = spawnSync('tclsh', { input: script, encoding: 'utf8' });
  return status === 0 && stderr === '' ? stdout.trim() : undefined;
}

/** The folder that holds tcllib's modules, if tclsh can find it. */
export function findTcllib(): string | undefined {
  return tclshPrints(
    `puts [file dirname [file dirname [lindex [package ifneeded csv [package require csv]] end]]]`,
  );
}
