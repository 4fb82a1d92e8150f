/** Where a script is cut into parts, each of which is compiled when the one before has run. No script can tell. */

/** Bytecode takes tens of times the memory of its text, so the parts of a longer script are not kept. */
const LONGEST_KEPT = 1 << 18;
/** Short enough for such a part's code to die young. */
export const PART = 1 << 13;

/** A file that has nothing to do on this Tcl, or has been loaded already, leaves by a line like this. */
const EARLY_RETURN = /^if [^\n]{0,200}\{\s{0,40}return\b/gm;
/** Less than this is compiled sooner than a part is started. */
const LEAST_SPARED = 2000;

export function keepsParts({ length }: string): boolean {
  return length <= LONGEST_KEPT;
}

/** The part that begins at `from` has the commands that start before this offset. */
export function endOfPart(text: string, from: number): number {
  if (!keepsParts(text)) return Math.min(from + PART, text.length);
  if (text.length - from <= LEAST_SPARED) return text.length;
  EARLY_RETURN.lastIndex = from;
  const isCut = EARLY_RETURN.test(text) && text.length - EARLY_RETURN.lastIndex > LEAST_SPARED;
  return isCut ? EARLY_RETURN.lastIndex : text.length;
}
