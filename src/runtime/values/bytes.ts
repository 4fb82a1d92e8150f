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

export function bytesToText(bytes: Uint8Array): string {
  reserve(bytes.length);
  let text = '';
  for (let at = 0; at < bytes.length; at += ARGUMENTS_PER_CALL) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + ARGUMENTS_PER_CALL));
  }
  return text;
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
