/** The `zlib` command. */

import type { GZheader } from 'pako';
import type { Arity } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { arityOf, choose, wrongArgs } from '../../runtime/commands/usage.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { bytesValue, toBytes } from '../../runtime/values/bytes.ts';
import { toInt } from '../../runtime/values/number.ts';
import type { Value } from '../../runtime/values/value.ts';
import { pushCodec } from './push.ts';
import { adler32, crc32 } from './checksums.ts';
import {
  Compressor,
  dataError,
  Decompressor,
  DEFAULT_LEVEL,
  streamError,
  toBufferSize,
  toLevel,
  type Mode,
} from './codec.ts';
import { describeHeader } from './header.ts';
import { Settings } from './settings.ts';
import { createStream } from './stream.ts';

const SMALLEST_BUFFER = 16;

interface Subcommand {
  readonly usage: string;
  /** Whether the first argument is followed by options and their values. */
  readonly paired?: boolean;
  run(args: Value[], interp: Interpreter): Value;
}

function checksum(sum: (bytes: Uint8Array, start?: number) => number): Subcommand {
  return {
    usage: 'data ?startValue?',
    run: ([data, start]) => sum(toBytes(data), start === undefined ? undefined : toInt(start)),
  };
}

function compressAll(mode: Mode, level: number, data: Value, header?: GZheader): Value {
  return bytesValue(Compressor.forOneUse(mode, level, header).runOver(toBytes(data)));
}

function decompressAll(codec: Decompressor, data: Value): Uint8Array {
  const bytes = toBytes(data);
  const output = codec.runOver(bytes);
  if (!codec.ended) throw bytes.length === 0 ? dataError() : streamError();
  return output;
}

function compressor(mode: 'compress' | 'deflate'): Subcommand {
  return {
    usage: 'data ?level?',
    run: ([data, level]) => compressAll(mode, level === undefined ? DEFAULT_LEVEL : toLevel(level), data),
  };
}

function decompressor(mode: 'decompress' | 'inflate'): Subcommand {
  return {
    usage: 'data ?bufferSize?',
    run([data, size]) {
      if (size !== undefined) toBufferSize(size, SMALLEST_BUFFER);
      return bytesValue(decompressAll(new Decompressor(mode), data));
    },
  };
}

function gzip(args: Value[]): Value {
  const settings = new Settings('gzip');
  for (let at = 1; at < args.length; at += 2)
    settings.set(choose(args[at], ['-header', '-level']), args[at + 1]);
  return compressAll('gzip', settings.level, args[0], settings.header);
}

function gunzip(args: Value[], interp: Interpreter): Value {
  let headerVariable: Value | undefined;
  for (let at = 1; at < args.length; at += 2) {
    if (choose(args[at], ['-buffersize', '-headerVar']) === '-headerVar') headerVariable = args[at + 1];
    else toBufferSize(args[at + 1], SMALLEST_BUFFER);
  }
  const codec = new Decompressor('gunzip');
  const output = decompressAll(codec, args[0]);
  if (headerVariable !== undefined) {
    interp.setVar(headerVariable, describeHeader(codec.header, 'size', output.length));
  }
  return bytesValue(output);
}

const SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  adler32: checksum(adler32),
  compress: compressor('compress'),
  crc32: checksum(crc32),
  decompress: decompressor('decompress'),
  deflate: compressor('deflate'),
  gunzip: { usage: 'data ?-headerVar varName?', paired: true, run: gunzip },
  gzip: { usage: 'data ?-level level? ?-header header?', paired: true, run: gzip },
  inflate: decompressor('inflate'),
  push: { usage: 'mode channel ?options...?', run: pushCodec },
  stream: { usage: 'mode ?-option value...?', paired: true, run: createStream },
};

const NAMES = Object.keys(SUBCOMMANDS);
const ARITIES = new Map(NAMES.map((name) => [name, arityOf(SUBCOMMANDS[name].usage)]));

export const zlib = command(
  'command arg ?...?',
  ([word, ...args], interp, name) => {
    const chosen = choose(word, NAMES, 'command');
    const { usage, paired, run } = SUBCOMMANDS[chosen];
    const { min, max } = ARITIES.get(chosen) as Arity;
    const fits = paired ? args.length % 2 === 1 : args.length >= min && args.length <= max;
    if (!fits) throw wrongArgs(name, usage, [chosen]);
    return run(args, interp);
  },
  { min: 1 },
);
