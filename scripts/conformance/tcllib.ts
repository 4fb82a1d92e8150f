/** Counts how many of the tcllib packages that tclsh can load are loaded by tclvm too. */

import { join } from 'node:path';
import { COMMAND } from '../project.ts';
import { findTcllib, tclshPrints } from '../tclsh.ts';
import { CACHE, inParallel, runIsolated, runTclsh, writeCached } from './sandbox.ts';
import { settings } from './settings.ts';

function packagesIn(folder: string): string[] {
  const names = tclshPrints(`
    catch {package require no-such-package}
    foreach name [lsort [package names]] {
        set scripts [lmap version [package versions $name] {package ifneeded $name $version}]
        if {[string first {${folder}} $scripts] >= 0} {puts $name}
    }`);
  return names?.split('\n') ?? [];
}

export async function compareTcllib(chosen: readonly string[]): Promise<void> {
  const folder = findTcllib();
  if (folder === undefined) throw new Error('tclsh 8.6 and tcllib must be installed');
  const script = join(CACHE, 'require.tcl');
  writeCached(
    script,
    'set wanted [lindex $argv 0]; set argv {}; set argc 0; package require $wanted; exit\n',
  );
  const environment = { TCLLIBPATH: `{${folder}}` };
  const outcomes = await inParallel(
    chosen.length > 0 ? chosen : packagesIn(folder),
    settings.jobs,
    async (name) => {
      const job = { args: [script, name], environment, timeLimit: Math.min(settings.timeLimit, 60) };
      if ((await runTclsh(job)).status !== 0) return undefined;
      const { status, output } = await runIsolated(COMMAND, {
        ...job,
        environment: { ...environment, TCLVM_JIT: settings.jit },
      });
      if (status !== 0 && settings.verbose) console.log(`${name}: ${output}`);
      else if (status !== 0 && settings.failures) console.log(`${name}: ${output.split('\n')[0]}`);
      return status === 0;
    },
  );
  const expected = outcomes.filter((loaded) => loaded !== undefined).length;
  console.log(
    `tclsh loads ${expected} tcllib packages, and tclvm ${outcomes.filter(Boolean).length} of those`,
  );
}
