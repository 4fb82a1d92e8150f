/** Building a result of many pieces, within the limits on size. */

import { reserveText } from '../../runtime/meter.ts';

/** A rope takes far more memory than its text, so only this many pieces are simply added together. */
const PIECES_PER_ROPE = 64;
const PIECES_PER_CHUNK = 4096;
const LONG_PIECE = 1024;

export class TextOutput {
  length = 0;
  private text = '';
  private count = 0;
  private pieces: string[] | undefined = undefined;

  add(piece: string): void {
    this.length += piece.length;
    if (piece.length < LONG_PIECE && this.count++ < PIECES_PER_ROPE) this.text += piece;
    else this.gather(piece);
  }

  private gather(piece: string): void {
    this.count = PIECES_PER_ROPE;
    reserveText(this.length, piece.length);
    if ((this.pieces ??= []).push(piece) < PIECES_PER_CHUNK) return;
    this.text += this.pieces.join('');
    this.pieces = [];
  }

  finish(): string {
    return this.pieces === undefined ? this.text : this.text + this.pieces.join('');
  }
}
