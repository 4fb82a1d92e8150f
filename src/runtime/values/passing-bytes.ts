/**
 * Room for bytes that are only on their way somewhere: into a file, say, or a string.
 *
 * V8 asks the system for the memory of each typed array, or of a tiny one as soon as anything takes a view of it or
 * does I/O with it. That costs ten times as much as a view of a slab that is there already. Any such view keeps
 * its whole slab alive, so a script's value must never hold one: see `bytesValue`.
 */

const SLAB_SIZE = 1 << 14;
export const LARGEST_PART = SLAB_SIZE >> 2;

let slab = new ArrayBuffer(0);
let used = 0;

/** `length` zero bytes, which nothing else will be given. */
export function passingBytes(length: number): Uint8Array {
  if (length > LARGEST_PART) return new Uint8Array(length);
  // A host may have transferred it to another thread, which leaves it empty.
  if (used + length >= slab.byteLength) {
    slab = new ArrayBuffer(SLAB_SIZE);
    used = 0;
  }
  used += length;
  return new Uint8Array(slab, used - length, length);
}
