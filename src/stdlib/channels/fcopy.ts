/** The `fcopy` command. */

import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { attempt, Completion, tclError, unwrap, type Outcome } from '../../runtime/completion.ts';
import type { Side } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spend } from '../../runtime/meter.ts';
import { runRoutine, type Routine } from '../../runtime/suspension.ts';
import { bytesToText, toBytes } from '../../runtime/values/bytes.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toWide } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import type { Decoder } from '../encodings/encoding.ts';
import { latin1, utf8 } from '../encodings/unicode.ts';
import { runInBackground } from '../events/background.ts';
import type { Channel, Handler } from './channel.ts';
import { prepareToRead, prepareToWrite, sendQueue, untilReady } from './io.ts';
import { findChannel } from './table.ts';

const USAGE = 'input output ?-size size? ?-command callback?';
const PIECE = 1 << 16;

/** Moves data a piece at a time, while it keeps both channels busy. */
class Copy {
  total = 0;
  private readonly wasBlocking: [boolean, boolean];
  /** Set if characters need not be converted, so that each byte can stand for itself. */
  private readonly asBytes: Decoder | undefined;

  constructor(
    readonly from: Channel,
    readonly to: Channel,
    private remaining: number,
  ) {
    this.wasBlocking = [from.blocking, to.blocking];
    const isSame = from.isBinary === to.isBinary && from.encoding.name === to.encoding.name;
    this.asBytes = isSame ? latin1.newDecoder() : undefined;
  }

  get isDone(): boolean {
    return this.remaining <= 0 || (this.from.input.atEnd && this.isDry);
  }

  private isDry = false;

  start(blocking: boolean, stop: () => void): void {
    const { from, to } = this;
    prepareToRead(from);
    prepareToWrite(to);
    for (const channel of [from, to]) if (channel.blocking !== blocking) channel.setBlocking(blocking);
    from.copies.read = to.copies.write = stop;
  }

  end(): void {
    const { from, to, wasBlocking } = this;
    from.copies.read = to.copies.write = undefined;
    for (const [at, channel] of [from, to].entries()) {
      const isBusy = channel.copies.read ?? channel.copies.write;
      if (channel.blocking !== wasBlocking[at] && !isBusy)
        attempt(() => channel.setBlocking(wasBlocking[at]));
    }
  }

  /** Puts the next piece, if there is one, in the output's queue. */
  step(): void {
    const { from, to, asBytes } = this;
    const { input } = from;
    const size = Math.min(
      this.remaining,
      from.traits.isScripted || to.traits.isScripted ? from.bufferSize : PIECE,
    );
    input.begin();
    let count: number;
    if (asBytes && input.isRaw && to.output.translation === 'lf') {
      const bytes = input.readBytes(size);
      to.output.writeBytes(bytes);
      count = bytes.length;
    } else {
      // Between a binary channel and any other, the bytes are taken to be UTF-8.
      const text = input.readText(size, asBytes ?? (from.isBinary ? utf8.newDecoder() : undefined));
      if (asBytes) to.output.writeBytes(toBytes(to.output.translate(text)));
      else to.output.write(to.isBinary ? bytesToText(utf8.encode(text)) : text);
      count = text.length;
    }
    spend(count);
    this.isDry = count === 0;
    this.total += count;
    this.remaining -= count;
    to.output.release();
  }
}

function* copyNow(interp: Interpreter, copy: Copy): Routine {
  const { from, to } = copy;
  let isStopped = false;
  copy.start(true, () => (isStopped = true));
  try {
    while (!copy.isDone && !isStopped) {
      copy.step();
      unwrap(yield sendQueue(interp, to));
      if (from.input.blocked && from.waits) unwrap(yield untilReady(interp, from, 'read'));
    }
    return copy.total;
  } finally {
    copy.end();
  }
}

function copyInBackground(interp: Interpreter, copy: Copy, callback: Value): void {
  const { from, to } = copy;
  const handlers: Record<Side, Handler> = {
    read: { side: 'read', interp, run: proceed },
    write: { side: 'write', interp, run: proceed },
  };
  let awaited: Side | undefined;
  let isStopped = false;
  const first = copy.isDone ? from.loop.after(0, proceed) : undefined;

  function waitOn(side: Side | undefined): void {
    if (side === awaited) return;
    const previous = awaited;
    awaited = side;
    if (previous)
      (previous === 'read' ? from : to).removeHandlers((handler) => handler === handlers[previous]);
    if (side) (side === 'read' ? from : to).addHandler(handlers[side]);
  }

  function stop(): void {
    isStopped = true;
    if (first?.run) from.loop.cancel(first);
    waitOn(undefined);
    copy.end();
  }

  /** The side to wait on next, unless the copy is complete. */
  function advance(): Side | undefined {
    const { unreported } = to.output;
    to.output.unreported = undefined;
    if (unreported) throw unreported;
    if (!copy.isDone) copy.step();
    if (!to.output.send()) return 'write';
    if (copy.isDone) return undefined;
    // A scripted channel need not post events for as long as it has something to give.
    return from.input.blocked || !from.traits.isScripted || to.traits.isScripted ? 'read' : 'write';
  }

  function proceed(): Outcome {
    const next = attempt(advance);
    if (isStopped) return '';
    if (typeof next === 'string') {
      waitOn(next);
      return '';
    }
    stop();
    if (next?.uncatchable) return next;
    const report = next instanceof Completion ? [copy.total, next.value] : [copy.total];
    return interp.deleted ? '' : runInBackground(interp, listOf([...elementsOf(callback), ...report]));
  }

  copy.start(false, stop);
  if (first === undefined) waitOn('read');
}

export const fcopy = command(USAGE, (args, interp, name) => {
  if (args.length % 2 === 1) throw wrongArgs(name, USAGE);
  const from = findChannel(interp, args[0]).require('read');
  const to = findChannel(interp, args[1]).require('write');
  let size = -1;
  let callback: Value | undefined;
  for (let at = 2; at < args.length; at += 2) {
    if (choose(args[at], ['-size', '-command']) === '-size') size = Number(toWide(args[at + 1]));
    else elementsOf((callback = args[at + 1]));
  }
  if (from.copies.read || to.copies.write)
    throw tclError(`channel "${toText(args[from.copies.read ? 0 : 1])}" is busy`);
  const copy = new Copy(from, to, size < 0 ? Infinity : size);
  if (callback === undefined) return runRoutine(copyNow(interp, copy));
  copyInBackground(interp, copy, callback);
  return '';
});
