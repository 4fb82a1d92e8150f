/** Parsing the template of `format`. */

import { tclError, type Completion } from '../../runtime/completion.ts';
import { reserve } from '../../runtime/meter.ts';
import { FIELD_BYTES } from './templates.ts';

/** A width or precision that is not given, and one that is given as `*`. */
export const ABSENT = -1;
export const FROM_ARGUMENT = -2;

const INT_MAX = 2 ** 31 - 1;

/** One conversion, with the literal text before it. */
export class Field {
  /** The argument named by `%n$`, counted from 0. */
  position: number | undefined = undefined;
  leftAligned = false;
  alternate = false;
  zeroPadded = false;
  /** What a number that is not negative starts with. */
  plusSign = '';
  /** Whether a `*` takes the width from the arguments. */
  widthStar = false;
  width = 0;
  precision = ABSENT;
  /** False for a `*` with no point before it, which takes an argument and ignores it. */
  usesPrecision = true;
  /** The size of an integer; `Infinity` for `ll`. */
  bits = 64;
  /** Empty if the template ends first. */
  conversion = '';
  /** A fault that is reported only when formatting gets this far. */
  fault: (() => Completion) | undefined = undefined;

  constructor(readonly before: string) {}
}

interface FormatTemplate {
  readonly fields: readonly Field[];
  readonly after: string;
}

export function mixedSpecifiers(): Completion {
  return tclError('cannot mix "%" and "%n$" conversion specifiers', 'TCL', 'FORMAT', 'MIXEDSPECTYPES');
}

export function positionOutOfRange(): Completion {
  return tclError('"%n$" argument index out of range', 'TCL', 'FORMAT', 'INDEXRANGE');
}

function overflow(): Completion {
  return tclError('max size for a Tcl value exceeded', 'TCL', 'FORMAT', 'OVERFLOW');
}

/** The offset after the run of digits at `at`. */
export function afterDigits(text: string, at: number): number {
  while (at < text.length && text.charCodeAt(at) >= 48 && text.charCodeAt(at) <= 57) at++;
  return at;
}

export function parseFormat(text: string): FormatTemplate {
  const fields: Field[] = [];
  let literal = '';
  for (let at = 0; ;) {
    const percent = text.indexOf('%', at);
    if (percent < 0) return { fields, after: literal + text.slice(at) };
    reserve(FIELD_BYTES);
    if (text[percent + 1] === '%') {
      literal += text.slice(at, percent + 1);
      at = percent + 2;
      continue;
    }
    const field = new Field(literal + text.slice(at, percent));
    literal = '';
    at = parseField(field, text, percent + 1);
    fields.push(field);
    if ((field.position === undefined) !== (fields[0].position === undefined)) field.fault = mixedSpecifiers;
  }
}

function parseField(field: Field, text: string, at: number): number {
  let end = afterDigits(text, at);
  if (end > at && text[end] === '$') {
    field.position = Number(text.slice(at, end)) - 1;
    at = end + 1;
  }
  for (; ; at++) {
    if (text[at] === '-') field.leftAligned = true;
    else if (text[at] === '#') field.alternate = true;
    else if (text[at] === '0') field.zeroPadded = true;
    else if (text[at] === '+') field.plusSign = '+';
    else if (text[at] === ' ') field.plusSign ||= ' ';
    else break;
  }
  end = afterDigits(text, at);
  field.width = Number(text.slice(at, end));
  field.widthStar = end === at && text[at] === '*';
  at = field.widthStar ? at + 1 : end;

  const hasPoint = text[at] === '.';
  if (hasPoint) at++;
  end = afterDigits(text, at);
  if (hasPoint) field.precision = Number(text.slice(at, end));
  if (end === at && text[at] === '*') {
    field.precision = FROM_ARGUMENT;
    field.usesPrecision = hasPoint;
    end++;
  }
  at = end;
  if (field.width > INT_MAX || field.precision > INT_MAX) field.fault = overflow;

  if (text.startsWith('ll', at)) field.bits = Infinity;
  else if (text[at] === 'h') field.bits = 16;
  at += field.bits === Infinity ? 2 : text[at] === 'h' || text[at] === 'l' ? 1 : 0;
  field.conversion = text.charAt(at);
  return at + 1;
}
