/** `binary encode`: bytes as hexadecimal, base64 or uuencoded text. */

import { command, pure } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import { reserveText, spendOn } from '../../runtime/meter.ts';
import { bytesToText, hasWideCharacter, toBytes } from '../../runtime/values/bytes.ts';
import { toInt } from '../../runtime/values/number.ts';
import { TextOutput } from '../../runtime/values/text-output.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { dataOf } from './numbers.ts';
import { finishBytes, startBytes } from './output.ts';
import { readDigits } from './scan.ts';

const USAGE = '?-maxlen len? ?-wrapchar char? data';

/** The low six bits as a digit. Zero is a backquote, and not a space. */
function uuDigit(bits: number): number {
  return ((bits - 1) & 63) + 33;
}

/** Each line gives its number of bytes, and then those bytes, six bits to a digit, with no padding. */
function uuLines(data: Uint8Array, bytesPerLine: number, lineEnd: string): Value {
  const lines = Math.ceil(data.length / bytesPerLine);
  const length = Math.ceil((data.length * 4) / 3) + lines * (1 + lineEnd.length);
  // The last group of digits is written whole.
  const output = startBytes(length + 2);
  for (let at = 0, count = 0; at < data.length;) {
    const size = Math.min(bytesPerLine, data.length - at);
    output[count++] = uuDigit(size);
    const digitsEnd = count + Math.ceil((size * 4) / 3);
    for (const end = at + size; at < end; at += 3) {
      const group =
        (data[at] << 16) | (at + 1 < end ? data[at + 1] << 8 : 0) | (at + 2 < end ? data[at + 2] : 0);
      output[count++] = uuDigit(group >> 18);
      output[count++] = uuDigit(group >> 12);
      output[count++] = uuDigit(group >> 6);
      output[count++] = uuDigit(group);
    }
    count = digitsEnd;
    for (let place = 0; place < lineEnd.length; place++) output[count++] = lineEnd.charCodeAt(place);
  }
  return finishBytes(output, length);
}

function base64Digits(data: Value): string {
  const text = toText(data);
  reserveText(Math.ceil(text.length / 3) * 4);
  return btoa(hasWideCharacter(text) ? bytesToText(toBytes(data)) : text);
}

function badLength(): Completion {
  return tclError('line length out of range', 'TCL', 'BINARY', 'ENCODE', 'LINE_LENGTH');
}

interface Layout {
  lineLength: number;
  lineEnd: string;
}

/** `check` sees the layout after each option, so that the first fault is the one reported. */
function readLayout(name: Value, args: Value[], lineLength: number, check: (layout: Layout) => void): Layout {
  if (args.length % 2 === 0) throw wrongArgs(name, USAGE);
  const layout = { lineLength, lineEnd: '\n' };
  for (let at = 0; at < args.length - 1; at += 2) {
    if (choose(args[at], ['-maxlen', '-wrapchar'], 'option', true) === '-maxlen')
      layout.lineLength = toInt(args[at + 1]);
    else layout.lineEnd = toText(args[at + 1]);
    check(layout);
  }
  return layout;
}

const base64 = command(
  USAGE,
  (args, _, name) => {
    const { lineLength, lineEnd } = readLayout(name, args, 0, (layout) => {
      if (layout.lineLength < 0) throw badLength();
    });
    const text = base64Digits(args[args.length - 1]);
    if (lineLength === 0) return text;
    const output = new TextOutput();
    for (let at = 0; at < text.length; at += lineLength) {
      if (at > 0) output.add(lineEnd);
      output.add(text.slice(at, at + lineLength));
    }
    return output.finish();
  },
  { max: Infinity },
);

function checkUuLayout({ lineLength, lineEnd }: Layout): void {
  if (lineLength < 5 || lineLength > 85) throw badLength();
  spendOn(lineEnd);
  if (!/^[\t\v\f\r]*\n?$/.test(lineEnd)) {
    throw tclError('invalid wrapchar; will defeat decoding', 'TCL', 'BINARY', 'ENCODE', 'WRAPCHAR');
  }
}

const uuencode = command(
  USAGE,
  (args, _, name) => {
    const { lineLength, lineEnd } = readLayout(name, args, 61, checkUuLayout);
    return uuLines(toBytes(args[args.length - 1]), 3 * ((lineLength - 1) >> 2), lineEnd);
  },
  { max: Infinity },
);

const hex = pure('data', (value) => {
  const data = dataOf(value);
  return readDigits('H', data, 0, 2 * data.length);
});

export const encoders = { hex, uuencode, base64 };
