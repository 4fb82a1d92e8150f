/** What an encoding is. None of them ever fails: bad bytes are read as Latin-1, and missing characters become `?`. */

export interface Decoder {
  /** At most `maxChars` characters. An unfinished one at the end is left unread, unless the input is `final`. */
  decode(bytes: Uint8Array, maxChars: number, final: boolean): string;
  /** How many bytes the last `decode` read. */
  readonly consumed: number;
  /** A decoder in the same state, for reading ahead. */
  clone(): Decoder;
}

export interface Encoder {
  encode(text: string): Uint8Array;
  /** Whatever must end the output, such as a shift back to ASCII. */
  finish(): Uint8Array;
}

export interface Encoding {
  readonly name: string;
  decode(bytes: Uint8Array): string;
  encode(text: string): Uint8Array;
  newDecoder(): Decoder;
  newEncoder(): Encoder;
}

/** What a decoding function has read. */
export interface Progress {
  consumed: number;
}

type Decode = (bytes: Uint8Array, maxChars: number, final: boolean, progress: Progress) => string;

class StatelessDecoder implements Decoder {
  consumed = 0;

  constructor(private readonly read: Decode) {}

  decode(bytes: Uint8Array, maxChars: number, final: boolean): string {
    return this.read(bytes, maxChars, final, this);
  }

  clone(): Decoder {
    return new StatelessDecoder(this.read);
  }
}

/** An encoding in which a character does not depend on those before it. */
export function statelessEncoding(name: string, decode: Decode, encode: Encoding['encode']): Encoding {
  return {
    name,
    decode: (bytes) => decode(bytes, Infinity, true, { consumed: 0 }),
    encode,
    newDecoder: () => new StatelessDecoder(decode),
    newEncoder: () => ({ encode, finish: () => new Uint8Array(0) }),
  };
}
