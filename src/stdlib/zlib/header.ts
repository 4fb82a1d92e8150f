/** The header of the gzip format, to and from a dict. */

import * as pako from 'pako';
import { choose } from '../../runtime/commands/usage.ts';
import { dictOf, toDict } from '../../runtime/values/dict.ts';
import { bytesToText } from '../../runtime/values/bytes.ts';
import { toBoolean, toInt, toWide } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { latin1 } from '../encodings/unicode.ts';

const LONGEST_COMMENT = 255;
const LONGEST_FILE_NAME = 4095;
const UNKNOWN_OS = 255;

export function parseHeader(value: Value): pako.GZheader {
  const dict = toDict(value);
  const text = (key: string, longest: number): string =>
    bytesToText(latin1.encode(toText(dict.get(key) ?? '').slice(0, longest)));
  const header = new pako.GZheader();
  header.comment = text('comment', LONGEST_COMMENT);
  header.hcrc = toBoolean(dict.get('crc') ?? 0);
  header.name = text('filename', LONGEST_FILE_NAME);
  header.os = toInt(dict.get('os') ?? 0);
  header.time = Number(BigInt.asUintN(32, BigInt(toWide(dict.get('time') ?? 0))));
  header.text = choose(dict.get('type') ?? 'binary', ['binary', 'text'], 'type', true) === 'text' ? 1 : 0;
  return header;
}

/** `more` holds further keys and values. */
export function describeHeader(header: pako.GZheader, ...more: Value[]): Value {
  const pairs: Value[] = [];
  if (header.comment !== null) pairs.push('comment', header.comment);
  pairs.push('crc', header.hcrc ? 1 : 0);
  if (header.name !== null) pairs.push('filename', header.name);
  if (header.os !== UNKNOWN_OS) pairs.push('os', header.os);
  if (header.time !== 0) pairs.push('time', header.time >>> 0);
  return dictOf([...pairs, 'type', header.text ? 'text' : 'binary', ...more]);
}
