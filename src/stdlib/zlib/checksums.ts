/** The two checksums of the zlib formats, which pako computes but does not offer. */

import { spend } from '../../runtime/meter.ts';
import { FEW_BYTES } from '../../runtime/values/bytes.ts';
import { platformChecksums } from './platform.ts';

const CRC_POLYNOMIAL = 0xedb88320;
const ADLER_MODULUS = 65521;
/** The sums of this many bytes still fit 31 bits. */
const ADLER_RUN = 2000;

/** The remainder of each byte, then that of each followed by one zero byte, and so on up to seven. */
let crcTable: Int32Array | undefined;

function makeCrcTable(): Int32Array {
  const table = new Int32Array(8 * 256);
  for (let at = 0; at < table.length; at++) {
    let crc = at < 256 ? at : table[at - 256];
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? CRC_POLYNOMIAL ^ (crc >>> 1) : crc >>> 1;
    table[at] = crc;
  }
  return table;
}

/** It takes eight bytes at a time, since their lookups need not wait for one another. */
export function crc32(bytes: Uint8Array, start = 0): number {
  spend(bytes.length);
  const native = bytes.length > FEW_BYTES ? platformChecksums.crc32?.(bytes, start >>> 0) : undefined;
  if (native !== undefined) return native;
  const table = (crcTable ??= makeCrcTable());
  let crc = ~start;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    crc =
      table[0x700 + ((crc ^ bytes[at]) & 0xff)] ^
      table[0x600 + (((crc >>> 8) ^ bytes[at + 1]) & 0xff)] ^
      table[0x500 + (((crc >>> 16) ^ bytes[at + 2]) & 0xff)] ^
      table[0x400 + ((crc >>> 24) ^ bytes[at + 3])] ^
      table[0x300 + bytes[at + 4]] ^
      table[0x200 + bytes[at + 5]] ^
      table[0x100 + bytes[at + 6]] ^
      table[bytes[at + 7]];
  }
  for (; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function adler32(bytes: Uint8Array, start = 1): number {
  spend(bytes.length);
  let low = (start & 0xffff) % ADLER_MODULUS;
  let high = (start >>> 16) % ADLER_MODULUS;
  for (let at = 0; at < bytes.length; low %= ADLER_MODULUS, high %= ADLER_MODULUS) {
    const end = Math.min(at + ADLER_RUN, bytes.length);
    for (; at + 4 <= end; at += 4) {
      const first = low + bytes[at];
      const second = first + bytes[at + 1];
      const third = second + bytes[at + 2];
      low = (third + bytes[at + 3]) | 0;
      high = (high + first + second + third + low) | 0;
    }
    for (; at < end; at++) high += low += bytes[at];
  }
  return high * 0x10000 + low;
}
