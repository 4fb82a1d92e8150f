/** The two checksums of the zlib formats, which pako computes but does not offer. */

import { spend } from '../../runtime/meter.ts';

const CRC_POLYNOMIAL = 0xedb88320;
const ADLER_MODULUS = 65521;

let crcTable: Int32Array | undefined;

function remainderOf(byte: number): number {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? CRC_POLYNOMIAL ^ (byte >>> 1) : byte >>> 1;
  return byte;
}

export function crc32(bytes: Uint8Array, start = 0): number {
  spend(bytes.length);
  const table = (crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte)));
  let crc = ~start;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function adler32(bytes: Uint8Array, start = 1): number {
  spend(bytes.length);
  let low = (start & 0xffff) % ADLER_MODULUS;
  let high = (start >>> 16) % ADLER_MODULUS;
  for (let at = 0; at < bytes.length; at++) {
    low = (low + bytes[at]) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return high * 0x10000 + low;
}
