/** Closing a channel, or one side of it, without losing what has been written. */

import { attempt, Completion, toCompletion, unwrap, type Result } from '../../runtime/completion.ts';
import type { Side } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { runRoutine, type Routine } from '../../runtime/suspension.ts';
import { toText } from '../../runtime/values/value.ts';
import { waitUntil } from '../events/waiting.ts';
import type { Channel } from './channel.ts';
import { sendQueue } from './io.ts';
import { popTransform } from './layer.ts';
import { orFail } from './posix.ts';

/** How long the end of the program waits for a nonblocking channel whose reader takes nothing. */
const PATIENCE_MS = 1000;

/** Closes the stream however much goes wrong on the way, and returns the first failure. */
export function* closeChannel(interp: Interpreter, channel: Channel, side?: Side): Routine {
  let failure: Completion | undefined;
  const note = (result: Result | void): void => {
    if (result instanceof Completion && (failure === undefined || result.uncatchable)) failure = result;
  };
  const { output } = channel;
  channel.isClosing = side === undefined;
  if (side !== 'write') channel.copies.read?.();
  if (side !== 'read') channel.copies.write?.();
  note(attempt(() => channel.removeHandlers((handler) => side === undefined || handler.side === side)));

  const sends = side !== 'read' && channel.writable;
  if (sends) {
    note(output.unreported);
    output.unreported = undefined;
    note(attempt(() => endOutput(channel)));
  }
  while (side === undefined && channel.top.below) note(attempt(() => popTransform(channel)));
  if (sends) note(yield attempt(() => sendQueue(interp, channel, '')));
  if (side !== 'write') {
    channel.readable = false;
    channel.input.takeBuffered();
  }
  if (side !== 'read') channel.writable = false;

  const closeStream = (): Result | void => attempt(() => orFail('', () => channel.stream.close?.(side)));
  if (side !== 'read' && output.inBackground && !channel.waits) {
    channel.afterSending = closeStream;
    return failure ?? '';
  }
  note(closeStream());
  if (side !== undefined) return failure ?? '';
  channel.loop.watch(channel, false);
  try {
    if (channel.traits.finish) yield* channel.traits.finish(channel.blocking);
  } catch (thrown) {
    const ending = toCompletion(thrown);
    ending.value = toText(ending.value).replace(/\n$/, '');
    note(ending);
  }
  return failure ?? '';
}

function endOutput(channel: Channel): void {
  const { output } = channel;
  output.endEncoding();
  if (output.eofChar !== '') output.writeBytes(Uint8Array.of(output.eofChar.charCodeAt(0)));
  output.release();
}

/** Closes a channel that no script is left to close. Failures have nowhere to go, and children are not waited for. */
export function abandonChannel(interp: Interpreter, channel: Channel): void {
  channel.blocking = false;
  interp.runNow(() => runRoutine(closeChannel(interp, channel)));
}

/** Sends what is queued, even on a nonblocking channel. Unless `insistent`, only for as long as the reader keeps up. */
export function* sendRemainder(interp: Interpreter, channel: Channel, insistent: boolean): Routine {
  while (!channel.output.send()) {
    const deadline = insistent ? Infinity : performance.now() + PATIENCE_MS;
    if (channel.traits.isScripted) break;
    unwrap(yield waitUntil(interp, () => channel.streamIsReady('write'), deadline));
    if (!channel.streamIsReady('write')) break;
  }
  return '';
}
