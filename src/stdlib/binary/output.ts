/** Building binary results. */

import { reserveText } from '../../runtime/meter.ts';
import { bytesToText, copyLowBytes, hasWideCharacter, TclBytes } from '../../runtime/values/bytes.ts';
import { LARGEST_PART } from '../../runtime/values/passing-bytes.ts';
import type { Value } from '../../runtime/values/value.ts';
import { platformDigits } from './platform.ts';

/** A loop writes this many bytes sooner than a call does. */
export const LOOPED = 32;
const FOUR_ZEROS = 0x30303030;

export function fillBytes(bytes: Uint8Array, byte: number, from: number, to: number): void {
  if (to - from > LOOPED) bytes.fill(byte, from, to);
  else for (let at = from; at < to; at++) bytes[at] = byte;
}

/** Fills bytes from the hexadecimal digits that a long text starts with, if the platform can. Tells how many. */
export function fillFromHex(bytes: Uint8Array, offset: number, text: string, isHighFirst = true): number {
  const count = text.length >= 2 * LOOPED ? (platformDigits.readHex?.(text, bytes, offset) ?? 0) : 0;
  if (!isHighFirst)
    for (let at = offset; at < offset + count; at++) bytes[at] = (bytes[at] << 4) | (bytes[at] >> 4);
  return count;
}

/** The same for binary digits, which it takes four at a time. */
export function fillFromBits(bytes: Uint8Array, offset: number, text: string, isHighFirst: boolean): number {
  if (text.length < 8 * LOOPED || hasWideCharacter(text)) return 0;
  const digits = copyLowBytes(text);
  const words = new DataView(digits.buffer, digits.byteOffset);
  let count = 0;
  for (; count < text.length >> 3; count++) {
    const first = words.getInt32(count << 3, !isHighFirst) ^ FOUR_ZEROS;
    const second = words.getInt32((count << 3) | 4, !isHighFirst) ^ FOUR_ZEROS;
    if ((first | second) & 0xfefefefe) break;
    const spread = isHighFirst ? (first << 4) | second : (second << 4) | first;
    bytes[offset + count] = spread | (spread >> 7) | (spread >> 14) | (spread >> 21);
  }
  return count;
}

let shared: Uint8Array | undefined;

/** `length` zero bytes to fill in and hand to `finishBytes`. Short results all use one array, so run no script between. */
export function startBytes(length: number): Uint8Array {
  if (length > LARGEST_PART) {
    reserveText(length);
    return new Uint8Array(length);
  }
  shared ??= new Uint8Array(LARGEST_PART);
  fillBytes(shared, 0, 0, length);
  return shared;
}

/** The value of the first `length` bytes. Short results make a string, which is far cheaper than a new typed array. */
export function finishBytes(bytes: Uint8Array, length: number): Value {
  if (length > LARGEST_PART) return new TclBytes(length === bytes.length ? bytes : bytes.subarray(0, length));
  return bytesToText(bytes, 0, length);
}
