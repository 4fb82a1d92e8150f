/** Strings that can carry a cached form, and the cache that lends one to long bare strings. */

import { Sightings } from '../sightings.ts';
import { TclObject, type Value } from './value.ts';

/** Where a literal was written. */
export interface Origin {
  readonly file: string | undefined;
  readonly line: number;
  /** The line of an offset in the literal, where counting its own newlines could be wrong. */
  lineAt?(offset: number): number;
}

/** A value that began as a string. */
export class TclText extends TclObject {
  override form: unknown = undefined;

  constructor(
    text: string,
    readonly origin: Origin | undefined = undefined,
  ) {
    super();
    this.text = text;
  }

  protected render(): string {
    return this.text as string;
  }
}

/** Shorter strings are too many, and parsed too soon, to be worth a place in the table. */
export const LONG = 48;
const SETS = 64;
const SPARE_CHARACTERS = 4 << 20;
const LONGEST_RECURRING = SPARE_CHARACTERS >> 4;

/** Strings and their holders, in sets of two with the newer first. */
const recentTexts = new Array<string>(2 * SETS).fill('');
const recentHolders = new Array<TclText | undefined>(2 * SETS).fill(undefined);
/** Those that have had to be parsed again, as the rows of a table do. It starts afresh when it is full. */
const recurring = { holders: new Map<string, TclText>(), characters: 0 };
let sightings: Sightings | undefined;
/** A script takes a short list apart in a few commands in a row, or goes round a few, such as the lines of a program. */
const recentShorts = new Array<TclText>(SETS).fill(new TclText(''));

/**
 * The object that keeps this value's cached form, if it is worth keeping one. Parse its string, which may be a copy.
 *
 * A bare string has nowhere to put a form, which would make `lindex $text $i` in a loop quadratic.
 * So the long strings parsed most recently, or more than once, are found again here, however they arrived.
 */
export function formHolder(value: Value): TclObject | undefined {
  if (typeof value === 'object') return value;
  if (typeof value !== 'string') return undefined;
  if (value.length < LONG) return shortHolder(value);
  const length = value.length;
  const set = 2 * ((length * 7 + value.charCodeAt(length >> 1) * 3 + value.charCodeAt(length - 3)) % SETS);
  if (recentTexts[set] === value) return recentHolders[set];
  const holder = recentTexts[set + 1] === value ? recentHolders[set + 1] : holderAnew(value);
  recentTexts[set + 1] = recentTexts[set];
  recentHolders[set + 1] = recentHolders[set];
  recentTexts[set] = value;
  recentHolders[set] = holder;
  return holder;
}

function shortHolder(text: string): TclText {
  const { length } = text;
  const place =
    length === 0
      ? 0
      : (length * 11 +
          text.charCodeAt(0) * 5 +
          text.charCodeAt(length >> 1) * 3 +
          text.charCodeAt(length - 1)) %
        SETS;
  const known = recentShorts[place];
  return known.text === text ? known : (recentShorts[place] = new TclText(text));
}

function holderAnew(text: string): TclText {
  const kept = recurring.holders.size > 0 ? recurring.holders.get(text) : undefined;
  if (kept !== undefined) return kept;
  if (text.length > SPARE_CHARACTERS / recentTexts.length) makeRoom();
  if (text.length > LONGEST_RECURRING) return new TclText(text);
  return (sightings ??= new Sightings()).comesAgain(text) ? keep(text) : new TclText(text);
}

function keep(text: string): TclText {
  if ((recurring.characters += text.length) > SPARE_CHARACTERS) {
    recurring.holders.clear();
    recurring.characters = text.length;
  }
  const copy = unshared(text);
  const holder = new TclText(copy);
  recurring.holders.set(copy, holder);
  return holder;
}

/** V8 copies a shorter one. */
const SHORTEST_SLICE = 13;

/** A string that holds no other. V8 makes a slice point into the whole string, and keep that alive. */
export function unshared(text: string): string {
  if (text.length < SHORTEST_SLICE) return text;
  // Joining two pieces makes a new flat string, where `+` would only point to them.
  return [text[0], text.slice(1)].join('');
}

/** Keeps the cache from pinning more than a few of the largest strings. */
function makeRoom(): void {
  const lengths = recentTexts.map(({ length }) => length);
  const total = lengths.reduce((sum, length) => sum + length);
  if (total <= SPARE_CHARACTERS + 4 * Math.max(...lengths)) return;
  recentTexts.fill('');
  recentHolders.fill(undefined);
}
