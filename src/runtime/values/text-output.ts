/** Building a result of many pieces, within the limits on size. */

import { reserveText } from '../meter.ts';

/** A rope takes far more memory than its text, so it is flattened after this many pieces. */
const PIECES_PER_CHUNK = 128;
const LONG_PIECE = 1024;

export class TextOutput {
  length = 0;
  private chunks = '';
  private tail = '';
  private count = 0;

  add(piece: string): void {
    this.length += piece.length;
    if (piece.length < LONG_PIECE && this.count++ < PIECES_PER_CHUNK) this.tail += piece;
    else this.seal(piece);
  }

  private seal(piece: string): void {
    reserveText(this.length, this.tail.length + piece.length);
    // Unlike `+`, `join` gives a flat string.
    this.chunks += [this.tail, piece].join('');
    this.tail = '';
    this.count = 0;
  }

  finish(): string {
    return this.chunks + this.tail;
  }
}
