/** `format`. */

import { pureVariadic } from '../../runtime/commands/define.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import { reserveText } from '../../runtime/meter.ts';
import { exponential, fixed, general } from '../../runtime/values/float-digits.ts';
import { requireInteger, toDouble, toInt, type Integer } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { ABSENT, FROM_ARGUMENT, parseFormat, positionOutOfRange, type Field } from './format-fields.ts';
import { TemplateCache } from './templates.ts';

const templates = new TemplateCache(parseFormat);

function missingArgument(field: Field): Completion {
  if (field.position !== undefined) return positionOutOfRange();
  return tclError('not enough arguments for all format specifiers', 'TCL', 'FORMAT', 'FIELDVARMISMATCH');
}

function formatAll(args: Value[]): Value {
  const { fields, after } = templates.get(args[0]);
  let result = '';
  let next = 1;
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at];
    if (field.fault !== undefined) throw field.fault();
    if (field.position !== undefined) next = field.position + 1;
    if (next < 1 || next >= args.length) throw missingArgument(field);
    let { width, precision, leftAligned } = field;
    if (field.widthStar) {
      if (next + 1 >= args.length) throw missingArgument(field);
      width = toInt(args[next++]);
      leftAligned ||= width < 0;
      width = Math.abs(width);
    }
    if (precision === FROM_ARGUMENT) {
      if (next + 1 >= args.length) throw missingArgument(field);
      precision = Math.max(toInt(args[next++]), 0);
      if (!field.usesPrecision) precision = ABSENT;
    }
    if (width > 256) reserveText(width);
    const text = convert(field, args[next++], width, precision, leftAligned);
    if (text.length > 256) reserveText(result.length + text.length, text.length);
    result += field.before + text;
  }
  return result + after;
}

function pad(text: string, width: number, leftAligned: boolean, filler: string): string {
  if (text.length >= width) return text;
  return leftAligned ? text.padEnd(width, filler) : text.padStart(width, filler);
}

function convert(field: Field, value: Value, width: number, precision: number, leftAligned: boolean): string {
  switch (field.conversion) {
    case 's': {
      const text = precision === ABSENT ? toText(value) : toText(value).slice(0, precision);
      return pad(text, width, leftAligned, field.zeroPadded ? '0' : ' ');
    }
    case 'd':
    case 'i':
    case 'u':
      return pad(formatInteger(field, value, 10, width, precision), width, leftAligned, ' ');
    case 'x':
    case 'X':
      return pad(formatInteger(field, value, 16, width, precision), width, leftAligned, ' ');
    case 'o':
      return pad(formatInteger(field, value, 8, width, precision), width, leftAligned, ' ');
    case 'b':
      return pad(formatInteger(field, value, 2, width, precision), width, leftAligned, ' ');
    case 'c': {
      const code = toInt(value);
      const character = String.fromCharCode(code >>> 16 === 0 ? code : 0xfffd);
      return pad(character, width, leftAligned, field.zeroPadded ? '0' : ' ');
    }
    case 'f':
    case 'e':
    case 'E':
    case 'g':
    case 'G':
      return pad(formatFloat(field, value, leftAligned ? 0 : width, precision), width, leftAligned, ' ');
    case '':
    case '\0':
      throw tclError('format string ended in middle of field specifier', 'TCL', 'FORMAT', 'INCOMPLETE');
  }
  throw tclError(`bad field specifier "${field.conversion}"`, 'TCL', 'FORMAT', 'BADTYPE');
}

function truncate(integer: Integer, bits: number, signed: boolean): Integer {
  if (bits === Infinity || (bits === 64 && typeof integer === 'number' && (signed || integer >= 0)))
    return integer;
  return signed ? BigInt.asIntN(bits, BigInt(integer)) : BigInt.asUintN(bits, BigInt(integer));
}

function formatInteger(field: Field, value: Value, radix: number, width: number, precision: number): string {
  const { conversion, bits } = field;
  if (conversion === 'u' && bits === Infinity) {
    throw tclError('unsigned bignum format is invalid', 'TCL', 'FORMAT', 'BADUNSIGNED');
  }
  const signed = bits === Infinity || (radix === 10 && conversion !== 'u');
  const integer = truncate(requireInteger(value), bits, signed);
  const magnitude = integer < 0 ? -integer : integer;
  let digits = radix === 10 ? `${magnitude}` : magnitude.toString(radix);
  if (conversion === 'X') digits = digits.toUpperCase();
  let prefix = integer < 0 ? '-' : signed ? field.plusSign : '';
  if (field.alternate && radix === 8) digits = digits === '0' ? digits : `0${digits}`;
  else if (field.alternate && radix !== 10) prefix += `0${conversion}`;
  if (precision > 256) reserveText(precision);
  const least = precision !== ABSENT ? precision : field.zeroPadded ? width - prefix.length : 0;
  return prefix + pad(digits, least, false, '0');
}

function formatFloat(field: Field, value: Value, width: number, precision: number): string {
  const { conversion, alternate } = field;
  const double = toDouble(value);
  const magnitude = Math.abs(double);
  const sign = double < 0 || Object.is(double, -0) ? '-' : field.plusSign;
  const capitals = conversion === 'E' || conversion === 'G';
  if (magnitude === Infinity) return sign + (capitals ? 'INF' : 'inf');
  const places = precision === ABSENT ? 6 : precision;
  let digits;
  if (conversion === 'f') digits = fixed(magnitude, places);
  else if (conversion === 'e' || conversion === 'E') digits = exponential(magnitude, places);
  else digits = general(magnitude, places, alternate);
  if (alternate && !digits.includes('.')) digits = digits.replace(/e|$/, '.$&');
  if (capitals) digits = digits.toUpperCase();
  return sign + (field.zeroPadded ? pad(digits, width - sign.length, false, '0') : digits);
}

export const format = pureVariadic('formatString ?arg ...?', formatAll);
