/** The differences from tclsh that `docs/compatibility.md` explains, rubbed out of both sides before comparing. */

const REWRITES: readonly (readonly [RegExp, string])[] = [
  // tclsh picks between these two by the form that the value happened to be cached in.
  [/TCL VALUE (?:INTEGER|NUMBER)/g, 'TCL VALUE NUMBER'],
];

export function withoutKnownDifferences(text: string): string {
  return REWRITES.reduce(
    (rewritten, [pattern, replacement]) => rewritten.replace(pattern, replacement),
    text,
  );
}
