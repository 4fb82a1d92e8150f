/** `zlib stream`, and the command that it makes. */

import type { Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { createQualified, deleteCommand } from '../../runtime/commands/table.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { bytesValue, toBytes } from '../../runtime/values/bytes.ts';
import { toInt } from '../../runtime/values/number.ts';
import type { Value } from '../../runtime/values/value.ts';
import { joinBytes } from '../channels/byte-queue.ts';
import {
  Decompressor,
  Flush,
  LARGEST_BUFFER,
  MODES,
  streamError,
  toBufferSize,
  type Codec,
  type Mode,
} from './codec.ts';
import { describeHeader } from './header.ts';
import { Settings, type Option } from './settings.ts';

/** Compression happens as data is put in, and decompression as it is taken out. */
class Stream {
  codec: Codec;
  private compressed: Uint8Array[] = [];

  constructor(private readonly settings: Settings) {
    this.codec = settings.newCodec();
  }

  get atEnd(): boolean {
    return this.codec instanceof Decompressor && this.codec.ended;
  }

  reset(): void {
    this.codec = this.settings.newCodec();
    this.compressed = [];
  }

  put(bytes: Uint8Array, flush: Flush): void {
    const { codec } = this;
    if (this.atEnd) throw tclError('already past compressed stream end', 'TCL', 'ZIP', 'CLOSED');
    if (codec.ended && bytes.length > 0) throw streamError();
    codec.feed(bytes);
    // As in tclsh, a flush that comes with no data does nothing unless it is the final one.
    if (codec instanceof Decompressor || (bytes.length === 0 && flush !== Flush.Finish)) return;
    this.compressed.push(codec.run(flush));
  }

  /** A negative `count` asks for all that is compressed, or for one buffer of what is decompressed. */
  get(count: number): Value {
    if (this.codec instanceof Decompressor) {
      return bytesValue(this.codec.run(Flush.None, count < 0 ? LARGEST_BUFFER : count));
    }
    const all = joinBytes(this.compressed);
    const taken = count < 0 ? all.length : count;
    this.compressed = [all.subarray(taken)];
    return bytesValue(all.subarray(0, taken));
  }
}

const PUT_OPTIONS = ['-dictionary', '-finalize', '-flush', '-fullflush'] as const;
const FLUSHES = { finalize: Flush.Finish, flush: Flush.Sync, fullflush: Flush.Full };

/** `add` and `put`. Returns the size given with `-buffer`, or -1. */
function putWithOptions(stream: Stream, args: Value[], options: readonly string[]): number {
  const last = args.length - 1;
  let flush = Flush.None;
  let size = -1;
  let dictionary: Value = '';
  for (let at = 1; at < last; at++) {
    const option = choose(args[at], options);
    if (option === '-buffer' || option === '-dictionary') {
      const needed =
        option === '-buffer' ? 'integer decompression buffersize' : 'compression dictionary bytes';
      if (++at === last)
        throw tclError(`"${option}" option must be followed by ${needed}`, 'TCL', 'ZIP', 'NOVAL');
      if (option === '-buffer') size = toBufferSize(args[at], 1);
      else dictionary = args[at];
    } else if (flush !== Flush.None) {
      const message = '"-flush", "-fullflush" and "-finalize" options are mutually exclusive';
      throw tclError(message, 'TCL', 'ZIP', 'EXCLUSIVE');
    } else flush = FLUSHES[option.slice(1) as keyof typeof FLUSHES];
  }
  if (toBytes(dictionary).length > 0) stream.codec.setDictionary(toBytes(dictionary));
  stream.put(toBytes(args[last]), flush);
  return size;
}

const METHODS = [
  'add',
  'checksum',
  'close',
  'eof',
  'finalize',
  'flush',
  'fullflush',
  'get',
  'header',
  'put',
  'reset',
] as const;

function streamCommand(stream: Stream): Definition {
  return command(
    'option data ?...?',
    (args, _, name, self) => {
      const method = choose(args[0], METHODS);
      if (method === 'add') return stream.get(putWithOptions(stream, args, ['-buffer', ...PUT_OPTIONS]));
      if (method === 'get') {
        if (args.length > 2) throw wrongArgs(name, '?count?', [method]);
        return stream.get(toInt(args[1] ?? -1));
      }
      if (method !== 'put' && args.length > 1) throw wrongArgs(name, '', [method]);
      switch (method) {
        case 'checksum':
          return stream.codec.checksum;
        case 'eof':
          return stream.atEnd ? 1 : 0;
        case 'header':
          if (stream.codec instanceof Decompressor && stream.codec.mode === 'gunzip')
            return describeHeader(stream.codec.header);
          throw tclError('only gunzip streams can produce header information', 'TCL', 'ZIP', 'BADOP');
        case 'put':
          putWithOptions(stream, args, PUT_OPTIONS);
          break;
        case 'close':
          deleteCommand(self);
          break;
        case 'reset':
          stream.reset();
          break;
        default:
          stream.put(new Uint8Array(0), FLUSHES[method]);
      }
      return '';
    },
    { min: 1 },
  );
}

const STREAM_OPTIONS: Readonly<Record<Mode, readonly Option[]>> = {
  compress: ['-dictionary', '-level'],
  deflate: ['-dictionary', '-level'],
  gzip: ['-header', '-level'],
  decompress: ['-dictionary'],
  inflate: ['-dictionary'],
  gunzip: [],
};

const streamsMade: StateKey<{ count: number }> = { create: () => ({ count: 0 }) };

export function createStream(args: Value[], interp: Interpreter): Value {
  const settings = new Settings(choose(args[0], MODES, 'mode'));
  const options = STREAM_OPTIONS[settings.mode];
  for (let at = 1; at < args.length; at += 2) {
    if (options.length === 0) {
      throw tclError(
        `bad option "${args[at]}": no valid options`,
        'TCL',
        'LOOKUP',
        'INDEX',
        'option',
        args[at],
      );
    }
    settings.set(choose(args[at], options), args[at + 1]);
  }
  const stream = new Stream(settings);
  const definition = { ...streamCommand(stream), holds: stream };
  return createQualified(
    interp.global,
    `::tcl::zlib::streamcmd_${++interp.state(streamsMade).count}`,
    definition,
  ).fullName;
}
