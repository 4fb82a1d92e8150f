/** Reading, writing and seeking as scripts do it: on a blocking channel, with waiting. */

import { unwrap, type Outcome, type Result } from '../../runtime/completion.ts';
import { systemError, type Side } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserveText } from '../../runtime/meter.ts';
import { andThen, runRoutine, SUSPENDED, type Routine } from '../../runtime/suspension.ts';
import { bytesValue } from '../../runtime/values/bytes.ts';
import { waitUntil } from '../events/waiting.ts';
import { joinBytes } from './byte-queue.ts';
import type { Channel } from './channel.ts';
import type { Layer } from './layer.ts';
import { orFail, orNothing, posixError } from './posix.ts';

const VERBS = { read: 'error reading', write: 'error writing' };

/** Throws if a side cannot be used just now, or if output has failed in the background. */
function checkUsable(channel: Channel, side: Side, verb = VERBS[side]): void {
  const { unreported } = channel.output;
  channel.output.unreported = undefined;
  if (unreported) throw unreported;
  if (channel.copies[side]) throw posixError(`${verb} "${channel.name}"`, 'EBUSY', 'channel is busy');
}

export function untilReady(interp: Interpreter, channel: Channel, side: Side): Outcome {
  return waitUntil(interp, () => (channel.isClosing && side === 'read' ? true : channel.streamIsReady(side)));
}

/** A file has one position for both sides, so what has been written must get there before a read. */
export function prepareToRead(channel: Channel): void {
  checkUsable(channel, 'read');
  if (!channel.writable || channel.output.isEmpty || positionOfStream(channel) === undefined) return;
  channel.output.release();
  channel.output.send();
}

/** And a write belongs where the script has read to, not where the buffer has. */
export function prepareToWrite(channel: Channel): void {
  if (channel.output.unreported !== undefined || channel.copies.write !== undefined)
    checkUsable(channel, 'write');
  if (!channel.readable || channel.stream.seek === undefined || channel.top.below !== undefined) return;
  const ahead = channel.input.buffered;
  if (ahead > 0 && orNothing(() => channel.stream.seek?.(-ahead, 'current')) !== undefined)
    channel.input.takeBuffered();
}

/** The next line, or -1 if there is none. */
export function nextLine(interp: Interpreter, channel: Channel): Outcome {
  prepareToRead(channel);
  const { input } = channel;
  const line = input.lines.next() ?? input.readLine();
  if (line !== undefined || !input.blocked || !channel.waits) return line ?? -1;
  return runRoutine(awaitLine(interp, channel));
}

function* awaitLine(interp: Interpreter, channel: Channel): Routine {
  for (;;) {
    unwrap(yield untilReady(interp, channel, 'read'));
    const line = channel.input.readLine();
    if (line !== undefined || !channel.input.blocked) return line ?? -1;
  }
}

/** `nextLine` for a caller that cannot be suspended. */
export function readLine(interp: Interpreter, channel: Channel): Result {
  return interp.runNow(() => nextLine(interp, channel));
}

/** Reads `count` characters, or fewer if the input ends or a nonblocking channel runs dry. */
export function readCharacters(interp: Interpreter, channel: Channel, count: number): Outcome {
  prepareToRead(channel);
  return (count > 0 ? channel.input.readPlainly(count) : undefined) ?? readPieces(interp, channel, count);
}

function readPieces(interp: Interpreter, channel: Channel, count: number): Outcome {
  const { input } = channel;
  const isRaw = channel.isBinary && input.isRaw;
  const pieces: Uint8Array[] = [];
  let text = '';
  let length = 0;
  const proceed = (waited: Result): Outcome => {
    unwrap(waited);
    for (input.begin(); length < count;) {
      const piece = isRaw ? input.readBytes(count - length) : input.readText(count - length);
      if (typeof piece === 'string') text += piece;
      else if (piece.length > 0) pieces.push(piece);
      reserveText((length += piece.length), piece.length);
      if (piece.length > 0) continue;
      if (!input.blocked || !channel.waits) break;
      const outcome = untilReady(interp, channel, 'read');
      if (outcome === SUSPENDED) return andThen(outcome, proceed);
      unwrap(outcome);
      input.begin();
    }
    return isRaw ? bytesValue(joinBytes(pieces)) : text;
  };
  return proceed('');
}

/** Sends the channel's queue. If the stream refuses, a blocking channel waits. */
export function sendQueue(interp: Interpreter, channel: Channel, verb?: string): Outcome {
  return channel.output.send(verb) || !channel.waits ? '' : runRoutine(awaitSending(interp, channel, verb));
}

function* awaitSending(interp: Interpreter, channel: Channel, verb: string | undefined): Routine {
  do unwrap(yield untilReady(interp, channel, 'write'));
  while (!channel.output.send(verb));
  return '';
}

export function writeText(interp: Interpreter, channel: Channel, text: string): Outcome {
  prepareToWrite(channel);
  return channel.output.write(text) ? sendQueue(interp, channel) : '';
}

export function flushChannel(interp: Interpreter, channel: Channel): Outcome {
  checkUsable(channel, 'write', 'error flushing');
  channel.output.release();
  return sendQueue(interp, channel, 'error flushing');
}

function layersOf(channel: Channel): Layer[] {
  const layers: Layer[] = [];
  for (let layer: Layer | undefined = channel.top; layer; layer = layer.below) layers.push(layer);
  return layers;
}

function canSeek(channel: Channel): boolean {
  const layers = layersOf(channel);
  return (
    channel.stream.seek !== undefined && layers.every(({ below, transform }) => !below || transform.clear)
  );
}

function positionOfStream(channel: Channel): number | undefined {
  return canSeek(channel) ? orNothing(() => channel.stream.seek?.(0, 'current')) : undefined;
}

/** How far the stream is ahead of the script. */
function readAhead(channel: Channel): number {
  return channel.input.buffered + (channel.top.below ? 0 : channel.top.ready.length);
}

/** The script's position in bytes, or -1 if the channel has none. */
export function positionOf(channel: Channel): number {
  const position = positionOfStream(channel);
  return position === undefined ? -1 : position - readAhead(channel) + channel.output.pending;
}

export function seekChannel(channel: Channel, offset: number, origin: 'start' | 'current' | 'end'): void {
  const verb = 'error during seek on';
  checkUsable(channel, 'read', verb);
  checkUsable(channel, 'write', verb);
  orFail(`${verb} "${channel.name}"`, () => {
    if (!canSeek(channel)) throw systemError('EINVAL');
    if (origin === 'current') offset -= readAhead(channel);
    channel.output.release();
    channel.output.send(verb);
    for (const layer of layersOf(channel)) {
      layer.forgetInput();
      if (channel.writable) layer.transform.flush?.();
    }
    channel.stream.seek?.(offset, origin);
    channel.input.takeBuffered();
  });
}
