/** A channel: a stream with buffers, an encoding and event handlers. */

import { attempt, Completion, tclError, unwrap, type Outcome } from '../../runtime/completion.ts';
import type { Side, Stream } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import type { Routine } from '../../runtime/suspension.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Encoding } from '../encodings/encoding.ts';
import { latin1 } from '../encodings/unicode.ts';
import type { EventLoop, EventSource } from '../events/loop.ts';
import { mayHoldThread } from '../events/waiting.ts';
import type { Traits } from './driver.ts';
import { Input } from './input.ts';
import { Layer } from './layer.ts';
import { Output } from './output.ts';

const DEFAULT_BUFFER_SIZE = 4096;

export type Translation = 'auto' | 'lf' | 'cr' | 'crlf';

/** Something to do whenever a side is ready. It reports its own errors; see `EventLoop.after`. */
export interface Handler {
  readonly side: Side;
  readonly interp: Interpreter;
  /** Set if it comes from `fileevent`. */
  script?: Value;
  run(): Outcome;
}

export class Channel implements EventSource {
  blocking = true;
  buffering: 'full' | 'line' | 'none' = 'full';
  bufferSize = DEFAULT_BUFFER_SIZE;
  /** Whether the encoding is `binary`: Latin-1 that keeps the low byte of any other character. */
  isBinary = false;
  readonly input: Input;
  readonly output: Output;
  top: Layer;
  /** The interpreters that can name it. */
  readonly owners = new Set<Interpreter>();
  /** How to stop the `fcopy` that is using a side. */
  readonly copies: { read?: () => void; write?: () => void } = {};
  handlers: readonly Handler[] = [];
  isClosing = false;
  /** Finishes a `close` that left output to be sent in the background. */
  afterSending: (() => void) | undefined = undefined;

  constructor(
    readonly name: string,
    readonly stream: Stream,
    readonly traits: Traits,
    public readable: boolean,
    public writable: boolean,
    public encoding: Encoding,
    readonly loop: EventLoop,
  ) {
    this.top = new Layer(stream);
    this.input = new Input(this);
    this.output = new Output(this);
  }

  /** Whether a call to the stream may hold up the thread. */
  get mayBlock(): boolean {
    return this.blocking && mayHoldThread();
  }

  /** Whether a script must wait when the stream refuses. */
  get waits(): boolean {
    return this.blocking && !this.traits.isScripted;
  }

  /** Whether a script or a transform sees the size of each read and write. */
  get isWatched(): boolean {
    return this.traits.isScripted || this.top.below !== undefined;
  }

  has(side: Side): boolean {
    return side === 'read' ? this.readable : this.writable;
  }

  /** Throws unless a script may use this side. `name` is what the script called the channel. */
  require(side: Side, name = this.name): this {
    if (this.has(side)) return this;
    throw tclError(`channel "${name}" wasn't opened for ${side === 'read' ? 'reading' : 'writing'}`);
  }

  setBlocking(blocking: boolean): void {
    this.stream.setBlocking?.(blocking);
    this.blocking = blocking;
  }

  /** `undefined` stands for `binary`. */
  setEncoding(encoding: Encoding | undefined): void {
    this.output.endEncoding();
    this.isBinary = encoding === undefined;
    this.encoding = encoding ?? latin1;
    this.input.restartDecoding();
  }

  makeBinary(): void {
    this.setEncoding(undefined);
    this.input.translation = this.output.translation = 'lf';
    this.input.eofChar = this.output.eofChar = '';
  }

  /** Has the event loop look at this channel again. */
  readonly notice = (): void => this.loop.notice(this);

  /** Whether the stream is ready. If it is not, the event loop hears when it may be. */
  streamIsReady(side: Side): boolean {
    // A host may give one stream to many interpreters, so whoever asked last is told.
    this.stream.onChange = this.notice;
    return this.stream.isReady?.(side) ?? true;
  }

  addHandler(handler: Handler): void {
    this.handlers = [handler, ...this.handlers];
    this.updateInterest();
  }

  removeHandlers(isUnwanted: (handler: Handler) => boolean): void {
    if (!this.handlers.some(isUnwanted)) return;
    this.handlers = this.handlers.filter((handler) => !isUnwanted(handler));
    this.updateInterest();
  }

  updateInterest(): void {
    const sides: Side[] = [];
    if (this.isHandled('read')) sides.push('read');
    if (this.isHandled('write') || this.output.inBackground) sides.push('write');
    this.loop.watch(this, sides.length > 0);
    this.traits.watch?.(sides);
  }

  private isHandled(side: Side): boolean {
    return this.handlers.some((handler) => handler.side === side);
  }

  private isReady(side: Side): boolean {
    if (side === 'write')
      return (this.output.inBackground || this.isHandled(side)) && this.streamIsReady(side);
    return this.isHandled(side) && (this.input.isReady || this.top.hasInput || this.streamIsReady(side));
  }

  hasEvent(): boolean {
    return this.isReady('read') || this.isReady('write');
  }

  handleEvent(): Routine<void> {
    return this.dispatch(this.isReady('read'), this.isReady('write'));
  }

  /** Runs the handlers of the sides that are ready. Output that is waiting goes ahead of a writable handler. */
  *dispatch(readable: boolean, writable: boolean): Routine<void> {
    if (writable && this.output.inBackground) {
      this.sendInBackground();
      writable = false;
    }
    for (const handler of this.handlers) {
      if ((handler.side === 'read' ? readable : writable) && this.handlers.includes(handler))
        unwrap(yield handler.run());
    }
  }

  private sendInBackground(): void {
    const sent = attempt(() => this.output.send());
    if (sent instanceof Completion) {
      if (sent.uncatchable) throw sent;
      this.output.unreported = sent;
    }
    if (sent === false) return;
    const { afterSending } = this;
    this.afterSending = undefined;
    afterSending?.();
  }
}
