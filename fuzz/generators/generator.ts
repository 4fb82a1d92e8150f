/** What a generator of scripts is, and the kind whose scripts are a row of separate commands. */

import type { Mode } from '../player.ts';
import { quoted, several, type Text } from './text.ts';

export interface Generator {
  /** Runs before each script. It is kept apart so that it is compiled only once. */
  readonly prelude: string;
  readonly scripts: Text;
  /** The modes that are compared with the VM. */
  readonly tiers: readonly Mode[];
  /** Set if its scripts may call anything at all, and so must never leave tclvm's sandbox. */
  readonly staysInTclvm?: boolean;
}

export const EVERY_TIER: readonly Mode[] = ['hot', 'always', 'stress', 'meddled'];

/** `report` adds a line to `::report` for a script: its code, its result and, after an error, the `errorCode`. */
export const REPORTER = String.raw`proc report {script} {
    if {[set code [catch {uplevel #0 $script} result options]] == 1} {append result " ([dict get $options -errorcode])"}
    append ::report "$script => $code $result\n"
}`;

/** Each command runs once, so no mode but `always` would differ from the VM. */
export function eachReported(command: Text, setUp = ''): Generator {
  const line = quoted(command).map((script) => `report ${script}`);
  return { prelude: `${REPORTER}\n${setUp}`, scripts: several(line, '\n', 1, 10), tiers: ['always'] };
}
