/** `string toupper`, `tolower` and `totitle`. */

import type { Positional } from '../../runtime/commands/command.ts';
import { lowerCode } from '../../runtime/folding.ts';
import { reserveText } from '../../runtime/meter.ts';
import { mapUnits } from '../../runtime/values/code-units.ts';
import { toIndex } from '../../runtime/values/position.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { titleCode, upperCode } from './characters.ts';

function isAscii(text: string): boolean {
  if (text.length > 32) {
    reserveText(text.length);
    return !/[^\0-\x7f]/.test(text);
  }
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 127) return false;
  return true;
}

/** tclsh converts in place, so it leaves alone a letter whose other case takes more bytes. */
function withinSize(code: number, mapped: number): number {
  return code < 0x800 && mapped >= 0x800 ? code : mapped;
}

function lowerInPlace(code: number): number {
  return withinSize(code, lowerCode(code));
}

export function lowerText(text: string): string {
  return isAscii(text) ? text.toLowerCase() : mapUnits(text, lowerInPlace);
}

export function upperText(text: string): string {
  return isAscii(text) ? text.toUpperCase() : mapUnits(text, (code) => withinSize(code, upperCode(code)));
}

export function titleText(text: string): string {
  if (text === '') return text;
  const first = text.charCodeAt(0);
  // Georgian capitals are not lowered inside a title.
  const rest = isAscii(text)
    ? text.slice(1).toLowerCase()
    : mapUnits(text.slice(1), (code) => (code >= 0x1c90 && code <= 0x1cbf ? code : lowerInPlace(code)));
  return String.fromCharCode(withinSize(first, titleCode(first))) + rest;
}

export function convertCase(convert: (text: string) => string): Positional {
  return (value: Value, first?: Value, last?: Value) => {
    const text = toText(value);
    if (first === undefined) return convert(text);
    const from = Math.max(toIndex(first, text.length - 1), 0);
    const to = (last === undefined ? from : toIndex(last, text.length - 1)) + 1;
    return to <= from ? text : text.slice(0, from) + convert(text.slice(from, to)) + text.slice(to);
  };
}
