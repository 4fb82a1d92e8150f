/** `binary format`. It measures the result in one pass over the template, and fills it in a second. */

import { tclError } from '../../runtime/completion.ts';
import { spend } from '../../runtime/meter.ts';
import { toList } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { digitValue } from '../strings/characters.ts';
import { stringLength } from '../strings/slices.ts';
import { ALL, FieldReader, NO_COUNT, notEnoughArguments, unitsPerByte } from './fields.ts';
import { byteAt, dataOf, numberTypeOf, writeNumber } from './numbers.ts';
import { finishBytes, startBytes } from './output.ts';

/** How many bytes a field that takes `value` fills. */
function sizeOf(field: FieldReader, value: Value | undefined): number {
  const number = numberTypeOf(field.type);
  const perByte = number === undefined ? unitsPerByte(field.type) : 0;
  if (number === undefined && perByte === 0) throw field.badField();
  if (value === undefined) throw notEnoughArguments();
  if (number === undefined)
    return Math.ceil(field.countOr(field.count === ALL ? stringLength(value) : 0) / perByte);
  if (field.count === NO_COUNT) return number.size;
  const { length } = toList(value);
  if (field.count > length) throw tclError('number of elements in list does not match count');
  return number.size * field.countOr(length);
}

function measure(template: string, args: Value[]): number {
  let offset = 0;
  let length = 0;
  let next = 1;
  for (const field = new FieldReader(template); field.next();) {
    if (field.type === 'x' && field.count === ALL) throw tclError('cannot use "*" in format string with "x"');
    offset = field.moves() ? field.seek(offset, length) : offset + sizeOf(field, args[next++]);
    length = Math.max(length, offset);
  }
  return length;
}

function writeString(field: FieldReader, value: Value, bytes: Uint8Array, offset: number): number {
  const data = dataOf(value);
  const count = field.countOr(data.length);
  const given = Math.min(count, data.length);
  const filler = field.type === 'A' ? 32 : 0;
  for (let at = 0; at < given; at++) bytes[offset + at] = byteAt(data, at);
  for (let at = given; at < count; at++) bytes[offset + at] = filler;
  return count;
}

/** Binary or hexadecimal digits. The capital letters put the first digit in the high end of a byte. */
function writeDigits(field: FieldReader, text: string, bytes: Uint8Array, offset: number): number {
  const perByte = unitsPerByte(field.type);
  const bits = 8 / perByte;
  const highFirst = field.type === 'B' || field.type === 'H';
  const count = field.countOr(text.length);
  const size = Math.ceil(count / perByte);
  bytes.fill(0, offset, offset + size);
  for (let at = 0; at < count && at < text.length; at++) {
    const digit = digitValue(text.charCodeAt(at));
    if (digit >= 1 << bits) {
      throw tclError(`expected ${bits === 1 ? 'binary' : 'hexadecimal'} string but got "${text}" instead`);
    }
    const shift = (at % perByte) * bits;
    bytes[offset + Math.floor(at / perByte)] |= digit << (highFirst ? 8 - bits - shift : shift);
  }
  return size;
}

function writeField(field: FieldReader, value: Value, bytes: Uint8Array, offset: number): number {
  const number = numberTypeOf(field.type);
  if (number === undefined) {
    if (unitsPerByte(field.type) === 1) return writeString(field, value, bytes, offset);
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
  const template = toText(args[0]);
  const length = measure(template, args);
  const bytes = startBytes(length);
  let offset = 0;
  let reached = 0;
  let next = 1;
  for (const field = new FieldReader(template); field.next();) {
    const start = offset;
    if (field.moves()) offset = field.seek(offset, reached);
    else offset += writeField(field, args[next++], bytes, offset);
    if (field.type === 'x') bytes.fill(0, start, offset);
    if (offset - start > 256) spend(offset - start);
    reached = Math.max(reached, offset);
  }
  return finishBytes(bytes, length);
}
