/** Integers and floats as bytes. The native byte order is taken to be little-endian. */

import { TclBytes } from '../../runtime/values/bytes.ts';
import { TclDouble } from '../../runtime/values/double.ts';
import {
  expected,
  narrowed,
  numericOf,
  numericToDouble,
  requireInteger,
  toWide,
} from '../../runtime/values/number.ts';
import { TclText } from '../../runtime/values/text.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

export interface NumberType {
  readonly size: number;
  readonly littleEndian: boolean;
  readonly float: boolean;
}

let types: (NumberType | undefined)[] | undefined;
const scratch = new DataView(new ArrayBuffer(8));

function buildTypes(): (NumberType | undefined)[] {
  const table = new Array<NumberType | undefined>(128).fill(undefined);
  const define = (little: string, big: string, size: number, float = false): void => {
    for (const letter of little + big)
      table[letter.charCodeAt(0)] = { size, littleEndian: letter !== big, float };
  };
  define('c', '', 1);
  define('st', 'S', 2);
  define('in', 'I', 4);
  define('wm', 'W', 8);
  define('fr', 'R', 4, true);
  define('dq', 'Q', 8, true);
  return table;
}

/** The kind of number that a field's letter stands for, if any. */
export function numberTypeOf(letter: string): NumberType | undefined {
  return (types ??= buildTypes())[letter.charCodeAt(0)];
}

const FLOAT_MAX = 3.4028234663852886e38;
const QUIET_NAN = 0x7ff8n << 48n;
const NAN_PAYLOAD = (1n << 51n) - 1n;

/** JavaScript keeps neither the sign nor the payload of a NaN, so they are carried by its spelling. */
function storeNaN(spelling: string, size: number): void {
  const payload = BigInt(`0x0${/\((.*)\)/s.exec(spelling)?.[1].replace(/\s/g, '') ?? ''}`) & NAN_PAYLOAD;
  const negative = spelling.includes('-');
  if (size === 8) scratch.setBigUint64(0, (negative ? 1n << 63n : 0n) | QUIET_NAN | payload);
  else scratch.setInt32(0, (negative ? 0xffc00000 : 0x7fc00000) | Number(payload >> 29n));
}

function loadNaN(size: number): Value {
  const bits = size === 8 ? scratch.getBigUint64(0) : BigInt(scratch.getUint32(0)) << 29n;
  const payload = bits & NAN_PAYLOAD;
  const sign = scratch.getInt8(0) < 0 ? '-' : '';
  return new TclText(`${sign}NaN${payload === 0n ? '' : `(${payload.toString(16)})`}`);
}

function storeFloat(value: Value, size: number): void {
  const numeric = numericOf(value);
  if (numeric === undefined) throw expected('floating-point number', value);
  const double = numericToDouble(numeric);
  if (double !== double) storeNaN(toText(value), size);
  else if (size === 8) scratch.setFloat64(0, double);
  else scratch.setFloat32(0, Math.max(Math.min(double, FLOAT_MAX), -FLOAT_MAX));
}

export function writeNumber(type: NumberType, value: Value, bytes: Uint8Array, offset: number): void {
  const { size, littleEndian } = type;
  if (type.float) storeFloat(value, size);
  else {
    const integer = typeof value === 'number' ? value : toWide(requireInteger(value));
    if (size <= 4) {
      const word = typeof integer === 'number' ? integer | 0 : Number(BigInt.asIntN(32, integer));
      return writeWord(word, size, littleEndian, bytes, offset);
    }
    if (typeof integer === 'bigint') scratch.setBigInt64(0, integer);
    else {
      scratch.setInt32(0, Math.floor(integer / 2 ** 32));
      scratch.setInt32(4, integer | 0);
    }
  }
  for (let at = 0; at < size; at += 4)
    writeWord(scratch.getInt32(at), 4, littleEndian, bytes, offset + (littleEndian ? size - 4 - at : at));
}

function writeWord(
  word: number,
  size: number,
  littleEndian: boolean,
  bytes: Uint8Array,
  offset: number,
): void {
  const step = littleEndian ? 1 : -1;
  const lowest = littleEndian ? offset : offset + size - 1;
  bytes[lowest] = word;
  if (size === 1) return;
  bytes[lowest + step] = word >> 8;
  if (size === 2) return;
  bytes[lowest + 2 * step] = word >> 16;
  bytes[lowest + 3 * step] = word >> 24;
}

/** Binary data as it happens to be held, so that a string is read without being converted. */
export type Data = string | Uint8Array;

export function dataOf(value: Value): Data {
  return value instanceof TclBytes ? value.bytes : toText(value);
}

export function byteAt(data: Data, at: number): number {
  return typeof data === 'string' ? data.charCodeAt(at) & 0xff : data[at];
}

function readWord(size: number, littleEndian: boolean, data: Data, offset: number): number {
  const step = littleEndian ? 1 : -1;
  const lowest = littleEndian ? offset : offset + size - 1;
  const half = byteAt(data, lowest) | (byteAt(data, lowest + step) << 8);
  return size === 2
    ? half
    : half | (byteAt(data, lowest + 2 * step) << 16) | (byteAt(data, lowest + 3 * step) << 24);
}

function loadWide(unsigned: boolean): Value {
  const integer = (unsigned ? scratch.getUint32(0) : scratch.getInt32(0)) * 2 ** 32 + scratch.getUint32(4);
  if (Number.isSafeInteger(integer)) return narrowed(integer);
  return unsigned ? scratch.getBigUint64(0) : scratch.getBigInt64(0);
}

export function readNumber(type: NumberType, unsigned: boolean, data: Data, offset: number): Value {
  const { size, littleEndian } = type;
  if (size === 1) return unsigned ? byteAt(data, offset) : (byteAt(data, offset) << 24) >> 24;
  if (size <= 4 && !type.float) {
    const word = readWord(size, littleEndian, data, offset);
    return unsigned ? word >>> 0 : (word << (32 - 8 * size)) >> (32 - 8 * size);
  }
  for (let at = 0; at < size; at += 4)
    scratch.setInt32(at, readWord(4, littleEndian, data, offset + (littleEndian ? size - 4 - at : at)));
  if (!type.float) return loadWide(unsigned);
  const double = size === 8 ? scratch.getFloat64(0) : scratch.getFloat32(0);
  return double === double ? new TclDouble(double) : loadNaN(size);
}
