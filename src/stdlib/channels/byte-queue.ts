/** Bytes that wait their turn, in the pieces in which they came. */

import { reserveText } from '../../runtime/meter.ts';
import { passingBytes } from '../../runtime/values/passing-bytes.ts';

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length <= 1) return pieces[0] ?? NO_BYTES;
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  reserveText(length);
  const joined = passingBytes(length);
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

export class ByteQueue {
  length = 0;
  private pieces: Uint8Array[] = [];
  private first = 0;

  push(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.pieces.push(bytes);
    this.length += bytes.length;
  }

  unshift(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    if (this.first > 0) this.pieces[--this.first] = bytes;
    else this.pieces.unshift(bytes);
    this.length += bytes.length;
  }

  /** The first piece of a queue that is not empty. */
  peek(): Uint8Array {
    return this.pieces[this.first];
  }

  /** Removes up to `size` bytes of the first piece. */
  take(size: number): Uint8Array {
    const piece = this.peek();
    this.length -= Math.min(size, piece.length);
    if (size < piece.length) {
      this.pieces[this.first] = piece.subarray(size);
      return piece.subarray(0, size);
    }
    if (2 * ++this.first >= this.pieces.length) {
      this.pieces = this.first === this.pieces.length ? [] : this.pieces.slice(this.first);
      this.first = 0;
    }
    return piece;
  }

  /** Removes `count` bytes, which it must have, in pieces of at most `size`. */
  takePieces(count: number, size: number): Uint8Array[] {
    const pieces: Uint8Array[] = [];
    for (const kept = this.length - count; this.length > kept;)
      pieces.push(this.take(Math.min(size, this.length - kept)));
    return pieces;
  }

  /** Makes one piece of them all, except for the last if it has `apart` bytes or more. */
  join(apart: number): void {
    if (this.pieces.length - this.first < 2) return;
    const pieces = this.pieces.slice(this.first);
    const kept = pieces[pieces.length - 1].length >= apart ? pieces.splice(-1) : [];
    this.pieces = [joinBytes(pieces), ...kept];
    this.first = 0;
  }

  clear(): void {
    this.pieces = [];
    this.length = this.first = 0;
  }
}
