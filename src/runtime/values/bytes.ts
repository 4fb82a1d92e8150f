/** Binary data. As a string, each byte is the character with that code. */

import { reserve } from '../meter.ts';
import { fewToText, latin1Converter } from './code-units.ts';
import { LARGEST_PART, passingBytes } from './passing-bytes.ts';
import { formHolder } from './holders.ts';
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

/** Up to this many bytes are cheaper to hold as a string than as a typed array. */
export const FEW_BYTES = 256;
/** A loop converts up to this many sooner than a call into the platform. */
const LOOPED = 12;

/** The string of the bytes from `from` up to `to`. */
export function bytesToText(bytes: Uint8Array, from = 0, to = bytes.length): string {
  if (to - from <= LOOPED) return fewToText(bytes, from, to);
  if (to - from > FEW_BYTES) reserve(to - from);
  return latin1Converter.read(bytes, from, to);
}

/** The value of bytes that will never change. It does not keep a much larger buffer alive. */
export function bytesValue(bytes: Uint8Array): Value {
  if (bytes.length <= FEW_BYTES) return bytesToText(bytes);
  if (2 * bytes.length >= bytes.buffer.byteLength) return new TclBytes(bytes);
  return bytes.length <= LARGEST_PART ? bytesToText(bytes) : new TclBytes(bytes.slice());
}

function withLowBytes(bytes: Uint8Array, text: string): Uint8Array {
  if (text.length > LOOPED) latin1Converter.write(bytes, text);
  else for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** See `passingBytes`. */
export function copyLowBytes(text: string): Uint8Array {
  reserve(text.length);
  return withLowBytes(passingBytes(text.length), text);
}

export function hasWideCharacter(text: string): boolean {
  return /[^\0-\xff]/.test(text);
}

/**
 * The same string, in one byte per character if it can be. V8 gives two to every piece of a string that has a wide
 * character anywhere, and to all that is made from those, which is then slower to join, compare and search.
 */
export function compacted(text: string): string {
  if (text.length < 2 || hasWideCharacter(text)) return text;
  return bytesToText(withLowBytes(passingBytes(text.length), text));
}

/** The low byte of each character. The array must not be changed, and is kept for long only through `bytesValue`. */
export function toBytes(value: Value): Uint8Array {
  if (value instanceof TclBytes) return value.bytes;
  const text = toText(value);
  // Finding the holder of a bare string costs more than converting it, unless that takes fresh memory.
  const holder = text.length > LARGEST_PART ? formHolder(value) : undefined;
  if (holder === undefined) return copyLowBytes(text);
  return holder.form instanceof Uint8Array ? holder.form : (holder.form = copyLowBytes(text));
}
