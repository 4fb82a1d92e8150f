/** `binary decode`: hexadecimal, base64 or uuencoded text as bytes. */

import type { Definition } from '../../runtime/commands/command.ts';
import { pureVariadic } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import { reserveText } from '../../runtime/meter.ts';
import { isListSpace } from '../../runtime/values/list-syntax.ts';
import { digitValue } from '../../runtime/values/short-numbers.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { fillFromHex, finishBytes, startBytes } from './output.ts';

function invalid(what: string, text: string, at: number): Completion {
  return tclError(`invalid ${what} "${text[at]}" at position ${at}`, 'TCL', 'BINARY', 'DECODE', 'INVALID');
}

/** Gathers digits of a few bits each into bytes. Bits left over at the end are dropped. */
class BitPacker {
  count = 0;
  readonly bytes: Uint8Array;
  private held = 0;
  private bits = 0;

  constructor(capacity: number) {
    this.bytes = startBytes(capacity);
  }

  add(digit: number, width: number): void {
    this.held = (this.held << width) | digit;
    if ((this.bits += width) >= 8) this.bytes[this.count++] = this.held >> (this.bits -= 8);
  }

  dropSpareBits(): void {
    this.bits = 0;
  }

  finish(): Value {
    return finishBytes(this.bytes, this.count);
  }
}

function decodeHex(text: string, strict: boolean): Value {
  const output = new BitPacker(text.length >> 1);
  output.count = fillFromHex(output.bytes, 0, text);
  for (let at = 2 * output.count; at < text.length; at++) {
    const digit = digitValue(text.charCodeAt(at));
    if (digit < 16) output.add(digit, 4);
    else if (strict || !isListSpace(text.charCodeAt(at))) throw invalid('hexadecimal digit', text, at);
  }
  return output.finish();
}

function base64Digit(code: number): number {
  if (code >= 97) return code <= 122 ? code - 71 : -1;
  if (code >= 65) return code <= 90 ? code - 65 : -1;
  if (code >= 48) return code <= 57 ? code + 4 : -1;
  return code === 43 ? 62 : code === 47 ? 63 : -1;
}

/** The platform is slow to refuse a text, so a short one is not offered to it. */
const SHORT_BASE64 = 40;

/** The platform takes digits and white space, with the right padding or none. Checking first would cost far more. */
function decodeTidyBase64(text: string): string | undefined {
  try {
    return atob(text);
  } catch {
    return undefined;
  }
}

function decodeBase64(text: string, strict: boolean): Value {
  reserveText(text.length);
  const bytes = text.length > SHORT_BASE64 ? decodeTidyBase64(text) : undefined;
  const padding = text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0;
  // Under `strict`, the length tells that no white space was skipped.
  const isRight = bytes !== undefined && (!strict || 4 * (bytes.length + padding) === 3 * text.length);
  return isRight ? bytes : decodeAnyBase64(text, strict);
}

/** Padding ends the data. Unless `strict`, whatever does not belong is skipped. */
function decodeAnyBase64(text: string, strict: boolean): Value {
  const output = new BitPacker(Math.ceil(text.length * 0.75));
  let digits = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = base64Digit(text.charCodeAt(at));
    if (digit >= 0) {
      output.add(digit, 6);
      digits++;
    } else if (text[at] === '=' && (!strict || digits % 4 >= 2)) {
      if (strict) checkPadding(text, at, 4 - (digits % 4));
      return output.finish();
    } else if (strict) throw invalid('base64 character', text, at);
  }
  if (strict && digits % 4 === 1) throw invalid('base64 character', text, text.length - 1);
  return output.finish();
}

function checkPadding(text: string, start: number, length: number): void {
  const last = Math.min(start + length, text.length) - 1;
  if (text[last] !== '=' || last < text.length - 1) throw invalid('base64 character', text, last);
}

/** Each line starts with a digit that gives its number of bytes. */
function decodeUu(text: string, strict: boolean): Value {
  const output = new BitPacker(Math.ceil(text.length * 0.75) + 3);
  let at = 0;
  /** The next digit, or -1 at the end of the text. */
  const nextDigit = (inLine: boolean): number => {
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= 32 && code <= 96) return (text.charCodeAt(at++) - 32) & 63;
      if (strict && inLine && code === 10) throw shortData();
      if (strict ? !inLine || !isListSpace(code) : !inLine && !isListSpace(code)) {
        throw invalid('uuencode character', text, at);
      }
    }
    return -1;
  };
  for (let length; (length = nextDigit(false)) >= 0;) {
    const end = output.count + length;
    do {
      if (at >= text.length && output.count === end) break;
      for (let place = 0; place < 4; place++) {
        const digit = Math.max(nextDigit(true), 0);
        if (output.count < end) output.add(digit, 6);
      }
    } while (output.count < end && at < text.length);
    if (strict && output.count < end) throw shortData();
    output.dropSpareBits();
    for (; at < text.length && (text.charCodeAt(at) < 32 || text.charCodeAt(at) > 96); at++) {
      if (text[at] === '\n') {
        at++;
        break;
      }
      if (strict || !isListSpace(text.charCodeAt(at))) throw invalid('uuencode character', text, at);
    }
  }
  return output.finish();
}

function shortData(): Completion {
  return tclError('short uuencode data', 'TCL', 'BINARY', 'DECODE', 'SHORT');
}

function decoder(decode: (text: string, strict: boolean) => Value): Definition {
  return pureVariadic('?options? data', (args) => {
    if (args.length === 2) choose(args[0], ['-strict'], 'option', true);
    return decode(toText(args[args.length - 1]), args.length === 2);
  });
}

export const decoders = {
  hex: decoder(decodeHex),
  uuencode: decoder(decodeUu),
  base64: decoder(decodeBase64),
};
