/** Reading a script from a file, however it was saved. */

import type { Stream } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserveText } from '../../runtime/meter.ts';
import { joinBytes } from '../channels/byte-queue.ts';
import { orFail } from '../channels/posix.ts';
import { findEncoding, systemEncoding } from '../encodings/registry.ts';
import { openStream } from './open.ts';

const PIECE = 1 << 16;

/** The text of a script. Without an `encoding`, a byte-order mark overrides the system's. */
function decodeScript(interp: Interpreter, bytes: Uint8Array, encoding?: string): string {
  const mark = encoding === undefined ? (bytes[0] << 8) | bytes[1] : 0;
  if (mark === 0xfeff) bytes = bytes.map((_, at) => bytes[at ^ 1]);
  if (mark === 0xfeff || mark === 0xfffe) encoding = 'unicode';
  else if (mark === 0xefbb && bytes[2] === 0xbf) encoding = 'utf-8';
  const text = (encoding === undefined ? systemEncoding(interp) : findEncoding(interp, encoding)).decode(
    bytes,
  );
  const end = text.indexOf('\x1a');
  const script = text.slice(text.startsWith('\ufeff') ? 1 : 0, end < 0 ? text.length : end);
  return script.includes('\r') ? script.replace(/\r\n?/g, '\n') : script;
}

export function readToEnd(stream: Stream): Uint8Array {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for (let piece; (piece = stream.read?.(PIECE, true))?.length;) {
    reserveText((length += piece.length), piece.length);
    pieces.push(piece);
  }
  return joinBytes(pieces);
}

export function readScript(interp: Interpreter, name: string, encoding?: string): string {
  const bytes = orFail(`couldn't read file "${name}"`, () => {
    const stream = openStream(interp, name, { read: true });
    try {
      return readToEnd(stream);
    } finally {
      stream.close?.();
    }
  });
  return decodeScript(interp, bytes, encoding);
}
