/** The encodings that need no tables. */

import { reserve, reserveText } from '../../runtime/meter.ts';
import { bytesToText, copyLowBytes, hasWideCharacter } from '../../runtime/values/bytes.ts';
import { latin1Converter, roomForUnits, SURROGATE, unitsToText } from '../../runtime/values/code-units.ts';
import { passingBytes } from '../../runtime/values/passing-bytes.ts';
import { statelessEncoding, type Encoding, type Progress } from './encoding.ts';

const QUESTION_MARK = 63;
/** Below this many bytes a loop beats a call into the engine's own converter. */
const SHORT = 32;
/** Beyond this many characters it does not matter that the converter makes an array of its own. */
const LONG = 512;
/** V8 is many times slower to find one of these than any `SURROGATE`. */
const LONE_SURROGATE = /[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]/;
const NOT_ONE_BYTE = /[\0\x80-\uffff]/;
const SEQUENCE_START = /[\xc0-\xf4][\x80-\xbf]/;

let nativeDecoder: InstanceType<typeof TextDecoder> | undefined;
let nativeEncoder: InstanceType<typeof TextEncoder> | undefined;

/** How many bytes a sequence that starts with `lead` has. */
function sequenceLength(lead: number): number {
  return lead < 0xc0 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** Where the input ends if an unfinished last character is left out. */
function wholeLength(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0 && at >= bytes.length - 3; at--) {
    if ((bytes[at] & 0xc0) !== 0x80) return at + sequenceLength(bytes[at]) > bytes.length ? at : bytes.length;
  }
  return bytes.length;
}

/** The code point of the `length` bytes at `at`, or -1. Like tclsh it allows surrogates, and C0 80 for NUL. */
function codePointAt(bytes: Uint8Array, at: number, length: number): number {
  if (length === 1 || at + length > bytes.length) return -1;
  let code = bytes[at] & (0xff >> (length + 1));
  for (let next = at + 1; next < at + length; next++) {
    if ((bytes[next] & 0xc0) !== 0x80) return -1;
    code = (code << 6) | (bytes[next] & 0x3f);
  }
  if (length === 2) return code >= 0x80 || code === 0 ? code : -1;
  return code >= (length === 3 ? 0x800 : 0x10000) && code <= 0x10ffff ? code : -1;
}

function decodeUtf8(bytes: Uint8Array, maxChars: number, final: boolean, progress: Progress): string {
  const end = final ? bytes.length : wholeLength(bytes);
  reserveText(Math.min(end, maxChars));
  if (end >= SHORT && end <= maxChars) {
    nativeDecoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
    const text = nativeDecoder.decode(bytes.subarray(0, end));
    progress.consumed = end;
    if (!text.includes('\ufffd')) return text;
    // Most input that is not UTF-8 is Latin-1 throughout.
    const plain = latin1Converter.read(bytes, 0, end);
    if (!SEQUENCE_START.test(plain)) return plain;
  }
  const units = roomForUnits(Math.min(end, maxChars + 1));
  let count = 0;
  let at = 0;
  while (at < end && count < maxChars) {
    const length = sequenceLength(bytes[at]);
    const code = codePointAt(bytes, at, length);
    if (code > 0xffff) {
      units[count++] = 0xd7c0 + (code >> 10);
      units[count++] = 0xdc00 + (code & 0x3ff);
    } else units[count++] = code < 0 ? bytes[at] : code;
    at += code < 0 ? 1 : length;
  }
  progress.consumed = at;
  return unitsToText(units, count);
}

/** With `internal`, in the form that tclsh keeps in memory: NUL takes two bytes, and each surrogate three. */
function encodeUnits(text: string, internal: boolean): Uint8Array {
  const bytes = passingBytes(internalLength(text));
  let count = 0;
  for (let at = 0; at < text.length; at++) {
    const code = internal ? text.charCodeAt(at) : (text.codePointAt(at) as number);
    if (code < 0x80 && (code !== 0 || !internal)) {
      bytes[count++] = code;
      continue;
    }
    const trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[count++] = (0xff80 >> trailing) | (code >> (6 * trailing));
    for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6)
      bytes[count++] = 0x80 | ((code >> shift) & 0x3f);
    if (trailing === 3) at++;
  }
  return count === bytes.length ? bytes : bytes.subarray(0, count);
}

/** The number of bytes that tclsh would keep for this string. */
export function internalLength(text: string): number {
  reserve(text.length);
  let length = text.length;
  if (length >= SHORT && !NOT_ONE_BYTE.test(text)) return length;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80 || code === 0) length += code < 0x800 ? 1 : 2;
  }
  return length;
}

function encodeUtf8(text: string): Uint8Array {
  if (text.length < SHORT || (SURROGATE.test(text) && LONE_SURROGATE.test(text)))
    return encodeUnits(text, false);
  reserve(text.length);
  nativeEncoder ??= new TextEncoder();
  if (text.length > LONG) return nativeEncoder.encode(text);
  const bytes = passingBytes(3 * text.length);
  return bytes.subarray(0, nativeEncoder.encodeInto(text, bytes).written);
}

function decodeBytes(bytes: Uint8Array, maxChars: number, _final: boolean, progress: Progress): string {
  progress.consumed = Math.min(bytes.length, maxChars);
  return bytesToText(bytes, 0, progress.consumed);
}

function encodeLatin1(text: string): Uint8Array {
  return text.length < SHORT || hasWideCharacter(text) ? encodeUpTo(0xff, text) : copyLowBytes(text);
}

function encodeUpTo(highest: number, text: string): Uint8Array {
  reserve(text.length);
  const bytes = passingBytes(text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    bytes[at] = code <= highest ? code : QUESTION_MARK;
  }
  return bytes;
}

function decodeUtf16(bytes: Uint8Array, maxChars: number, final: boolean, progress: Progress): string {
  const count = Math.min(bytes.length >> 1, maxChars);
  reserveText(count);
  const units = roomForUnits(count);
  for (let at = 0; at < count; at++) units[at] = bytes[2 * at] | (bytes[2 * at + 1] << 8);
  progress.consumed = final && count < maxChars ? bytes.length : 2 * count;
  return unitsToText(units, count);
}

function encodeUtf16(text: string): Uint8Array {
  reserveText(2 * text.length);
  const bytes = passingBytes(2 * text.length);
  for (let at = 0; at < text.length; at++) {
    bytes[2 * at] = text.charCodeAt(at);
    bytes[2 * at + 1] = text.charCodeAt(at) >> 8;
  }
  return bytes;
}

export const utf8 = statelessEncoding('utf-8', decodeUtf8, encodeUtf8);
export const latin1 = statelessEncoding('iso8859-1', decodeBytes, encodeLatin1);

export const BUILT_IN_ENCODINGS: readonly Encoding[] = [
  utf8,
  latin1,
  statelessEncoding('ascii', decodeBytes, (text) => encodeUpTo(0x7f, text)),
  statelessEncoding('identity', decodeUtf8, (text) => encodeUnits(text, true)),
  statelessEncoding('unicode', decodeUtf16, encodeUtf16),
];
