/** What `zlib stream` and `zlib push` are told about the codec to make. */

import type { GZheader } from 'pako';
import { Completion } from '../../runtime/completion.ts';
import { toBytes } from '../../runtime/values/bytes.ts';
import type { Value } from '../../runtime/values/value.ts';
import {
  compresses,
  Compressor,
  Decompressor,
  DEFAULT_LEVEL,
  toBufferSize,
  toLevel,
  type Codec,
  type Mode,
} from './codec.ts';
import { parseHeader } from './header.ts';

export type Option = '-dictionary' | '-header' | '-level' | '-limit';

export class Settings {
  level = DEFAULT_LEVEL;
  header: GZheader | undefined = undefined;
  dictionary: Value | undefined = undefined;
  /** How many bytes a channel may read ahead. */
  limit = 4096;

  constructor(readonly mode: Mode) {}

  set(option: Option, value: Value): void {
    try {
      if (option === '-level') this.level = toLevel(value);
      else if (option === '-header') this.header = parseHeader(value);
      else if (option === '-limit') this.limit = toBufferSize(value, 1, 'read ahead limit');
      else this.dictionary = value;
    } catch (error) {
      throw error instanceof Completion ? error.addTrace(`(in ${option} option)`) : error;
    }
  }

  newCodec(): Codec {
    const { mode } = this;
    const header = mode === 'gzip' ? this.header : undefined;
    const codec = compresses(mode) ? new Compressor(mode, this.level, header) : new Decompressor(mode);
    const dictionary = toBytes(this.dictionary ?? '');
    if (dictionary.length > 0) codec.setDictionary(dictionary);
    return codec;
  }
}
