/** Converting between bytes and strings by Node's own means. */

import { latin1Converter } from '../runtime/values/code-units.ts';

/** What `toString` and `write` call. Unlike those they take any byte array, and making a `Buffer` would double the cost. */
interface Latin1Methods {
  latin1Slice?(this: Uint8Array, from: number, to: number): string;
  latin1Write?(this: Uint8Array, text: string, offset: number, length: number): number;
}

export function useNativeLatin1(): void {
  const { latin1Slice, latin1Write } = Buffer.prototype as Latin1Methods;
  if (latin1Slice === undefined || latin1Write === undefined) return;
  latin1Converter.read = (bytes, from, to) => latin1Slice.call(bytes, from, to);
  latin1Converter.write = (bytes, text) => latin1Write.call(bytes, text, 0, text.length);
}
