/** The zone abbreviations that `clock scan` reads in its input. */

/** Hours east of Greenwich, and the names for each. A star marks summer time. */
const ZONES = `-12 idlw, -11 nt, -10 hst cat ahst, -9 yst hdt*, -8 pst ydt*, -7 mst pdt*, -6 cst mdt*, -5 est cdt*,
  -4 ast edt*, -3.5 nft nst, -3 adt*, -2.5 ndt*, -2 at, -1 wat, 0 gmt ut utc uct wet, 1 bst* cet met mewt swt fwt,
  2 cest* mest* sst* fst* eet, 3 eest* bt, 3.5 it, 4 zp4, 5 zp5, 5.5 ist, 6 zp6, 7 wast, 7.5 jt, 8 wadt* cct,
  9 jst kst, 9.5 cast, 10 jdt* kdt* east gst, 10.5 cadt*, 11 eadt*, 12 nzt nzst idle, 13 nzdt*`;

/** The military letters, from 12 hours west to 12 hours east. */
const LETTERS = 'yxwvutsrqponzabcdefghiklm';

interface Abbreviation {
  readonly hours: number;
  readonly summer: boolean;
}

let abbreviations: Map<string, Abbreviation> | undefined;

/** `word` is in lower case. */
export function findAbbreviation(word: string): Abbreviation | undefined {
  if (abbreviations === undefined) {
    abbreviations = new Map([...LETTERS].map((letter, at) => [letter, { hours: at - 12, summer: false }]));
    for (const entry of ZONES.split(',')) {
      const [hours, ...names] = entry.trim().split(' ');
      for (const name of names)
        abbreviations.set(name.replace('*', ''), { hours: Number(hours), summer: name.endsWith('*') });
    }
  }
  return abbreviations.get(word);
}
