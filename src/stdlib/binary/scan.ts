/** `binary scan`. */

import type { Definition, Positional } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { type Outputs, outputsOf, deliverOutputs } from '../../runtime/commands/outputs.ts';
import { type Completion, tclError } from '../../runtime/completion.ts';
import { reserveList, reserveText, spend, spendOn } from '../../runtime/meter.ts';
import { isBeingBuilt, TclBuilder } from '../../runtime/values/builder.ts';
import { bytesValue, FEW_BYTES, hasWideCharacter, TclBytes, toBytes } from '../../runtime/values/bytes.ts';
import { listOf } from '../../runtime/values/list.ts';
import type { Value } from '../../runtime/values/value.ts';
import { roomFor } from '../../runtime/values/words.ts';
import { slice } from '../strings/slices.ts';
import { type Field, fieldsAround, fieldsOf, NO_COUNT, notEnoughArguments, unitsPerByte } from './fields.ts';
import { byteAt, dataOf, readNumber, type Data, type NumberType } from './numbers.ts';
import { finishBytes, LOOPED, startBytes } from './output.ts';
import { platformDigits } from './platform.ts';

const HEX_DIGITS = Uint8Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));

function bytesOf(data: Data, from: number, to: number): Uint8Array {
  return typeof data === 'string' ? toBytes(data.slice(from, to)) : data.subarray(from, to);
}

function readString(data: Data, offset: number, count: number, trimmed: boolean): Value {
  if (trimmed) spend(count);
  while (trimmed && count > 0 && (byteAt(data, offset + count - 1) | 32) === 32) count--;
  if (typeof data !== 'string') return slice(new TclBytes(data), offset, offset + count, data.length);
  if (count > LOOPED) {
    const part = slice(data, offset, offset + count, data.length) as string;
    spendOn(part);
    return hasWideCharacter(part) ? bytesValue(toBytes(part)) : part;
  }
  const bytes = startBytes(count);
  for (let at = 0; at < count; at++) bytes[at] = byteAt(data, offset + at);
  return finishBytes(bytes, count);
}

/** `count` binary or hexadecimal digits, in the order that a field of this `type` has them. */
export function readDigits(type: string, data: Data, offset: number, count: number): Value {
  const { hex } = platformDigits;
  if (type === 'H' && count > 2 * LOOPED && count % 2 === 0 && hex !== undefined) {
    reserveText(count);
    return hex(bytesOf(data, offset, offset + count / 2));
  }
  const perByte = unitsPerByte(type);
  const size = Math.ceil(count / perByte);
  const digits = startBytes(size * perByte);
  const spell = perByte === 2 ? spellNibbles : spellBits;
  const isHighFirst = type === 'B' || type === 'H';
  if (size > FEW_BYTES) spell(digits, bytesOf(data, offset, offset + size), 0, size, isHighFirst);
  else spell(digits, data, offset, size, isHighFirst);
  return finishBytes(digits, count);
}

/** This and `spellBits` reverse a byte's digits by flipping the low bits of their places. */
function spellNibbles(
  digits: Uint8Array,
  data: Data,
  offset: number,
  size: number,
  isHighFirst: boolean,
): void {
  const flip = isHighFirst ? 1 : 0;
  for (let at = 0; at < size; at++) {
    const byte = byteAt(data, offset + at);
    digits[(at << 1) ^ flip] = HEX_DIGITS[byte & 15];
    digits[((at << 1) | 1) ^ flip] = HEX_DIGITS[byte >> 4];
  }
}

function spellBits(digits: Uint8Array, data: Data, offset: number, size: number, isHighFirst: boolean): void {
  const flip = isHighFirst ? 7 : 0;
  for (let at = 0; at < 8 * size; at += 4) {
    const nibble = byteAt(data, offset + (at >> 3)) >> (at & 4);
    digits[at ^ flip] = 48 | (nibble & 1);
    digits[(at | 1) ^ flip] = 48 | ((nibble >> 1) & 1);
    digits[(at | 2) ^ flip] = 48 | ((nibble >> 2) & 1);
    digits[(at | 3) ^ flip] = 48 | ((nibble >> 3) & 1);
  }
}

function readNumbers(type: NumberType, unsigned: boolean, data: Data, offset: number, count: number): Value {
  reserveList(count);
  const numbers = roomFor(count);
  for (let at = 0; at < count; at++) numbers[at] = readNumber(type, unsigned, data, offset + at * type.size);
  return listOf(numbers);
}

/** Scripts go through data of any length this way. */
function readEachByte(bytes: Uint8Array, unsigned: boolean): Value {
  reserveList(bytes.length);
  const numbers = roomFor(bytes.length);
  const spare = unsigned ? 0 : 24;
  for (let at = 0; at < bytes.length; at++) numbers[at] = (bytes[at] << spare) >> spare;
  return listOf(numbers);
}

function readField(field: Field, data: Data, offset: number, count: number): Value {
  const { type, number, unsigned } = field;
  if (number === undefined)
    return field.perByte === 1
      ? readString(data, offset, count, type === 'A')
      : readDigits(type, data, offset, count);
  if (field.count === NO_COUNT) return readNumber(number, unsigned, data, offset);
  const size = count * number.size;
  if (size <= FEW_BYTES) return readNumbers(number, unsigned, data, offset, count);
  const bytes = bytesOf(data, offset, offset + size);
  return number.size === 1 ? readEachByte(bytes, unsigned) : readNumbers(number, unsigned, bytes, 0, count);
}

/** The variables before a fault in the template are set all the same. */
function scanFields(source: Value, fields: readonly Field[], variables: number): Outputs {
  // A buffer that is still growing is read a field at a time, since spelling it would copy it whole.
  const data = isBeingBuilt(source) ? source : dataOf(source);
  const { length } = data;
  const values = roomFor(variables);
  let fault: Completion | undefined;
  let filled = 0;
  for (let at = 0, offset = 0; at < fields.length && fault === undefined; at++) {
    const field = fields[at];
    if (field.fault !== undefined) fault = tclError(field.fault);
    else if (field.moves) offset = Math.min(field.seek(offset, length), length);
    else if (filled === variables) fault = notEnoughArguments();
    else {
      const available = field.countIn(length - offset);
      const count = field.countOr(available);
      if (count > available) break;
      const end = offset + field.sizeOf(count);
      values[filled++] =
        data instanceof TclBuilder
          ? readField(field, data.slice(offset, end), 0, count)
          : readField(field, data, offset, count);
      offset = end;
    }
  }
  return outputsOf(filled === variables ? values : values.slice(0, filled), fault ?? filled);
}

export const binaryScan: Definition = {
  ...command('value formatString ?varName ...?', (args, interp) =>
    deliverOutputs(interp, scanFields(args[0], fieldsOf(args[1]), args.length - 2), args, 2),
  ),
  plan({ length }) {
    const apply: Positional = function binaryScan(source, template) {
      return scanFields(source, fieldsOf(template), length - 2);
    };
    const between = (before: string, after: string): Positional | undefined => {
      const fieldsWith = fieldsAround(before, after);
      if (fieldsWith === undefined) return undefined;
      return function binaryScan(source, count) {
        return scanFields(source, fieldsWith(count), length - 2);
      };
    };
    return length > 2 ? { from: 0, to: 2, apply, between } : undefined;
  },
};
