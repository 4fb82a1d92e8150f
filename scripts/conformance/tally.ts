/** Compares the logs that tcltest writes for one file under tclsh and under tclvm. */

export interface Tally {
  /** How many tests tclsh passes. */
  readonly expected: number;
  /** Those of them that tclvm does not pass: failed, skipped or never reached. */
  readonly failing: readonly string[];
}

function passedIn(log: string): string[] {
  return Array.from(log.matchAll(/\+\+\+\+ (.+) PASSED$/gm), ([, name]) => name);
}

export function tally(tclshLog: string, tclvmLog: string): Tally {
  // Some files use a name more than once, so each pass is matched only once.
  const passes = new Map<string, number>();
  for (const name of passedIn(tclvmLog)) passes.set(name, (passes.get(name) ?? 0) + 1);
  const expected = passedIn(tclshLog);
  const failing = expected.filter((name) => {
    const left = passes.get(name) ?? 0;
    passes.set(name, left - 1);
    return left <= 0;
  });
  return { expected: expected.length, failing };
}

/** What tcltest said about a test that failed or was skipped. */
export function reportOn(name: string, log: string): string | undefined {
  const start = log.indexOf(`==== ${name} `);
  const closing = `\n==== ${name} FAILED`;
  const end = log.indexOf(closing, start);
  if (start >= 0 && end >= 0) return log.slice(start, end + closing.length);
  const skipped = log.indexOf(`++++ ${name} SKIPPED`);
  return skipped < 0 ? undefined : log.slice(skipped, log.indexOf('\n', skipped));
}
