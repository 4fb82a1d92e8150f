/** Characters and texts as `-nocase` sees them. */

import { reserveText } from './meter.ts';
import { mapUnits } from './values/code-units.ts';

/** Those that have been asked for. V8 takes a call into its runtime for each. */
let lowerCodes: Uint16Array | undefined;

/** Tcl maps case one UTF-16 unit at a time, so the result is always one unit. */
export function lowerCode(code: number): number {
  if (code < 128) return code >= 65 && code <= 90 ? code + 32 : code;
  lowerCodes ??= new Uint16Array(0x10000);
  return (lowerCodes[code] ||= String.fromCharCode(code).toLowerCase().charCodeAt(0));
}

/** `toLowerCase` makes two characters of the first, looks at the context of the second, and maps surrogates in pairs. */
const IRREGULAR = /[\u0130\u03a3\ud800-\udbff]/;

/** The result has the same length, so that offsets carry over. */
export function foldCase(text: string): string {
  reserveText(text.length);
  return IRREGULAR.test(text) ? mapUnits(text, lowerCode) : text.toLowerCase();
}
