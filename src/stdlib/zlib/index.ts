/** Compression and checksums. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { zlib } from './command.ts';

export const zlibFamily: Family = { '::': { commands: { zlib: deferred(() => zlib) } } };
