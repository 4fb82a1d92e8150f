/** Working on bytes by Node's own means, where those give the same results sooner. */

import { hasWideCharacter } from '../runtime/values/bytes.ts';
import { latin1Converter, utf16Converter } from '../runtime/values/code-units.ts';
import { IS_LITTLE_ENDIAN } from '../runtime/values/number.ts';
import { platformDigits } from '../stdlib/binary/platform.ts';
import { platformChecksums } from '../stdlib/zlib/platform.ts';

/** What `toString` and `write` call. Unlike those they take any byte array, and making a `Buffer` would double the cost. */
interface ByteMethods {
  hexSlice?(this: Uint8Array, from: number, to: number): string;
  hexWrite?(this: Uint8Array, text: string, offset: number, length: number): number;
  latin1Slice?(this: Uint8Array, from: number, to: number): string;
  latin1Write?(this: Uint8Array, text: string, offset: number, length: number): number;
}

/** An import would load Node's zlib at start-up. The first releases of Node 20 cannot ask for it later. */
function crc32(bytes: Uint8Array, start: number): number | undefined {
  return process.getBuiltinModule?.('node:zlib').crc32?.(bytes, start);
}

export function useNativeBytes(): void {
  platformChecksums.crc32 = crc32;
  if (IS_LITTLE_ENDIAN)
    utf16Converter.read = ({ buffer, byteOffset }, count) =>
      Buffer.from(buffer, byteOffset, 2 * count).toString('utf16le');
  const { hexSlice, hexWrite, latin1Slice, latin1Write } = Buffer.prototype as ByteMethods;
  if (hexSlice !== undefined) platformDigits.hex = (bytes) => hexSlice.call(bytes, 0, bytes.length);
  // Node would take a wide character for its low byte.
  if (hexWrite !== undefined)
    platformDigits.readHex = (text, bytes, offset) =>
      hasWideCharacter(text) ? 0 : hexWrite.call(bytes, text, offset, text.length >> 1);
  if (latin1Slice === undefined || latin1Write === undefined) return;
  latin1Converter.read = (bytes, from, to) => latin1Slice.call(bytes, from, to);
  latin1Converter.write = (bytes, text) => latin1Write.call(bytes, text, 0, text.length);
}
