/** The everyday channel commands: `puts`, `gets`, `read`, `seek`, `close` and their like. */

import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs, writtenWords } from '../../runtime/commands/usage.ts';
import { Completion, tclError, unwrap, type Outcome, type Result } from '../../runtime/completion.ts';
import { matchGlob } from '../../runtime/glob.ts';
import { systemError } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { andThen, runRoutine, SUSPENDED } from '../../runtime/suspension.ts';
import { TclBytes } from '../../runtime/values/bytes.ts';
import { listOf } from '../../runtime/values/list.ts';
import { integerOf, toWide } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { closeChannel } from './close.ts';
import {
  flushChannel,
  nextLine,
  positionOf,
  prepareToWrite,
  readCharacters,
  seekChannel,
  sendQueue,
  writeText,
} from './io.ts';
import { popTransform } from './layer.ts';
import { orFail, posixError } from './posix.ts';
import { channelsOf, findChannel, openChannel, newChannelName, releaseChannel } from './table.ts';

const PUTS_USAGE = '?-nonewline? ?channelId? string';

function write(interp: Interpreter, channelName: Value, data: Value, newline: boolean): Outcome {
  const channel = findChannel(interp, channelName).require('write');
  if (newline) return writeText(interp, channel, `${toText(data)}\n`);
  if (!(data instanceof TclBytes) || !channel.output.isRaw) return writeText(interp, channel, toText(data));
  prepareToWrite(channel);
  return channel.output.writeBytes(data.bytes) ? sendQueue(interp, channel) : '';
}

export const puts = command(PUTS_USAGE, (args, interp, name) => {
  if (args.length === 1) return write(interp, 'stdout', args[0], true);
  const newline = toText(args[0]) !== '-nonewline';
  if (args.length === 2) return write(interp, newline ? args[0] : 'stdout', args[1], newline);
  if (!newline) return write(interp, args[1], args[2], false);
  if (toText(args[2]) === 'nonewline') return write(interp, args[0], args[1], false);
  throw wrongArgs(name, PUTS_USAGE);
});

function deliverLine(interp: Interpreter, line: Result, variable: Value | undefined): Result {
  if (line instanceof Completion) return line;
  const text = typeof line === 'string' ? line : '';
  if (variable === undefined) return text;
  interp.setVar(variable, text);
  return typeof line === 'string' ? line.length : -1;
}

export const gets = command('channelId ?varName?', (args, interp) => {
  const line = nextLine(interp, findChannel(interp, args[0]).require('read'));
  const variable = args.length > 1 ? args[1] : undefined;
  if (line !== SUSPENDED) return deliverLine(interp, line, variable);
  return andThen(line, (later) => deliverLine(interp, later, variable));
});

function readUsage(name: Value): Completion {
  const error = wrongArgs(name, 'channelId ?numChars?');
  error.value = `${toText(error.value)} or "${writtenWords(name).join(' ')} ?-nonewline? channelId"`;
  return error;
}

export const read = command('?arg ...?', (args, interp, name) => {
  const flagged = args.length > 0 && toText(args[0]) === '-nonewline';
  if (args.length > 2 || args.length === (flagged ? 1 : 0)) throw readUsage(name);
  const channel = findChannel(interp, args[flagged ? 1 : 0]).require('read');
  if (args.length === 1) return readCharacters(interp, channel, Infinity);
  if (flagged || (typeof args[1] !== 'number' && toText(args[1]) === 'nonewline')) {
    return andThen(readCharacters(interp, channel, Infinity), (result) => {
      const text = toText(unwrap(result));
      return text.endsWith('\n') ? text.slice(0, -1) : text;
    });
  }
  const count = integerOf(args[1]);
  if (typeof count === 'number' && count >= 0 && count < 2 ** 31)
    return readCharacters(interp, channel, count);
  throw tclError(`expected non-negative integer but got "${toText(args[1])}"`, 'TCL', 'VALUE', 'NUMBER');
});

export const flush = command('channelId', ([name], interp) =>
  flushChannel(interp, findChannel(interp, name).require('write')),
);

export const eof = command('channelId', (args, interp) => (findChannel(interp, args[0]).input.atEnd ? 1 : 0));

export const blocked = command('channelId', (args, interp) =>
  findChannel(interp, args[0]).require('read').input.blocked ? 1 : 0,
);

export const seek = command('channelId offset ?origin?', ([name, offset, origin = 'start'], interp) => {
  const channel = findChannel(interp, name);
  seekChannel(channel, Number(toWide(offset)), choose(origin, ['start', 'current', 'end'], 'origin'));
  return '';
});

export const tell = command('channelId', ([name], interp) => positionOf(findChannel(interp, name)));

export const truncate = command('channelId ?length?', (args, interp) => {
  const channel = findChannel(interp, args[0]);
  const length = args.length > 1 ? Number(toWide(args[1])) : positionOf(channel);
  if (length < 0 && args.length > 1) throw tclError('cannot truncate to negative length of file');
  if (length < 0) throw posixError(`could not determine current location in "${channel.name}"`, 'ESPIPE');
  orFail(`error during truncate on "${channel.name}"`, () => {
    if (!channel.writable || !channel.stream.truncate || channel.top.below) throw systemError('EINVAL');
    seekChannel(channel, 0, 'current');
    channel.stream.truncate(length);
  });
  return '';
});

export const close = command('channelId ?direction?', (args, interp) => {
  const channel = findChannel(interp, args[0]);
  if (args.length === 1) return releaseChannel(interp, channel);
  const side = choose(args[1], ['read', 'write'], 'direction');
  if (!channel.has(side))
    throw tclError(`Half-close of ${side}-side not possible, side not opened or already closed`);
  if (!channel.readable || !channel.writable) return releaseChannel(interp, channel);
  if (channel.top.below) throw tclError('half-close not applicable to stack of transformations');
  if (!channel.traits.hasHalves)
    throw tclError('half-close of channels not supported by this kind of channel');
  return runRoutine(closeChannel(interp, channel, side));
});

export const pop = command('channel', ([name], interp) => {
  const channel = findChannel(interp, name);
  if (channel.top.below === undefined) return releaseChannel(interp, channel);
  popTransform(channel);
  return sendQueue(interp, channel);
});

export const pending = command('mode channelId', ([mode, name], interp) => {
  const isInput = choose(mode, ['input', 'output'], 'mode') === 'input';
  const channel = findChannel(interp, name);
  if (isInput) return channel.readable ? channel.input.buffered + channel.top.ready.length : -1;
  return channel.writable ? channel.output.pending : -1;
});

export const names = command('?pattern?', ([pattern = '*'], interp) =>
  listOf([...channelsOf(interp).keys()].filter((name) => matchGlob(toText(pattern), name))),
);

export const pipe = command('', (_, interp) => {
  const [reader, writer] = orFail('pipe creation failed', () => {
    if (!interp.host.processes) throw systemError('EACCES');
    return interp.host.processes.pipe();
  });
  return listOf([
    openChannel(interp, newChannelName(interp, 'file'), reader, { read: true }).name,
    openChannel(interp, newChannelName(interp, 'file'), writer, { write: true }).name,
  ]);
});
