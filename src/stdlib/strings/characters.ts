/** The Unicode properties of characters. Like tclsh, these look at one UTF-16 unit at a time. */

import { lowerCode } from '../../runtime/folding.ts';

export const enum Trait {
  Alpha = 1,
  Digit = 2,
  Connector = 4,
  Upper = 8,
  Lower = 16,
  Space = 32,
  Control = 64,
  Punct = 128,
  Graph = 256,
  Separator = 512,
  Ascii = 1024,
  Hex = 2048,
  /** Set in every entry of the table that has been worked out. */
  Known = 4096,
  Word = Alpha | Digit | Connector,
}

let table: Uint16Array | undefined;

/** ASCII is by far the most asked about, and sparing it the Unicode patterns saves compiling them. */
function asciiTraits(character: string): number {
  const code = character.charCodeAt(0);
  if (code < 32 || code === 127) return Trait.Control | (code >= 9 && code <= 13 ? Trait.Space : 0);
  if (code === 32) return Trait.Space | Trait.Separator;
  if (code >= 48 && code <= 57) return Trait.Graph | Trait.Digit | Trait.Hex;
  const letter = code | 32;
  if (letter >= 97 && letter <= 122) {
    return (
      Trait.Graph | Trait.Alpha | (code < 97 ? Trait.Upper : Trait.Lower) | (letter <= 102 ? Trait.Hex : 0)
    );
  }
  return (
    Trait.Graph | ('$+<=>^`|~'.includes(character) ? 0 : Trait.Punct) | (code === 95 ? Trait.Connector : 0)
  );
}

function unicodeTraits(character: string): number {
  const patterns: [Trait, RegExp][] = [
    [Trait.Alpha, /\p{L}/u],
    [Trait.Digit, /\p{Nd}/u],
    [Trait.Connector, /\p{Pc}/u],
    [Trait.Upper, /\p{Lu}/u],
    [Trait.Lower, /\p{Ll}/u],
    [Trait.Space, /[\p{Z}\x85\u180e\u200b\u2060\ufeff]/u],
    [Trait.Control, /[\p{Cc}\p{Cf}\p{Co}]/u],
    [Trait.Punct, /\p{P}/u],
    [Trait.Graph, /[^\p{C}\p{Z}]/u],
    [Trait.Separator, /\p{Z}/u],
  ];
  return patterns.reduce((traits, [trait, pattern]) => traits | (pattern.test(character) ? trait : 0), 0);
}

/** The sum of the `Trait`s of a character. */
export function traitsOf(code: number): number {
  return table?.[code] || learn(code);
}

function learn(code: number): number {
  const character = String.fromCharCode(code);
  const traits = code < 128 ? Trait.Ascii | asciiTraits(character) : unicodeTraits(character);
  return ((table ??= new Uint16Array(0x10000))[code] = traits | Trait.Known);
}

export function isSpace(code: number): boolean {
  return code < 128 ? code === 32 || (code >= 9 && code <= 13) : (traitsOf(code) & Trait.Space) !== 0;
}

/** Those that have been asked for, as for `lowerCode`. */
let upperCodes: Uint16Array | undefined;

/** Unicode's simple mapping: a letter such as `ß`, whose capital is two letters, stays as it is. */
export function upperCode(code: number): number {
  if (code < 128) return code >= 97 && code <= 122 ? code - 32 : code;
  upperCodes ??= new Uint16Array(0x10000);
  return (upperCodes[code] ||= findUpper(code));
}

function findUpper(code: number): number {
  const upper = String.fromCharCode(code).toUpperCase();
  if (upper.length === 1) return upper.charCodeAt(0);
  // The Greek letters with a subscript iota have one-letter capitals eight or nine places on.
  return lowerCode(code + 8) === code ? code + 8 : lowerCode(code + 9) === code ? code + 9 : code;
}

export function titleCode(code: number): number {
  // The digraphs DŽ, LJ, NJ and DZ come in threes: upper, title and lower. Georgian has no title case.
  if (code >= 0x1c4 && code <= 0x1cc) return code - ((code - 0x1c4) % 3) + 1;
  if (code >= 0x1f1 && code <= 0x1f3) return 0x1f2;
  return code >= 0x10d0 && code <= 0x10ff ? code : upperCode(code);
}
