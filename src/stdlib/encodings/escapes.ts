/** The ISO 2022 encodings, in which escape sequences switch between tables. */

import { reserveText } from '../../runtime/meter.ts';
import { roomForUnits, unitsToText } from '../../runtime/values/code-units.ts';
import { type Decoder, type Encoder, type Encoding } from './encoding.ts';
import type { CodeTable } from './table.ts';

interface EscapeScheme {
  /** What the output starts with. */
  readonly announcer: string;
  /** Each sequence and the table that it selects, in order of preference. The first is the initial one. */
  readonly shifts: readonly (readonly [string, string])[];
}

const EAST_ASIAN_SHIFTS = [
  ['\x1b$B', 'jis0208'],
  ['\x1b$@', 'jis0208'],
  ['\x1b$(D', 'jis0212'],
  ['\x1b$A', 'gb2312-raw'],
  ['\x1b$(C', 'ksc5601'],
] as const;

export function escapeSchemes(): ReadonlyMap<string, EscapeScheme> {
  const roman = ['\x1b(J', 'jis0201'] as const;
  return new Map<string, EscapeScheme>([
    [
      'iso2022',
      { announcer: '', shifts: [['\x1b(B', 'iso8859-1'], roman, ['\x1b(T', 'gb1988'], ...EAST_ASIAN_SHIFTS] },
    ],
    ['iso2022-jp', { announcer: '', shifts: [['\x1b(B', 'ascii'], roman, ...EAST_ASIAN_SHIFTS] }],
    [
      'iso2022-kr',
      {
        announcer: '\x1b$)C',
        shifts: [
          ['\x0f', 'iso8859-1'],
          ['\x0e', 'ksc5601'],
        ],
      },
    ],
  ]);
}

type TableOf = (shift: number) => CodeTable;

/** How many bytes from `at` on agree with `sequence`. */
function agreement(bytes: Uint8Array, at: number, sequence: string): number {
  let count = 0;
  while (count < sequence.length && bytes[at + count] === sequence.charCodeAt(count)) count++;
  return count;
}

class EscapeDecoder implements Decoder {
  consumed = 0;

  constructor(
    private readonly sequences: readonly string[],
    private readonly tableOf: TableOf,
    /** A sequence beyond this many selects no table. */
    private readonly shifts: number,
    private shift = 0,
  ) {}

  decode(bytes: Uint8Array, maxChars: number, final: boolean): string {
    reserveText(Math.min(bytes.length, maxChars));
    const units = roomForUnits(Math.min(bytes.length, maxChars));
    let count = 0;
    for (this.consumed = 0; this.consumed < bytes.length && count < maxChars;) {
      const byte = bytes[this.consumed];
      if (byte < 32 && this.sequences.some((sequence) => sequence.charCodeAt(0) === byte)) {
        if (!this.readSequence(bytes)) break;
        continue;
      }
      const character = this.tableOf(this.shift).read(bytes, this);
      if (character < 0) break;
      units[count++] = character;
    }
    if (final && count < maxChars) this.consumed = bytes.length;
    return unitsToText(units, count);
  }

  /** Returns false if the input ends before the sequence can be told. An unknown one is skipped. */
  private readSequence(bytes: Uint8Array): boolean {
    const agreements = this.sequences.map((sequence) => agreement(bytes, this.consumed, sequence));
    const found = this.sequences.findIndex((sequence, at) => agreements[at] === sequence.length);
    if (found >= 0 && found < this.shifts) this.shift = found;
    const length = found >= 0 ? agreements[found] : Math.max(...this.sequences.map(({ length }) => length));
    if (this.consumed + length > bytes.length) return false;
    this.consumed += length;
    return true;
  }

  clone(): Decoder {
    return new EscapeDecoder(this.sequences, this.tableOf, this.shifts, this.shift);
  }
}

class EscapeEncoder implements Encoder {
  private shift = 0;
  private announced = false;

  constructor(
    private readonly scheme: EscapeScheme,
    private readonly tableOf: TableOf,
  ) {}

  encode(text: string, last = false): Uint8Array {
    const { announcer, shifts } = this.scheme;
    reserveText(6 * text.length);
    const bytes = new Uint8Array(6 * text.length + 8);
    let count = 0;
    const emit = (sequence: string): void => {
      for (let at = 0; at < sequence.length; at++) bytes[count++] = sequence.charCodeAt(at);
    };
    const select = (shift: number): void => {
      if (shift >= 0 && shift !== this.shift) emit(shifts[(this.shift = shift)][0]);
    };
    if (!this.announced) emit(announcer);
    this.announced = true;
    for (let at = 0; at < text.length; at++) {
      const character = text.charCodeAt(at);
      if (!this.tableOf(this.shift).has(character)) {
        select(shifts.findIndex((_, shift) => this.tableOf(shift).has(character)));
      }
      count = this.tableOf(this.shift).write(character, bytes, count);
    }
    if (last) select(0);
    return bytes.slice(0, count);
  }

  finish(): Uint8Array {
    return this.announced ? this.encode('', true) : new Uint8Array(0);
  }
}

export function escapeEncoding(
  name: string,
  scheme: EscapeScheme,
  find: (name: string) => CodeTable,
): Encoding {
  const tables: (CodeTable | undefined)[] = [];
  const tableOf: TableOf = (shift) => (tables[shift] ??= find(scheme.shifts[shift][1]));
  const sequences = [...scheme.shifts.map(([sequence]) => sequence), scheme.announcer].filter(Boolean);
  const newDecoder = (): Decoder => new EscapeDecoder(sequences, tableOf, scheme.shifts.length);
  return {
    name,
    decode: (bytes) => newDecoder().decode(bytes, Infinity, true),
    encode: (text) => new EscapeEncoder(scheme, tableOf).encode(text, true),
    newDecoder,
    newEncoder: () => new EscapeEncoder(scheme, tableOf),
  };
}
