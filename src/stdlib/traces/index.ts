/** Traces on variables, commands and execution. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { trace } from './command.ts';

export const tracesFamily: Family = { '::': { commands: { trace: deferred(() => trace) } } };
