/** Backslash sequences, which scripts and lists share. */

const CONTROL = new Map(Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }));
const HEX_DIGITS = new Map(Object.entries({ x: 2, u: 4, U: 8 }));

export interface Escape {
  readonly text: string;
  /** The offset just after the sequence. */
  readonly end: number;
}

/** Decodes the sequence whose backslash is at `at`, reading no further than `limit`. */
export function readBackslash(source: string, at: number, limit: number): Escape {
  if (at + 1 >= limit) return { text: '\\', end: at + 1 };
  const letter = source[at + 1];
  let end = at + 2;
  if (letter === '\n') {
    while (end < limit && (source[end] === ' ' || source[end] === '\t')) end++;
    return { text: ' ', end };
  }
  if (letter >= '0' && letter <= '7') return readCode(source, at + 1, Math.min(limit, at + 4), 8, 0xff);
  const hexDigits = HEX_DIGITS.get(letter);
  if (hexDigits !== undefined) {
    const escape = readCode(source, end, Math.min(limit, end + hexDigits), 16, 0x10ffff);
    if (escape.end > end) return escape;
  }
  return { text: CONTROL.get(letter) ?? letter, end };
}

function readCode(source: string, start: number, limit: number, radix: number, largest: number): Escape {
  let code = 0;
  let end = start;
  for (; end < limit; end++) {
    const longer = code * radix + parseInt(source[end], radix);
    if (!(longer <= largest)) break;
    code = longer;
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
