/**
 * The reading side of a channel. The buffer holds bytes as they came, because a script may change the
 * encoding, or ask for its position, between any two characters.
 *
 * Nothing here waits. When the stream has nothing yet a method sets `blocked`, and can be called again.
 */

import { inOneGo, reserveText, spend } from '../../runtime/meter.ts';
import { bytesToText, FEW_BYTES } from '../../runtime/values/bytes.ts';
import type { Decoder } from '../encodings/encoding.ts';
import { latin1, utf8 } from '../encodings/unicode.ts';
import { NO_BYTES } from './byte-queue.ts';
import type { Channel, Translation } from './channel.ts';
import { LineCache, splitsAtLineFeeds } from './line-cache.ts';
import { errnoOf, posixError } from './posix.ts';

const LINE_ENDS = { auto: /[\r\n]/, lf: /\n/, cr: /\r/, crlf: /\r\n/ };
const RETURN = 13;
const FIRST_READ = 1 << 12;
const LARGEST_READ = 1 << 20;
/** After this many bytes without a seek, a channel is read in larger pieces than its buffer size. */
const SEQUENTIAL_BYTES = 1 << 15;

/** How far a line that has not ended yet has been searched. */
interface Search {
  readonly decoder: Decoder;
  bytes: number;
  characters: number;
  /** A carriage return that may be the first half of the line's end. */
  carried: string;
}

export class Input {
  translation: Translation = 'auto';
  eofChar = '';
  atEnd = false;
  blocked = false;
  readonly lines = new LineCache();
  /** Whether `eofChar` has been met. Unlike the end of the stream, that lasts until a seek. */
  private stopped = false;
  /** Whether what is in the buffer is too little to be of use. */
  private starved = false;
  /** Whether a line feed that comes next belongs to a carriage return that has been read. */
  private afterReturn = false;
  private bytes = NO_BYTES;
  private start = 0;
  /** Room to add to `bytes`, which is always its beginning. */
  private storage = NO_BYTES;
  private sequential = 0;
  private decoder: Decoder | undefined = undefined;
  private cachesLines = false;
  private search: Search | undefined = undefined;

  constructor(private readonly channel: Channel) {}

  /** How many bytes have been read ahead. */
  get buffered(): number {
    this.start = this.lines.advance(this.bytes, this.start);
    return this.bytes.length - this.start;
  }

  /** Whether a readable handler should run, whatever the stream says. */
  get isReady(): boolean {
    return this.stopped || (!this.starved && this.buffered > 0);
  }

  /** Whether bytes can be taken as they are. */
  get isRaw(): boolean {
    return this.translation === 'lf' && this.eofChar === '' && !this.afterReturn;
  }

  /** Forgets all that was worked out ahead. Call it before any change to how the input is read. */
  reconsider(): void {
    this.start = this.lines.advance(this.bytes, this.start);
    this.lines.clear();
    this.search = undefined;
    this.starved = false;
  }

  restartDecoding(): void {
    this.reconsider();
    this.decoder = undefined;
  }

  /** Lets reading go on after the end was met. */
  resume(): void {
    this.atEnd = this.stopped = this.blocked = false;
  }

  /** Empties the buffer, and returns what was in it. */
  takeBuffered(): Uint8Array {
    this.reconsider();
    this.resume();
    const unread = this.bytes.subarray(this.start);
    this.bytes = this.storage = NO_BYTES;
    this.start = this.sequential = 0;
    this.afterReturn = false;
    return unread;
  }

  /** Starts a command's reading. */
  begin(): void {
    this.atEnd = this.stopped;
    this.blocked = false;
  }

  /** Adds to the buffer, or else sets `atEnd` or `blocked`. `wanted` is how much the caller could use. */
  private fill(wanted: number): void {
    const { channel } = this;
    const size = channel.isWatched ? channel.bufferSize : this.sizeWorthReading(wanted);
    let more: Uint8Array | undefined;
    try {
      more = inOneGo(() => channel.top.read(size, channel.mayBlock));
    } catch (thrown) {
      throw posixError(`error reading "${channel.name}"`, errnoOf(thrown));
    }
    this.starved = more === undefined;
    if (more === undefined) this.blocked = true;
    else if (more.length === 0) this.atEnd = true;
    else this.append(more);
    if (channel.handlers.length > 0) channel.notice();
    // This comes last, since the stream would not give the bytes again.
    if (more !== undefined) reserveText(this.buffered, more.length);
  }

  /** Room for a read is fresh memory, so even a large buffer size is followed only while reading goes on. */
  private sizeWorthReading(wanted: number): number {
    const { sequential, channel } = this;
    const ahead = sequential < SEQUENTIAL_BYTES ? 0 : 2 * SEQUENTIAL_BYTES;
    const most = Math.min(LARGEST_READ, 16 * Math.max(sequential, channel.bufferSize));
    const least = Math.min(channel.bufferSize, Math.max(sequential, FIRST_READ));
    return Math.max(least, Math.min(Math.max(wanted, ahead), most));
  }

  private append(more: Uint8Array): void {
    const kept = this.buffered;
    this.sequential += more.length;
    if (kept === 0) {
      this.bytes = this.storage = more;
      this.start = 0;
      return;
    }
    let end = this.bytes.length;
    if (end + more.length > this.storage.length) {
      this.storage = new Uint8Array(2 * kept + more.length);
      this.storage.set(this.bytes.subarray(this.start));
      this.start = 0;
      end = kept;
    }
    this.storage.set(more, end);
    this.bytes = this.storage.subarray(0, end + more.length);
  }

  private currentDecoder(): Decoder {
    if (this.decoder !== undefined) return this.decoder;
    const { encoding } = this.channel;
    this.cachesLines = splitsAtLineFeeds(encoding);
    return (this.decoder = encoding.newDecoder());
  }

  private consume(count: number, decoder = this.currentDecoder()): string {
    const text = decoder.decode(this.bytes.subarray(this.start), count, this.atEnd);
    this.start += decoder.consumed;
    return text;
  }

  private peek(count: number, decoder = this.currentDecoder()): string {
    return decoder.clone().decode(this.bytes.subarray(this.start), count, this.atEnd);
  }

  private skipLineFeed(decoder = this.currentDecoder()): void {
    const next = this.afterReturn ? this.peek(1, decoder) : '';
    if (next === '\n') this.consume(1, decoder);
    if (next !== '') this.afterReturn = false;
  }

  /** The next line, if there is a whole one or the input has ended. Try `lines.next` first. */
  readLine(): string | undefined {
    this.begin();
    if (this.stopped) return undefined;
    for (;;) {
      const line = this.buffered > 0 ? this.bufferedLine() : undefined;
      if (line !== undefined || this.atEnd) return line;
      this.fill(0);
      if (this.blocked) return undefined;
    }
  }

  private bufferedLine(): string | undefined {
    this.skipLineFeed();
    if (this.cachesLines && this.search === undefined && !this.afterReturn) {
      this.lines.load(this.bytes, this.start, this.channel.encoding, this.translation, this.eofChar);
      const line = this.lines.next();
      if (line !== undefined) return line;
    }
    return this.afterReturn ? undefined : this.searchForLine();
  }

  private searchForLine(): string | undefined {
    const search = (this.search ??= {
      decoder: this.currentDecoder().clone(),
      bytes: 0,
      characters: 0,
      carried: '',
    });
    for (;;) {
      const unsearched = this.bytes.subarray(this.start + search.bytes);
      const fresh = search.decoder.decode(unsearched, 80 + search.characters, this.atEnd);
      if (fresh === '') return this.atEnd ? this.takeLine(search.characters, 0) : undefined;
      spend(fresh.length);
      const text = search.carried + fresh;
      const before = search.characters - search.carried.length;
      const end = text.search(LINE_ENDS[this.translation]);
      const stop = this.eofChar === '' ? -1 : text.indexOf(this.eofChar);
      if (stop >= 0 && (end < 0 || stop <= end)) {
        this.atEnd = this.stopped = true;
        return this.takeLine(before + stop, 0);
      }
      if (end >= 0) return this.takeLine(before + end, this.translation === 'crlf' ? 2 : 1);
      search.bytes += search.decoder.consumed;
      search.characters += fresh.length;
      search.carried = fresh.endsWith('\r') ? '\r' : '';
    }
  }

  private takeLine(length: number, endLength: number): string | undefined {
    this.search = undefined;
    if (length + endLength === 0) return undefined;
    const line = this.consume(length + endLength);
    if (endLength === 0) return line;
    this.afterReturn = this.translation === 'auto' && line.endsWith('\r');
    this.skipLineFeed();
    return line.slice(0, length);
  }

  /** Reads `count` characters, if they are few, in the buffer, and need no decoding or translation. */
  readPlainly(count: number): string | undefined {
    if (count > FEW_BYTES || this.stopped || this.afterReturn || this.eofChar !== '') return undefined;
    this.reconsider();
    const { bytes, start } = this;
    const end = start + count;
    if (end > bytes.length) return undefined;
    if (!this.channel.isBinary || !this.isRaw) {
      if (this.channel.encoding !== utf8 && this.channel.encoding !== latin1) return undefined;
      for (let at = start; at < end; at++) if (bytes[at] >= 0x80 || bytes[at] === RETURN) return undefined;
    }
    this.begin();
    this.start = end;
    return bytesToText(bytes, start, end);
  }

  /** Between one and `count` bytes, or none if the input has ended or is blocked. For when it `isRaw`. */
  readBytes(count: number): Uint8Array {
    this.reconsider();
    if (this.start === this.bytes.length && !this.atEnd) this.fill(count);
    const bytes = this.bytes.subarray(this.start, Math.min(this.start + count, this.bytes.length));
    this.start += bytes.length;
    return bytes;
  }

  /** Like `readBytes`, for characters. */
  readText(count: number, decoder = this.currentDecoder()): string {
    this.reconsider();
    while (!this.stopped) {
      const text = this.start < this.bytes.length ? this.bufferedText(count, decoder) : '';
      if (text !== '' || this.atEnd) return text;
      this.fill(count);
      if (this.blocked) break;
    }
    return '';
  }

  private bufferedText(count: number, decoder: Decoder): string {
    const { translation } = this;
    this.skipLineFeed(decoder);
    const isPlain = this.eofChar === '' && translation !== 'crlf';
    const text = isPlain ? this.consume(count, decoder) : this.consumeWithCare(count, decoder);
    if (translation === 'lf' || !text.includes('\r')) return text;
    if (translation === 'cr') return text.replaceAll('\r', '\n');
    if (translation === 'crlf') return text.replaceAll('\r\n', '\n');
    this.afterReturn = text.endsWith('\r');
    this.skipLineFeed(decoder);
    return text.replace(/\r\n?/g, '\n');
  }

  /** Stops at `eofChar`, and does not part a carriage return from a line feed that may follow it. */
  private consumeWithCare(count: number, decoder: Decoder): string {
    const ahead = this.peek(count + 1, decoder);
    const stop = this.eofChar === '' ? -1 : ahead.indexOf(this.eofChar);
    let length = Math.min(count, ahead.length);
    if (stop >= 0 && stop < count) {
      length = stop;
      this.atEnd = this.stopped = true;
    } else if (this.translation === 'crlf' && ahead[length - 1] === '\r') {
      if (ahead[length] === '\n') length++;
      else if (length === ahead.length && !this.atEnd) length--;
    }
    return length === 0 ? '' : this.consume(length, decoder);
  }
}
