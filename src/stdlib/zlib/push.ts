/** Compressing and decompressing what passes through a channel: `zlib push`. */

import { choose } from '../../runtime/commands/usage.ts';
import { Completion, tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { toBytes } from '../../runtime/values/bytes.ts';
import { toInt } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { compresses, Decompressor, Flush, LARGEST_BUFFER, MODES, type Codec } from './codec.ts';
import { describeHeader } from './header.ts';
import { Settings } from './settings.ts';
import type { ExtraOptions, Transform } from '../channels/driver.ts';
import { pushTransform } from '../channels/layer.ts';
import { findChannel } from '../channels/table.ts';

function setOption(settings: Settings, codec: Codec, name: string, value: Value): Uint8Array | undefined {
  if (name === '-flush') {
    const kind = toText(value);
    if (kind === 'full' || kind === 'sync') return codec.run(kind === 'full' ? Flush.Full : Flush.Sync);
    throw tclError(`unknown -flush type "${kind}": must be full or sync`, 'TCL', 'VALUE', 'FLUSH');
  }
  if (name === '-dictionary') codec.setDictionary(toBytes((settings.dictionary = value)));
  else if (toInt(value) >= 1 && toInt(value) <= LARGEST_BUFFER) settings.limit = toInt(value);
  else throw tclError(`-limit must be between 1 and ${LARGEST_BUFFER}`, 'TCL', 'VALUE', 'READLIMIT');
  return undefined;
}

function optionsOf(settings: Settings, codec: Codec): ExtraOptions {
  const { mode } = settings;
  const dictionary = mode === 'gzip' || mode === 'gunzip' ? [] : ['-dictionary'];
  return {
    names: ['-checksum', ...dictionary, ...(mode === 'gunzip' ? ['-header'] : [])],
    settable: [...dictionary, compresses(mode) ? '-flush' : '-limit'],
    get(name) {
      if (name === '-checksum') return codec.checksum;
      return name === '-header'
        ? describeHeader((codec as Decompressor).header)
        : (settings.dictionary ?? '');
    },
    set: (name, value) => setOption(settings, codec, name, value),
  };
}

function compression(codec: Codec): Transform {
  return {
    write(bytes) {
      codec.feed(bytes);
      return codec.run(Flush.None);
    },
    flush: () => codec.run(Flush.Finish),
  };
}

function decompression(codec: Decompressor, settings: Settings): Transform {
  return {
    read(bytes) {
      codec.feed(bytes);
      try {
        return codec.run(Flush.None);
      } catch (thrown) {
        if (thrown instanceof Completion && !thrown.uncatchable && codec.complaint)
          thrown.value = codec.complaint;
        throw thrown;
      }
    },
    limit: () => settings.limit,
    finished: () => (codec.ended ? codec.unused : undefined),
  };
}

export function pushCodec([word, name, ...options]: Value[], interp: Interpreter): Value {
  const settings = new Settings(choose(word, MODES, 'mode'));
  const channel = findChannel(interp, name);
  const isOutput = compresses(settings.mode);
  if (isOutput && !channel.writable)
    throw tclError('compression may only be applied to writable channels', 'TCL', 'ZIP', 'UNWRITABLE');
  if (!isOutput && !channel.readable)
    throw tclError('decompression may only be applied to readable channels', 'TCL', 'ZIP', 'UNREADABLE');
  const names = ['-dictionary', '-header', '-level', ...(isOutput ? [] : (['-limit'] as const))] as const;
  for (let at = 0; at < options.length; at += 2) {
    const option = choose(options[at], names);
    if (at + 1 === options.length)
      throw tclError(`value missing for ${option} option`, 'TCL', 'ZIP', 'NOVAL');
    if (option === '-dictionary' && (settings.mode === 'gzip' || settings.mode === 'gunzip'))
      throw tclError('a compression dictionary may not be set in the gzip format', 'TCL', 'ZIP', 'BADOPT');
    settings.set(option, options[at + 1]);
  }
  const codec = settings.newCodec();
  const transform = codec instanceof Decompressor ? decompression(codec, settings) : compression(codec);
  pushTransform(channel, { ...transform, options: optionsOf(settings, codec), holds: [codec, settings] });
  channel.makeBinary();
  return channel.name;
}
