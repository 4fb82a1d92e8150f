/** Compressing and decompressing a piece at a time, over pako. The work is metered, so a bomb can be stopped. */

import * as pako from 'pako';
import { tclError, type Completion } from '../../runtime/completion.ts';
import { reserveText, spend } from '../../runtime/meter.ts';
import { toInt } from '../../runtime/values/number.ts';
import type { Value } from '../../runtime/values/value.ts';
import { joinBytes, NO_BYTES } from '../channels/byte-queue.ts';

export const MODES = ['compress', 'decompress', 'deflate', 'gunzip', 'gzip', 'inflate'] as const;
export type Mode = (typeof MODES)[number];

/** zlib's own numbers. */
export const enum Flush {
  None = 0,
  Sync = 2,
  Full = 3,
  Finish = 4,
}

const enum Status {
  Ok = 0,
  End = 1,
  NeedsDictionary = 2,
  Misuse = -2,
  BadData = -3,
  NoProgress = -5,
}

export const DEFAULT_LEVEL = -1;
export const LARGEST_BUFFER = 65536;
const DEFLATED = 8;
const MEMORY_LEVEL = 9;

export function compresses(mode: Mode): boolean {
  return mode === 'compress' || mode === 'deflate' || mode === 'gzip';
}

/** zlib picks the wrapping by the sign and size of the window. */
function windowBits(mode: Mode): number {
  return mode === 'deflate' || mode === 'inflate' ? -15 : mode === 'gzip' || mode === 'gunzip' ? 31 : 15;
}

export function toLevel(value: Value): number {
  const level = toInt(value);
  if (level < 0 || level > 9) throw tclError('level must be 0 to 9', 'TCL', 'VALUE', 'COMPRESSIONLEVEL');
  return level;
}

export function toBufferSize(value: Value, least: number, noun = 'buffer size'): number {
  const size = toInt(value);
  if (size >= least && size <= LARGEST_BUFFER) return size;
  throw tclError(`${noun} must be ${least} to ${LARGEST_BUFFER}`, 'TCL', 'VALUE', 'BUFFERSIZE');
}

export function streamError(): Completion {
  return tclError('stream error', 'TCL', 'ZLIB', 'STREAM');
}

export function dataError(): Completion {
  return tclError('data error', 'TCL', 'ZLIB', 'DATA');
}

/** All codecs write here first, since only one runs at a time. */
let scratch: Uint8Array<ArrayBuffer> | undefined;

export abstract class Codec {
  ended = false;
  protected readonly stream = new pako.ZStream();

  constructor(readonly mode: Mode) {
    // Setting up zlib's tables costs about as much as handling this many bytes.
    spend(LARGEST_BUFFER);
    this.stream.input = NO_BYTES;
  }

  get checksum(): number {
    return this.mode === 'inflate' ? 1 : this.stream.adler >>> 0;
  }

  /** The input that has not been used yet. */
  get unused(): Uint8Array {
    return this.stream.input.subarray(this.stream.next_in);
  }

  feed(bytes: Uint8Array): void {
    const { stream } = this;
    stream.input = stream.avail_in > 0 ? joinBytes([this.unused, bytes]) : bytes;
    stream.next_in = 0;
    stream.avail_in = stream.input.length;
  }

  abstract setDictionary(dictionary: Uint8Array): void;
  protected abstract advance(flush: Flush): Status;

  /** Works through the input, until it is used up or `limit` bytes have come out. */
  run(flush: Flush, limit = Infinity): Uint8Array {
    const { stream } = this;
    const pieces: Uint8Array[] = [];
    for (let length = 0; length < limit && !this.ended;) {
      stream.output = scratch ??= new Uint8Array(LARGEST_BUFFER);
      stream.next_out = 0;
      stream.avail_out = Math.min(LARGEST_BUFFER, limit - length);
      const held = Math.max(stream.avail_in - LARGEST_BUFFER, 0);
      const offered = (stream.avail_in -= held);
      const status = this.advance(held > 0 ? Flush.None : flush);
      stream.avail_in += held;
      this.check(status);
      this.ended = status === Status.End;
      pieces.push(stream.output.slice(0, stream.next_out));
      reserveText((length += stream.next_out), stream.next_out);
      spend(offered);
      if (stream.avail_out > 0 && held === 0) break;
    }
    return joinBytes(pieces);
  }

  runOver(whole: Uint8Array): Uint8Array {
    this.feed(whole);
    try {
      return this.run(Flush.Finish);
    } finally {
      this.stream.input = NO_BYTES;
      this.stream.avail_in = 0;
    }
  }

  protected check(status: Status): void {
    if (status === Status.BadData) throw dataError();
    if (status === Status.Misuse) throw streamError();
    if (status === Status.NeedsDictionary)
      throw tclError('need dictionary', 'TCL', 'ZLIB', 'NEED_DICT', this.checksum);
  }
}

/** Making a compressor takes many times as long as a short text does. */
let spare: Compressor | undefined;

export class Compressor extends Codec {
  constructor(
    mode: Mode,
    private readonly level: number,
    header?: pako.GZheader,
  ) {
    super(mode);
    // The last argument asks for zlib's own hash function, and so for the same bytes as tclsh gives.
    pako.zlibDeflateInit2(this.stream, level, DEFLATED, windowBits(mode), MEMORY_LEVEL, 0, true);
    if (header !== undefined) pako.zlibDeflateSetHeader(this.stream, header);
  }

  /** One that must be finished with before the next is asked for. */
  static forOneUse(mode: Mode, level: number, header: pako.GZheader | undefined): Compressor {
    if (header !== undefined) return new Compressor(mode, level, header);
    if (spare?.mode !== mode || spare.level !== level) return (spare = new Compressor(mode, level));
    spend(LARGEST_BUFFER);
    spare.reset();
    return spare;
  }

  /** pako would clear its hash table an entry at a time, which for a short text is nearly all the work. */
  private reset(): void {
    const state = this.stream.state as { head: Uint16Array };
    const { head } = state;
    state.head = head.subarray(0, 0);
    pako.zlibDeflateReset(this.stream);
    state.head = head.fill(0);
    this.ended = false;
  }

  setDictionary(dictionary: Uint8Array): void {
    this.check(pako.zlibDeflateSetDictionary(this.stream, dictionary) as Status);
  }

  protected advance(flush: Flush): Status {
    return pako.zlibDeflate(this.stream, flush) as Status;
  }
}

export class Decompressor extends Codec {
  readonly header = new pako.GZheader();
  private dictionary: Uint8Array | undefined = undefined;

  constructor(mode: Mode) {
    super(mode);
    pako.zlibInflateInit2(this.stream, windowBits(mode));
    if (mode === 'gunzip') pako.zlibInflateGetHeader(this.stream, this.header);
  }

  /** zlib's own words for the last fault. */
  get complaint(): string {
    return this.stream.msg;
  }

  /** Raw data cannot ask for its dictionary, so it gets it at once. */
  setDictionary(dictionary: Uint8Array): void {
    if (this.mode === 'inflate') this.check(pako.zlibInflateSetDictionary(this.stream, dictionary) as Status);
    else this.dictionary = dictionary;
  }

  protected advance(): Status {
    const status = pako.zlibInflate(this.stream, Flush.Sync) as Status;
    if (status !== Status.NeedsDictionary || this.dictionary === undefined) return status;
    this.check(pako.zlibInflateSetDictionary(this.stream, this.dictionary) as Status);
    return this.advance();
  }
}
