/** `binary format`. It measures the result in one pass over the template, and fills it in a second. */

import { tclError } from '../../runtime/completion.ts';
import { spend } from '../../runtime/meter.ts';
import { latin1Converter } from '../../runtime/values/code-units.ts';
import { toList } from '../../runtime/values/list.ts';
import { digitValue } from '../../runtime/values/short-numbers.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { stringLength } from '../strings/slices.ts';
import { ALL, type Field, fieldsOf, NO_COUNT, notEnoughArguments } from './fields.ts';
import { byteAt, dataOf, writeNumber } from './numbers.ts';
import { fillBytes, fillFromBits, fillFromHex, finishBytes, LOOPED, startBytes } from './output.ts';

/** How many bytes a field that takes `value` fills. */
function sizeOf(field: Field, value: Value): number {
  if (field.number === undefined)
    return field.sizeOf(field.countOr(field.count === ALL ? stringLength(value) : 0));
  if (field.count === NO_COUNT) return field.number.size;
  const { length } = toList(value);
  if (field.count > length) throw tclError('number of elements in list does not match count');
  return field.sizeOf(field.countOr(length));
}

function measure(fields: readonly Field[], args: Value[]): number {
  let length = 0;
  for (let at = 0, offset = 0, next = 1; at < fields.length; at++) {
    const field = fields[at];
    if (field.fault !== undefined) throw tclError(field.fault);
    if (field.count === ALL && field.type === 'x') throw tclError('cannot use "*" in format string with "x"');
    if (!field.moves && next === args.length) throw notEnoughArguments();
    offset = field.moves ? field.seek(offset, length) : offset + sizeOf(field, args[next++]);
    length = Math.max(length, offset);
  }
  return length;
}

function writeString(field: Field, value: Value, bytes: Uint8Array, offset: number): number {
  const data = dataOf(value);
  const count = field.countOr(data.length);
  const given = Math.min(count, data.length);
  const filler = field.type === 'A' ? 32 : 0;
  if (given <= LOOPED) for (let at = 0; at < given; at++) bytes[offset + at] = byteAt(data, at);
  else if (typeof data !== 'string') bytes.set(data.subarray(0, given), offset);
  else latin1Converter.write(bytes.subarray(offset), data.slice(0, given));
  fillBytes(bytes, filler, offset + given, offset + count);
  return count;
}

/** Binary or hexadecimal digits. The capital letters put the first digit in the high end of a byte. */
function writeDigits(field: Field, text: string, bytes: Uint8Array, offset: number): number {
  const { perByte } = field;
  const bits = (8 / perByte) | 0;
  const highFirst = field.type === 'B' || field.type === 'H';
  const count = field.countOr(text.length);
  const size = Math.ceil(count / perByte);
  bytes.fill(0, offset, offset + size);
  const given = Math.min(count, text.length);
  const digits = text.slice(0, given);
  const filled =
    bits === 1
      ? fillFromBits(bytes, offset, digits, highFirst)
      : fillFromHex(bytes, offset, digits, highFirst);
  offset += filled;
  for (let at = perByte * filled; at < given; offset++) {
    let byte = 0;
    for (let shift = 0; shift < 8 && at < given; shift += bits) {
      const digit = digitValue(text.charCodeAt(at++));
      if (digit >> bits !== 0)
        throw tclError(`expected ${bits === 1 ? 'binary' : 'hexadecimal'} string but got "${text}" instead`);
      byte |= digit << (highFirst ? 8 - bits - shift : shift);
    }
    bytes[offset] = byte;
  }
  return size;
}

function writeField(field: Field, value: Value, bytes: Uint8Array, offset: number): number {
  const { number } = field;
  if (number === undefined) {
    if (field.perByte === 1) return writeString(field, value, bytes, offset);
    return writeDigits(field, toText(value), bytes, offset);
  }
  if (field.count === NO_COUNT) {
    writeNumber(number, value, bytes, offset);
    return number.size;
  }
  const list = toList(value);
  const count = field.countOr(list.length);
  for (let at = 0; at < count; at++) writeNumber(number, list.at(at), bytes, offset + at * number.size);
  return count * number.size;
}

export function binaryFormat(args: Value[]): Value {
  const fields = fieldsOf(args[0]);
  const length = measure(fields, args);
  const bytes = startBytes(length);
  let offset = 0;
  let reached = 0;
  let next = 1;
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at];
    const start = offset;
    if (field.moves) offset = field.seek(offset, reached);
    else offset += writeField(field, args[next++], bytes, offset);
    if (field.moves && field.type === 'x') bytes.fill(0, start, offset);
    if (offset - start > 256) spend(offset - start);
    reached = Math.max(reached, offset);
  }
  return finishBytes(bytes, length);
}
