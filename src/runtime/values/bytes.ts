/** Binary data. As a string, each byte is the character with that code. */

import { reserve } from '../meter.ts';
import { formHolder } from './text.ts';
import { TclObject, toText, type Value } from './value.ts';

export class TclBytes extends TclObject {
  override text: string | undefined = undefined;
  override form: unknown = undefined;

  /** Takes ownership of `bytes`. */
  constructor(readonly bytes: Uint8Array) {
    super();
  }

  protected render(): string {
    return bytesToText(this.bytes);
  }
}

const ARGUMENTS_PER_CALL = 8192;

/** Up to this many bytes are cheaper to hold as a string than as a typed array. */
export const FEW_BYTES = 64;

/** The string of a few character codes. Spreading an array into one call costs several times as much. */
export function fewToText(codes: Uint8Array | Uint16Array, from: number, to: number): string {
  let text = '';
  let at = from;
  for (; at + 4 <= to; at += 4)
    text += String.fromCharCode(codes[at], codes[at + 1], codes[at + 2], codes[at + 3]);
  for (; at < to; at++) text += String.fromCharCode(codes[at]);
  return text;
}

/** The string of the first `count` UTF-16 units. */
export function unitsToText(units: Uint8Array | Uint16Array, count: number): string {
  if (count <= FEW_BYTES) return fewToText(units, 0, count);
  let text = '';
  for (let at = 0; at < count; at += ARGUMENTS_PER_CALL) {
    const piece = units.subarray(at, Math.min(at + ARGUMENTS_PER_CALL, count));
    text += Reflect.apply(String.fromCharCode, undefined, piece);
  }
  return text;
}

export function bytesToText(bytes: Uint8Array): string {
  reserve(bytes.length);
  return unitsToText(bytes, bytes.length);
}

/** The low byte of each character. The array is shared and must not be changed. */
export function toBytes(value: Value): Uint8Array {
  if (value instanceof TclBytes) return value.bytes;
  const holder = formHolder(value);
  if (holder?.form instanceof Uint8Array) return holder.form;
  const text = toText(value);
  reserve(text.length);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  if (holder) holder.form = bytes;
  return bytes;
}
