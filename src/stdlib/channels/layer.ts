/** The stack under a channel: its stream at the bottom, and a layer for each transform. */

import { attempt, Completion } from '../../runtime/completion.ts';
import { systemError, type Side, type Stream } from '../../runtime/host.ts';
import { spend } from '../../runtime/meter.ts';
import { ByteQueue, NO_BYTES } from './byte-queue.ts';
import type { Channel } from './channel.ts';
import type { Transform } from './driver.ts';

export class Layer {
  /** Bytes that this layer has produced, or been given back, and that come before any more. */
  readonly ready = new ByteQueue();
  /** Whether the channel was readable and writable before a transform covered this layer. */
  sides = [false, false];
  private drained = false;
  /** The end was met beneath, and is reported once what draining gave has been read. More may come after it. */
  private endIsPending = false;
  private finished = false;

  constructor(
    private readonly stream: Stream,
    readonly below: Layer | undefined = undefined,
    readonly transform: Transform = {},
  ) {}

  /** Whether a read would get somewhere without the stream. */
  get hasInput(): boolean {
    return this.ready.length > 0 || this.endIsPending || this.finished || (this.below?.hasInput ?? false);
  }

  /** Like `Stream.read`. */
  read(size: number, mayBlock: boolean): Uint8Array | undefined {
    const { ready, below, transform } = this;
    while (ready.length === 0) {
      if (below === undefined) {
        if (!this.stream.read) throw systemError('EBADF');
        return this.stream.read(size, mayBlock);
      }
      const limit = this.finished || this.endIsPending ? 0 : (transform.limit?.() ?? -1);
      this.endIsPending = false;
      if (limit === 0) return NO_BYTES;
      const bytes = below.read(limit < 0 ? size : Math.min(size, limit), mayBlock);
      if (bytes === undefined) return undefined;
      if (bytes.length === 0) {
        this.drain();
        this.endIsPending = true;
      } else this.feed(bytes, below);
      spend(bytes.length);
    }
    return ready.take(size);
  }

  private feed(bytes: Uint8Array, below: Layer): void {
    const { transform } = this;
    this.drained = false;
    this.ready.push(transform.read ? transform.read(bytes) : bytes);
    const unused = transform.finished?.();
    if (unused === undefined) return;
    this.finished = true;
    below.ready.unshift(unused);
  }

  private drain(): void {
    if (this.drained) return;
    this.drained = true;
    this.ready.push(this.transform.drain?.() ?? NO_BYTES);
  }

  /** What the stream is to be given when `bytes` are written to this layer. */
  write(bytes: Uint8Array): Uint8Array {
    const { below, transform } = this;
    if (below === undefined || bytes.length === 0) return bytes;
    if (transform.clear) this.forgetInput();
    return below.write(transform.write ? transform.write(bytes) : bytes);
  }

  forgetInput(): void {
    this.transform.clear?.();
    this.ready.clear();
    this.drained = this.endIsPending = false;
  }

  /** Ends the transform, and returns what the stream is still to be given. */
  end(channel: Channel): Uint8Array {
    const { below, transform } = this;
    try {
      // Input that nobody will read need not be complete.
      const failure = channel.readable ? attempt(() => this.drain()) : undefined;
      if (failure instanceof Completion && failure.uncatchable) throw failure;
      return channel.writable && below ? below.write(transform.flush?.() ?? NO_BYTES) : NO_BYTES;
    } finally {
      transform.close?.();
    }
  }
}

/** What has been written so far is not transformed. What has been read ahead is. */
export function pushTransform(channel: Channel, transform: Transform, sides?: readonly Side[]): void {
  channel.output.release();
  channel.output.send();
  channel.top.ready.unshift(channel.input.takeBuffered());
  channel.top.sides = [channel.readable, channel.writable];
  channel.top = new Layer(channel.stream, channel.top, transform);
  if (sides) [channel.readable, channel.writable] = [sides.includes('read'), sides.includes('write')];
  channel.notice();
}

/** Removes the top transform, if there is one. Input that it has already produced is dropped. */
export function popTransform(channel: Channel): void {
  const { top, output } = channel;
  if (top.below === undefined) return;
  try {
    output.release();
  } finally {
    channel.top = top.below;
    channel.input.takeBuffered();
    try {
      output.queue.push(top.end(channel));
    } finally {
      [channel.readable, channel.writable] = top.below.sides;
    }
  }
  channel.notice();
}
