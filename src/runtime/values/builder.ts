/**
 * Long strings that grow at the end.
 *
 * JavaScript's `+=` makes a rope, and V8 copies a rope whole on the first read after each write. A
 * builder seals its text into flat chunks instead, so its length, a character or a short range can be
 * read between writes at no such cost.
 *
 * Each piece of a rope is an object that must be made, and walked again. So a long run of short pieces, with no read in
 * between, is gathered as bytes.
 */

import { reserveText, spend } from '../meter.ts';
import { bytesToText } from './bytes.ts';
import { Editable } from './editable.ts';
import { addShort, flatten } from './ropes.ts';
import { toText, type Value } from './value.ts';

/** Strings shorter than this are simply added together. */
export const CHUNK = 512;
/** Up to this length, copying a piece is cheaper than pointing to it. V8 never makes a rope of so short a string. */
const SHORT_PIECE = 12;
/** So many in a row pay for an array to gather them in. */
const LONG_RUN = 100;
const GATHERED_BYTES = 1024;

export class TclBuilder extends Editable {
  override text: string | undefined = undefined;
  override form: unknown = undefined;
  override stamp = 0;
  /** How often the chunks have been searched since the last write. */
  private reads = 0;
  /** How many short pieces have come in a row. */
  private run = 0;
  /** During a long run: the characters that follow the tail. */
  gathered: Uint8Array | undefined = undefined;
  private gatheredCount = 0;

  constructor(
    /** Chunks are only ever added, so versions share the array; each knows how many are its own. */
    private chunks: string[],
    private chunkEnds: number[],
    private chunkCount: number,
    /** All the chunks, as a rope. */
    private head: string,
    /** The pieces since then, which may point into other strings. */
    public tail: string,
  ) {
    super();
  }

  get length(): number {
    return this.head.length + this.tail.length + this.gatheredCount;
  }

  fork(stamp: number): TclBuilder {
    this.endRun();
    const successor = new TclBuilder(this.chunks, this.chunkEnds, this.chunkCount, this.head, this.tail);
    successor.stamp = stamp;
    return successor;
  }

  append(text: string): this {
    if (this.gathered === undefined || !this.gather(this.gathered, text)) this.addPiece(text);
    this.text = undefined;
    this.form = undefined;
    this.reads = 0;
    return this;
  }

  private gather(bytes: Uint8Array, text: string): boolean {
    const { length } = text;
    const start = this.gatheredCount;
    if (length > SHORT_PIECE || start + length > GATHERED_BYTES) return false;
    let bits = 0;
    for (let at = 0; at < length; at++) bits |= bytes[start + at] = text.charCodeAt(at);
    if (bits > 0xff) return false;
    this.gatheredCount = start + length;
    return true;
  }

  private addPiece(text: string): void {
    const { gathered } = this;
    if (gathered !== undefined) {
      const wasFull = this.gatheredCount > GATHERED_BYTES - SHORT_PIECE;
      this.endRun();
      if (wasFull) this.gathered = gathered;
    } else if (text.length > SHORT_PIECE) this.run = 0;
    else if (++this.run > LONG_RUN) this.gathered = new Uint8Array(GATHERED_BYTES);
    if (this.tail.length + text.length < CHUNK) this.tail += text;
    else this.seal(text);
  }

  private endRun(): void {
    const { gathered, gatheredCount } = this;
    this.run = 0;
    if (gathered === undefined) return;
    this.tail += bytesToText(gathered, 0, gatheredCount);
    this.gathered = undefined;
    this.gatheredCount = 0;
  }

  private seal(text: string): void {
    reserveText(this.length + text.length, this.tail.length + text.length);
    if (this.chunks.length !== this.chunkCount) {
      this.chunks = this.chunks.slice(0, this.chunkCount);
      this.chunkEnds = this.chunkEnds.slice(0, this.chunkCount);
    }
    // Unlike `+`, `join` gives a flat string, which frees the many small pieces of the tail.
    const chunk = text.length < CHUNK ? [this.tail, text].join('') : this.tail + text;
    this.head += chunk;
    this.tail = '';
    this.chunkEnds.push(this.head.length);
    this.chunkCount = this.chunks.push(chunk);
  }

  /** The characters from `from` up to but not including `to`, both within the string. */
  slice(from: number, to: number): string {
    this.endRun();
    const sealed = this.head.length;
    if (from >= sealed) return this.tail.slice(from - sealed, to - sealed);
    const paysForCopy = to - from > sealed >> 2 || ++this.reads > sealed >> 6;
    if (this.text !== undefined || paysForCopy) return this.toString().slice(from, to);
    let text = '';
    for (let chunk = this.chunkAt(from); from + text.length < Math.min(to, sealed); chunk++) {
      const start = this.chunkEnds[chunk] - this.chunks[chunk].length;
      text += this.chunks[chunk].slice(Math.max(from - start, 0), to - start);
    }
    return to > sealed ? text + this.tail.slice(0, to - sealed) : text;
  }

  private chunkAt(offset: number): number {
    let low = 0;
    for (let high = this.chunkCount - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (this.chunkEnds[middle] > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** The sum of `measure` over its pieces. `known` serves that measure alone, and keeps running totals of the chunks. */
  sumOf(measure: (piece: string) => number, known: WeakMap<object, number[]>): number {
    this.endRun();
    const { chunks, chunkCount } = this;
    let totals = known.get(chunks);
    if (totals === undefined) known.set(chunks, (totals = [0]));
    for (let at = totals.length - 1; at < chunkCount; at++) totals.push(totals[at] + measure(chunks[at]));
    return totals[chunkCount] + measure(this.tail);
  }

  override spells(text: string): boolean {
    return this.length === text.length && this.toString() === text;
  }

  protected render(): string {
    this.endRun();
    // V8 copies the rope when it is first read.
    spend(this.length);
    return this.head + this.tail;
  }
}

/** `value` followed by `text`. A builder that bears `stamp` is changed in place; pass 0 to change none. */
export function appendText(value: Value, text: string, stamp: number): Value {
  // Scripts write `$list[set list {}]` to take a value out of its variable, and rely on it not being spelled.
  if (text === '' && stamp === 0) return value;
  if (value instanceof TclBuilder) {
    return (stamp !== 0 && value.stamp === stamp ? value : value.fork(stamp)).append(text);
  }
  const head = toText(value);
  if (head.length < CHUNK && text.length < CHUNK) return addShort(head, text);
  if (head.length >= CHUNK && head.length < 2 * CHUNK) flatten(head);
  const builder = new TclBuilder([head], [head.length], 1, head, '');
  builder.stamp = stamp;
  return builder.append(text);
}

// Spelling a text after each write would copy it whole. So it is searched in ever larger windows.
export const FIRST_WINDOW = 128;
export const WINDOW_GROWTH = 8;

export function isBeingBuilt(value: Value): value is TclBuilder {
  return typeof value === 'object' && value.text === undefined && value instanceof TclBuilder;
}

/** The length of a value's string, without flattening a builder. */
export function textLength(value: Value): number {
  if (typeof value === 'string') return value.length;
  return value instanceof TclBuilder ? value.length : toText(value).length;
}

/** Part of a value's string, without flattening a builder. Both offsets lie within the string. */
export function sliceText(value: Value, from: number, to: number): string {
  return value instanceof TclBuilder ? value.slice(from, to) : toText(value).slice(from, to);
}
