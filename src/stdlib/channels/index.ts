/** Channels: buffered, encoded streams, and the `chan` ensemble. */

import type { Family } from '../../runtime/library.ts';
import {
  blocked,
  close,
  eof,
  flush,
  gets,
  names,
  pending,
  pipe,
  pop,
  puts,
  read,
  seek,
  tell,
  truncate,
} from './commands.ts';
import { fconfigure } from './configure.ts';
import { fileevent } from './fileevent.ts';
import { socket } from './socket.ts';

const everyday = { close, eof, flush, gets, puts, read, seek, tell };

export const channelsFamily: Family = {
  '::': { commands: { ...everyday, fblocked: blocked, fconfigure, fileevent, socket } },
  '::tcl::chan': {
    ensemble: '::chan',
    commands: { ...everyday, blocked, event: fileevent, names, pending, pipe, pop, truncate },
    subcommands: { configure: '::fconfigure' },
  },
  '::tcl::file': { commands: { channels: names } },
};
