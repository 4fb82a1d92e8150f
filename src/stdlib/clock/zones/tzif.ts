/** Zones read from the system's compiled time zone files (TZif, RFC 8536). */

import { posixZone } from './posix.ts';
import type { Period, Zone } from './zone.ts';

const MAGIC = 0x545a6966;
const HEADER_SIZE = 44;

/** The zone that the bytes describe, unless they are no such file. */
export function tzifZone(bytes: Uint8Array): Zone | undefined {
  try {
    return readBlock(bytes, 0, 4);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** From version 2 on, a block with 4-byte times is followed by a better one with 8-byte times. */
function readBlock(bytes: Uint8Array, start: number, timeSize: 4 | 8): Zone | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(start) !== MAGIC) return undefined;
  const [universalFlags, standardFlags, leapSeconds, changes, kinds, nameBytes] = [0, 1, 2, 3, 4, 5].map(
    (field) => view.getUint32(start + 20 + 4 * field),
  );
  const timesAt = start + HEADER_SIZE;
  const indexesAt = timesAt + changes * timeSize;
  const kindsAt = indexesAt + changes;
  const namesAt = kindsAt + 6 * kinds;
  const end = namesAt + nameBytes + leapSeconds * (timeSize + 4) + standardFlags + universalFlags;
  if (end > bytes.length || kinds === 0) return undefined;
  if (timeSize === 4 && bytes[start + 4] !== 0) return readBlock(bytes, end, 8);

  const text = (from: number, to: number): string => new TextDecoder().decode(bytes.subarray(from, to));
  const periods = Array.from({ length: kinds }, (_, kind): Period => {
    const nameAt = namesAt + bytes[kindsAt + 6 * kind + 5];
    return { offset: view.getInt32(kindsAt + 6 * kind), name: text(nameAt, bytes.indexOf(0, nameAt)) };
  });
  const times = Array.from({ length: changes }, (_, at) =>
    timeSize === 4 ? view.getInt32(timesAt + 4 * at) : Number(view.getBigInt64(timesAt + 8 * at)),
  );
  const indexes = bytes.slice(indexesAt, kindsAt);
  if (indexes.some((index) => index >= kinds)) return undefined;
  const future = timeSize === 8 ? posixZone(text(end, bytes.length).trim()) : undefined;

  return {
    periodAt(seconds) {
      const passed = countUpTo(times, seconds);
      if (passed === changes && future !== undefined) return future.periodAt(seconds);
      return periods[passed === 0 ? 0 : indexes[passed - 1]];
    },
  };
}

function countUpTo(sorted: readonly number[], limit: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
