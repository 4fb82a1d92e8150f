/** Building binary results. */

import { reserveText } from '../../runtime/meter.ts';
import { bytesToText, TclBytes } from '../../runtime/values/bytes.ts';
import { LARGEST_PART } from '../../runtime/values/passing-bytes.ts';
import type { Value } from '../../runtime/values/value.ts';
import { platformDigits } from './platform.ts';

/** A loop writes this many bytes sooner than a call does. */
export const LOOPED = 32;

export function fillBytes(bytes: Uint8Array, byte: number, from: number, to: number): void {
  if (to - from > LOOPED) bytes.fill(byte, from, to);
  else for (let at = from; at < to; at++) bytes[at] = byte;
}

/** Fills bytes from the hexadecimal digits that a long text starts with, if the platform can. Tells how many. */
export function fillFromHex(bytes: Uint8Array, offset: number, text: string): number {
  return text.length >= 2 * LOOPED ? (platformDigits.readHex?.(text, bytes, offset) ?? 0) : 0;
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
