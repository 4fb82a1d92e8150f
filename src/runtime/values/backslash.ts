/** Backslash sequences, which scripts and lists share. */

import { reserve } from '../meter.ts';
import { digitValue } from './short-numbers.ts';

/** Each sequence adds two links to a chain of strings. */
const SEQUENCE_BYTES = 64;
/** What each letter from a to z stands for. */
const AFTER_BACKSLASH = '\x07\bcde\fghijklm\nopq\rs\tu\vwxyz';

export interface Escape {
  readonly text: string;
  /** The offset just after the sequence. */
  readonly end: number;
}

/** Decodes the sequence whose backslash is at `at`, reading no further than `limit`. */
export function readBackslash(source: string, at: number, limit: number): Escape {
  if (at + 1 >= limit) return { text: '\\', end: at + 1 };
  reserve(SEQUENCE_BYTES);
  const letter = source[at + 1];
  let end = at + 2;
  if (letter === '\n') {
    while (end < limit && (source[end] === ' ' || source[end] === '\t')) end++;
    return { text: ' ', end };
  }
  const code = source.charCodeAt(at + 1);
  if (code >= 48 && code <= 55) return readCode(source, at + 1, Math.min(limit, at + 4), 8, 0xff);
  const hexDigits = letter === 'x' ? 2 : letter === 'u' ? 4 : letter === 'U' ? 8 : 0;
  if (hexDigits > 0) {
    const escape = readCode(source, end, Math.min(limit, end + hexDigits), 16, 0x10ffff);
    if (escape.end > end) return escape;
  }
  return { text: code >= 97 && code <= 122 ? AFTER_BACKSLASH[code - 97] : letter, end };
}

function readCode(source: string, start: number, limit: number, radix: number, largest: number): Escape {
  let code = 0;
  let end = start;
  for (; end < limit; end++) {
    const digit = digitValue(source.charCodeAt(end));
    if (digit >= radix || code * radix + digit > largest) break;
    code = code * radix + digit;
  }
  // Tcl 8.6 cannot write a character beyond 16 bits as one escape.
  return { text: String.fromCharCode(code > 0xffff ? 0xfffd : code), end };
}

/** Replaces every backslash sequence between two offsets. */
export function collapseBackslashes(source: string, start: number, end: number): string {
  let text = '';
  let copied = start;
  for (let at = start; at < end;) {
    if (source.charCodeAt(at) !== 92) {
      at++;
      continue;
    }
    const escape = readBackslash(source, at, end);
    text += source.slice(copied, at) + escape.text;
    at = copied = escape.end;
  }
  return text + source.slice(copied, end);
}
