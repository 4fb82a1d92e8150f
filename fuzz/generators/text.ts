/** Small tools for writing a grammar as templates. */

import fc from 'fast-check';

export type Text = fc.Arbitrary<string>;

/** ``tcl`set ${name} ${value}` `` makes a choice for each hole. Backslashes are taken as they are. */
export function tcl(fixed: TemplateStringsArray, ...holes: Text[]): Text {
  return fc.tuple(...holes).map((chosen) => String.raw(fixed, ...chosen));
}

export function pick(...texts: string[]): Text {
  return fc.constantFrom(...texts);
}

/** One of the words of `text`. */
export function word(text: string): Text {
  return pick(...text.trim().split(/\s+/));
}

export function several(item: Text, separator: string, minLength: number, maxLength: number): Text {
  return fc.array(item, { minLength, maxLength, size: 'max' }).map((items) => items.join(separator));
}

/** Shrinks toward the first choice. */
export function either(...choices: Text[]): Text {
  return fc.oneof({ withCrossShrink: true }, ...choices);
}

/** `usual`, but one time in `odds` it is `rare`. */
export function mostly(usual: Text, rare: Text, odds: number): Text {
  return fc.oneof(
    { withCrossShrink: true },
    { arbitrary: usual, weight: odds - 1 },
    { arbitrary: rare, weight: 1 },
  );
}

export function between(min: number, max: number): Text {
  return fc.noBias(fc.integer({ min, max })).map(String);
}

/** Any text as one word of a script. */
export function quoted(text: Text): Text {
  const escape = (character: string): string =>
    /[!-~]/.test(character)
      ? `\\${character}`
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.map((raw) => `"${raw.replace(/[^ -~]|["$[\\\]{}]/g, escape)}"`);
}
