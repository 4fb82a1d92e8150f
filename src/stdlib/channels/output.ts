/**
 * The writing side of a channel. Text is gathered as a string and encoded a buffer at a time, so
 * that most calls of `puts` only join two strings.
 *
 * A limit that stops a write may lose part of that write, but nothing that was written before it.
 */

import type { Completion } from '../../runtime/completion.ts';
import { systemError } from '../../runtime/host.ts';
import { inOneGo, reserveText, spend } from '../../runtime/meter.ts';
import { toBytes } from '../../runtime/values/bytes.ts';
import type { Encoder } from '../encodings/encoding.ts';
import { ByteQueue } from './byte-queue.ts';
import type { Channel, Translation } from './channel.ts';
import { errnoOf, posixError } from './posix.ts';

/** A write of this size is not joined to what came before it: that gains little, and a limit could refuse the copy. */
const LARGE = 1 << 15;

export class Output {
  translation: Translation = 'lf';
  eofChar = '';
  /** Bytes that have left the buffer and been transformed, but that the stream has not taken. */
  readonly queue = new ByteQueue();
  /** Whether the event loop is sending the queue. */
  inBackground = false;
  /** A failure in the background, for the next command to report. */
  unreported: Completion | undefined = undefined;
  /** The buffer is `encoded` followed by `text`. */
  private readonly encoded = new ByteQueue();
  private text = '';
  private encoder: Encoder | undefined = undefined;

  constructor(private readonly channel: Channel) {}

  get isEmpty(): boolean {
    return this.text === '' && this.encoded.length + this.queue.length === 0 && !this.inBackground;
  }

  /** How many bytes have been written and not yet sent. */
  get pending(): number {
    this.encode();
    return this.encoded.length + this.queue.length;
  }

  /** Whether bytes can go into the buffer as they are. */
  get isRaw(): boolean {
    return this.channel.isBinary && (this.translation === 'lf' || this.translation === 'auto');
  }

  /** Adds to the buffer. Returns whether that has put anything in the queue. */
  write(text: string): boolean {
    const { buffering, bufferSize } = this.channel;
    if (text.length >= LARGE) this.encode();
    this.text += this.translation === 'lf' ? text : this.translate(text);
    if (buffering === 'none' || (buffering === 'line' && text.includes('\n'))) return this.release();
    return this.text.length + this.encoded.length >= bufferSize && this.releaseFullBuffers();
  }

  /** Like `write`, for bytes that need no encoding or translation. They must never change. */
  writeBytes(bytes: Uint8Array): boolean {
    const { buffering, bufferSize } = this.channel;
    this.encode();
    this.encoded.push(bytes);
    if (buffering === 'none' || (buffering === 'line' && bytes.includes(10))) return this.release();
    return this.encoded.length >= bufferSize && this.releaseFullBuffers();
  }

  translate(text: string): string {
    if (this.translation === 'cr') return text.replaceAll('\n', '\r');
    return this.translation === 'crlf' ? text.replaceAll('\n', '\r\n') : text;
  }

  private encode(): void {
    const { text, channel } = this;
    if (text === '') return;
    this.text = '';
    const encoder = channel.isBinary ? undefined : (this.encoder ??= channel.encoding.newEncoder());
    this.encoded.push(inOneGo(() => encoder?.encode(text) ?? toBytes(text)));
  }

  /** Call before the encoding changes or the channel closes. */
  endEncoding(): void {
    this.encode();
    if (this.encoder) this.encoded.push(this.encoder.finish());
    this.encoder = undefined;
  }

  /** Moves the whole buffer to the queue. */
  release(): true {
    this.encode();
    return this.enqueue(this.encoded.length, Infinity);
  }

  private releaseFullBuffers(): true {
    const { bufferSize, isWatched } = this.channel;
    this.encode();
    const { length } = this.encoded;
    return this.enqueue(length - (length % bufferSize), isWatched ? bufferSize : Infinity);
  }

  /** Moves `count` bytes from the buffer to the queue, at most `step` at a time. */
  private enqueue(count: number, step: number): true {
    const { encoded, queue, channel } = this;
    if (count === 0) return true;
    inOneGo(() => {
      encoded.join(channel.isWatched ? Infinity : LARGE);
      for (const piece of encoded.takePieces(count, step)) {
        reserveText(queue.length + piece.length, 0);
        queue.push(channel.top.write(piece));
      }
    });
    return true;
  }

  /**
   * Gives the stream as much of the queue as it takes, and returns whether everything has gone. If not,
   * the event loop sends the rest. A failure empties the queue, and its message begins with `verb`.
   */
  send(verb = 'error writing'): boolean {
    const before = this.queue.length;
    const done = this.offerQueue(verb);
    spend(Math.max(before - this.queue.length, 0));
    return done;
  }

  private offerQueue(verb: string): boolean {
    const { queue, channel } = this;
    const { stream } = channel;
    let done = true;
    try {
      while (queue.length > 0) {
        if (!stream.write) throw systemError('EBADF');
        const piece = queue.take(Infinity);
        const count = stream.write(piece, channel.mayBlock);
        if (count < piece.length) queue.unshift(piece.subarray(count));
        if (count === 0) break;
      }
      done = queue.length === 0 && !stream.isSending?.();
      return done;
    } catch (thrown) {
      queue.clear();
      throw posixError(verb === '' ? '' : `${verb} "${channel.name}"`, errnoOf(thrown));
    } finally {
      if (this.inBackground === done) {
        this.inBackground = !done;
        channel.updateInterest();
      }
    }
  }
}
