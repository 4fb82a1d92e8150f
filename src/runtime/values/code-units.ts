/** Between strings and arrays of their character codes. */

import { passingBytes } from './passing-bytes.ts';

type Codes = Uint8Array | Uint16Array;

export const SURROGATE = /[\ud800-\udfff]/;

/** A Latin-1 code as a JavaScript regular expression spells it. */
export function hexEscape(code: number): string {
  return `\\x${code.toString(16).padStart(2, '0')}`;
}

const FEW_UNITS = 24;
const ARGUMENTS_PER_CALL = 8192;

/** The string of a few codes. Spreading an array into one call costs several times as much. */
export function fewToText(codes: Codes, from: number, to: number): string {
  let text = '';
  let at = from;
  for (; at + 4 <= to; at += 4)
    text += String.fromCharCode(codes[at], codes[at + 1], codes[at + 2], codes[at + 3]);
  for (; at < to; at++) text += String.fromCharCode(codes[at]);
  return text;
}

function manyToText(codes: Codes, from: number, to: number): string {
  if (to - from <= FEW_UNITS) return fewToText(codes, from, to);
  let text = '';
  for (let at = from; at < to; at += ARGUMENTS_PER_CALL) {
    const piece = codes.subarray(at, Math.min(at + ARGUMENTS_PER_CALL, to));
    text += Reflect.apply(String.fromCharCode, undefined, piece);
  }
  return text;
}

/** One byte for each character. A platform that can do these by copying memory replaces them. */
export const latin1Converter = {
  read: (bytes: Uint8Array, from: number, to: number): string => manyToText(bytes, from, to),
  /** Writes the low byte of each character, from the start of `bytes`. */
  write(bytes: Uint8Array, text: string): void {
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  },
};

/** The same for two bytes each. */
export const utf16Converter = {
  read: (units: Uint16Array, count: number): string => manyToText(units, 0, count),
};

/** The string of the first `count` UTF-16 units. */
export function unitsToText(units: Uint16Array, count: number): string {
  if (count <= FEW_UNITS) return fewToText(units, 0, count);
  const bytes = passingBytes(count);
  for (let at = 0; at < count; at++) {
    if (units[at] > 0xff) return utf16Converter.read(units, count);
    bytes[at] = units[at];
  }
  return latin1Converter.read(bytes, 0, count);
}

const SHARED_UNITS = 1 << 13;
let sharedUnits: Uint16Array | undefined;

/** Room for at least `count` units, to fill in and hand to `unitsToText` before any other call of this. */
export function roomForUnits(count: number): Uint16Array {
  return count > SHARED_UNITS ? new Uint16Array(count) : (sharedUnits ??= new Uint16Array(SHARED_UNITS));
}

export function mapUnits(text: string, map: (code: number) => number): string {
  const units = roomForUnits(text.length);
  for (let at = 0; at < text.length; at++) units[at] = map(text.charCodeAt(at));
  return unitsToText(units, text.length);
}
