/** `binary scan`. */

import { command } from '../../runtime/commands/define.ts';
import { reserveList } from '../../runtime/meter.ts';
import { FEW_BYTES, TclBytes } from '../../runtime/values/bytes.ts';
import { listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { roomFor } from '../../runtime/values/words.ts';
import { slice } from '../strings/slices.ts';
import { FieldReader, NO_COUNT, notEnoughArguments, unitsPerByte } from './fields.ts';
import { byteAt, dataOf, numberTypeOf, readNumber, type Data, type NumberType } from './numbers.ts';
import { finishBytes, startBytes } from './output.ts';

function readString(data: Data, offset: number, count: number, trimmed: boolean): Value {
  while (trimmed && count > 0 && (byteAt(data, offset + count - 1) | 32) === 32) count--;
  if (typeof data !== 'string' && count > FEW_BYTES)
    return slice(new TclBytes(data), offset, offset + count, data.length);
  const bytes = startBytes(count);
  for (let at = 0; at < count; at++) bytes[at] = byteAt(data, offset + at);
  return finishBytes(bytes, count);
}

/** `count` binary or hexadecimal digits, in the order that a field of this `type` has them. */
export function readDigits(type: string, data: Data, offset: number, count: number): Value {
  const perByte = unitsPerByte(type);
  const bits = 8 / perByte;
  const highFirst = type === 'B' || type === 'H';
  const digits = startBytes(count);
  for (let at = 0; at < count; offset++) {
    const byte = byteAt(data, offset);
    for (let shift = 0; shift < 8 && at < count; shift += bits) {
      const digit = (byte >> (highFirst ? 8 - bits - shift : shift)) & ((1 << bits) - 1);
      digits[at++] = digit + (digit < 10 ? 48 : 87);
    }
  }
  return finishBytes(digits, count);
}

function readNumbers(type: NumberType, unsigned: boolean, data: Data, offset: number, count: number): Value {
  reserveList(count);
  const numbers = roomFor(count);
  for (let at = 0; at < count; at++) numbers[at] = readNumber(type, unsigned, data, offset + at * type.size);
  return listOf(numbers);
}

export const binaryScan = command('value formatString ?varName ...?', (args, interp) => {
  const data = dataOf(args[0]);
  let offset = 0;
  let next = 2;
  for (const field = new FieldReader(toText(args[1])); field.next();) {
    if (field.moves()) {
      offset = Math.min(field.seek(offset, data.length), data.length);
      continue;
    }
    const { type, unsigned } = field;
    const number = numberTypeOf(type);
    const perByte = number === undefined ? unitsPerByte(type) : 1 / number.size;
    if (perByte === 0) throw field.badField();
    if (next >= args.length) throw notEnoughArguments();
    const available = Math.floor((data.length - offset) * perByte);
    const count = field.countOr(available);
    if (count > available) break;
    let value;
    if (number === undefined) {
      value =
        perByte === 1 ? readString(data, offset, count, type === 'A') : readDigits(type, data, offset, count);
    } else if (field.count === NO_COUNT) value = readNumber(number, unsigned, data, offset);
    else value = readNumbers(number, unsigned, data, offset, count);
    interp.setVar(args[next++], value);
    offset += Math.ceil(count / perByte);
  }
  return next - 2;
});
