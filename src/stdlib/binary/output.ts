/** Building binary results. */

import { reserveText } from '../../runtime/meter.ts';
import { TclBytes } from '../../runtime/values/bytes.ts';
import type { Value } from '../../runtime/values/value.ts';
import { FEW_BYTES } from '../strings/slices.ts';

let shared: Uint8Array | undefined;

/** `length` zero bytes to fill in and hand to `finishBytes`. Short results all use one array, so run no script between. */
export function startBytes(length: number): Uint8Array {
  if (length > FEW_BYTES) {
    reserveText(length);
    return new Uint8Array(length);
  }
  shared ??= new Uint8Array(FEW_BYTES);
  for (let at = 0; at < length; at++) shared[at] = 0;
  return shared;
}

/** The value of the first `length` bytes. A few make a string, which is far cheaper than a typed array. */
export function finishBytes(bytes: Uint8Array, length: number): Value {
  if (length > FEW_BYTES) return new TclBytes(length === bytes.length ? bytes : bytes.subarray(0, length));
  // Spreading an array into one call costs several times as much.
  let text = '';
  let at = 0;
  for (; at + 4 <= length; at += 4)
    text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
  for (; at < length; at++) text += String.fromCharCode(bytes[at]);
  return text;
}
