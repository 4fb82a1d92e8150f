/**
 * The tables of the legacy encodings, drawn from the host's converter.
 *
 * That converter follows the web's standard, in which `shiftjis`, `euc-kr` and others stand for
 * Microsoft's larger sets. Tcl means the national standards, so each recipe says which rows to take and
 * which characters the two disagree on.
 */

import type { LegacyEncodings } from '../../runtime/host.ts';
import { cns11643Rows, DINGBATS, EBCDIC, gb12345Rows, SYMBOL } from './charts.ts';
import { CodeTable } from './table.ts';

interface Recipe {
  /** The converter's name for it, if that differs. */
  readonly from?: string;
  /** Whether a code of two bytes belongs. Without this there are none. */
  readonly pairs?: (lead: number, trail: number) => boolean;
  /** Each is a code and the characters that start there. */
  readonly changes?: readonly (readonly [number, string])[];
  readonly fallback?: number;
  /** Whether a Latin-1 character that has no code is written as its own number, as a font would show it. */
  readonly font?: boolean;
}

/** A set of 94 by 94 characters, as it appears inside an EUC encoding or as a chart. */
interface Plane {
  readonly from: string | (() => string[]);
  readonly fallback: number;
}

const within = (byte: number, first: number, last: number): boolean => byte >= first && byte <= last;
const anyPair = (): boolean => true;

function buildRecipes(): ReadonlyMap<string, Recipe> {
  const run = (first: number, length: number): string =>
    String.fromCharCode(...Array.from({ length }, (_, at) => first + at));
  const roman: Recipe['changes'] = [
    [0x7e, '‾'],
    [0xa1, run(0xff61, 63)],
  ];
  const shiftJis: Recipe = {
    from: 'shiftjis',
    pairs: (lead) => lead !== 0x87 && lead <= 0xea,
    changes: [
      [0x8160, '〜‖'],
      [0x817c, '−'],
      [0x8191, '¢£'],
      [0x81ca, '¬'],
    ],
  };
  const chinese: Recipe = {
    from: 'gb2312',
    pairs: (lead, trail) => trail > 0xa0 && (within(lead, 0xa1, 0xa9) || within(lead, 0xb0, 0xf7)),
    changes: [
      [0x80, '\x80'],
      [0xa1a4, '・'],
      [0xa1aa, '―'],
    ],
  };
  const apple: Recipe = {
    changes: [
      [0xbd, '\u03a9'],
      [0xdb, '€'],
      [0xf0, '\uf8ff'],
    ],
  };
  const plain = [
    ...[437, 737, 775, 850, 852, 855, 857, 860, 861, 862, 863, 864, 865, 866, 869, 874].map(
      (page) => `cp${page}`,
    ),
    ...[0, 1, 2, 3, 4, 5, 6, 7, 8].map((page) => `cp125${page}`),
    ...[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16].map((part) => `iso8859-${part}`),
    ...[
      'ascii',
      'iso8859-1',
      'koi8-r',
      'koi8-u',
      'macCentEuro',
      'macGreek',
      'macThai',
      'macUkraine',
      'tis-620',
    ],
  ];
  return new Map<string, Recipe>([
    ...plain.map((name): [string, Recipe] => [name, {}]),
    ['macRoman', apple],
    ['macIceland', apple],
    ['macRomania', { changes: [[0xf0, '\uf8ff']] }],
    [
      'macTurkish',
      {
        changes: [
          [0xbd, '\u03a9'],
          [0xf0, '\uf8ff'],
        ],
      },
    ],
    [
      'macCroatian',
      {
        changes: [
          [0xbd, '\u03a9'],
          [0xd8, '\uf8ff'],
          [0xdb, '€'],
        ],
      },
    ],
    [
      'macCyrillic',
      {
        changes: [
          [0xa2, 'Ґ'],
          [0xb6, 'ґ'],
          [0xff, '€'],
        ],
      },
    ],
    ['symbol', { from: 'ascii', changes: [[0x20, SYMBOL]], font: true }],
    ['dingbats', { from: 'ascii', changes: [[0x20, DINGBATS]], font: true }],
    [
      'macDingbats',
      {
        from: 'ascii',
        changes: [
          [0x20, DINGBATS],
          [0x80, run(0xf8d7, 14)],
        ],
        font: true,
      },
    ],
    ['ebcdic', { from: 'ascii', changes: [[0, EBCDIC]], fallback: 0x6f }],
    ['jis0201', { from: 'ascii', changes: roman }],
    ['gb1988', { from: 'ascii', changes: [[0x24, '¥'], ...roman] }],
    ['cp932', { pairs: (lead) => !within(lead, 0xf0, 0xf9) }],
    ['cp936', { pairs: anyPair }],
    ['cp949', { pairs: anyPair }],
    ['cp950', { pairs: anyPair }],
    ['big5', { from: 'cp950', pairs: anyPair }],
    ['shiftjis', shiftJis],
    ['macJapan', { ...shiftJis, changes: [...(shiftJis.changes ?? []), [0xfd, '©™…']] }],
    ['euc-cn', chinese],
    ['gb2312', chinese],
    ['euc-kr', { pairs: (lead, trail) => lead > 0xa0 && trail > 0xa0 }],
    [
      'euc-jp',
      {
        pairs: (lead) => lead !== 0xad && lead <= 0xf4,
        changes: [
          [0xa1c1, '〜‖'],
          [0xa1dd, '−'],
          [0xa1f1, '¢£'],
          [0xa2cc, '¬'],
        ],
      },
    ],
  ]);
}

const PLANES: Readonly<Record<string, Plane>> = {
  jis0208: { from: 'euc-jp', fallback: 0x2129 },
  jis0212: { from: 'euc-jp', fallback: 0x2244 },
  'gb2312-raw': { from: 'euc-cn', fallback: 0x233f },
  gb12345: { from: gb12345Rows, fallback: 0x233f },
  cns11643: { from: cns11643Rows, fallback: 0x2129 },
  ksc5601: { from: 'euc-kr', fallback: 0x233f },
};

/** In EUC-JP this byte goes before a character of JIS X 0212. */
const SINGLE_SHIFT_3 = 0x8f;

const JAPANESE = ['shiftjis', 'cp932', 'euc-jp'];

/** JIS and Microsoft read six codes as different characters. Text from either side gets the same codes. */
function joinTwins({ codes }: CodeTable): void {
  for (const twins of ['〜～', '‖∥', '−－', '¢￠', '£￡', '¬￢']) {
    const [standard, microsoft] = [twins.charCodeAt(0), twins.charCodeAt(1)];
    codes[standard] = codes[microsoft] = codes[standard] || codes[microsoft];
  }
}

/** The legacy tables of one converter, each built on first use. */
export class LegacyTables {
  private readonly recipes = buildRecipes();
  private readonly tables = new Map<string, CodeTable>();

  constructor(private readonly converter: LegacyEncodings) {}

  names(): string[] {
    return [...this.recipes.keys(), ...Object.keys(PLANES)];
  }

  /** `name` is one of `names()`. */
  get(name: string): CodeTable {
    const recipe = this.recipes.get(name);
    const table =
      this.tables.get(name) ?? (recipe ? this.follow(recipe, recipe.from ?? name) : this.plane(name));
    this.tables.set(name, table);
    return table;
  }

  /** The one character that `bytes` stand for, or 0. */
  private character(from: string, ...bytes: number[]): number {
    const text = this.converter.decode(Uint8Array.from(bytes), from);
    return text.length === 1 && text !== '\ufffd' ? text.charCodeAt(0) : 0;
  }

  private follow({ pairs, changes = [], fallback, font }: Recipe, from: string): CodeTable {
    const table = new CodeTable(fallback);
    const define = (code: number, character: number): void => {
      const rival = table.codes[character];
      table.define(code, character);
      if (rival === 0) return;
      const preferred = this.converter.encode(String.fromCharCode(character), from);
      if (preferred.reduce((joined, byte) => (joined << 8) | byte, 0) !== code)
        table.codes[character] = rival;
    };
    for (let lead = 1; lead < 256; lead++) {
      const single = this.character(from, lead);
      if (single !== 0) define(lead, single);
      for (let trail = 0x40; single === 0 && pairs && trail < 255; trail++) {
        const character = pairs(lead, trail) ? this.character(from, lead, trail) : 0;
        if (character !== 0) define((lead << 8) | trail, character);
      }
      // The control characters from 80 to 9F keep their places wherever those are free.
      if (single === 0 && lead < 0xa0 && table.leads[lead] === 0) table.define(lead, lead);
    }
    for (const [code, text] of changes) {
      for (let at = 0; at < text.length; at++) table.define(code + at, text.charCodeAt(at));
    }
    for (let character = 1; font && character < 256; character++) table.codes[character] ||= character;
    if (JAPANESE.includes(from)) joinTwins(table);
    return table;
  }

  private plane(name: string): CodeTable {
    const { from, fallback } = PLANES[name];
    const table = new CodeTable(fallback, true);
    if (typeof from !== 'string') {
      from().forEach((row, lead) => {
        for (let trail = 0; trail < row.length; trail++)
          if (row[trail] !== ' ') table.define(0x2121 + (lead << 8) + trail, row.charCodeAt(trail));
      });
      return table;
    }
    for (let lead = 0xa1; lead < 0xff; lead++) {
      for (let trail = 0xa1; trail < 0xff; trail++) {
        const code = (lead << 8) | trail;
        const character =
          name === 'jis0212'
            ? this.character(from, SINGLE_SHIFT_3, lead, trail)
            : this.get(from).characters[code];
        if (character !== 0) table.define(code & 0x7f7f, character);
      }
    }
    if (name === 'jis0208') joinTwins(table);
    return table;
  }
}
