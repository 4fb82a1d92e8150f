/** Channels: buffered, encoded streams, and the `chan` ensemble. */

import { deferred } from '../../runtime/commands/define.ts';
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
const copy = deferred(() => fcopy);
const event = deferred(() => fileevent);

export const channelsFamily: Family = {
  '::': {
    commands: {
      ...everyday,
      fblocked: blocked,
      fconfigure: deferred(() => fconfigure),
      fcopy: copy,
      fileevent: event,
      socket: deferred(() => socket),
    },
  },
  '::tcl::chan': {
    ensemble: '::chan',
    commands: {
      ...everyday,
      blocked,
      copy,
      create: deferred(() => create),
      event,
      names,
      pending,
      pipe,
      pop,
      postevent: deferred(() => postevent),
      push: deferred(() => push),
      truncate,
    },
    subcommands: { configure: '::fconfigure' },
  },
  '::tcl::file': { commands: { channels: names } },
};
