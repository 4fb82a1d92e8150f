/** Child interpreters, aliases and limits. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { interp } from './command.ts';

export const interpsFamily: Family = { '::': { commands: { interp: deferred(() => interp) } } };
