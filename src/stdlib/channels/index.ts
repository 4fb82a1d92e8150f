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
import { fcopy } from './fcopy.ts';
import { fileevent } from './fileevent.ts';
import { push } from './push.ts';
import { create, postevent } from './reflected.ts';
import { socket } from './socket.ts';

const everyday = { close, eof, flush, gets, puts, read, seek, tell };

export const channelsFamily: Family = {
  '::': { commands: { ...everyday, fblocked: blocked, fconfigure, fcopy, fileevent, socket } },
  '::tcl::chan': {
    ensemble: '::chan',
    commands: {
      ...everyday,
      blocked,
      copy: fcopy,
      create,
      event: fileevent,
      names,
      pending,
      pipe,
      pop,
      postevent,
      push,
      truncate,
    },
    subcommands: { configure: '::fconfigure' },
  },
  '::tcl::file': { commands: { channels: names } },
};
