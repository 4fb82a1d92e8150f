import type { Family } from '../../runtime/library.ts';
import { toText, type Value } from '../../runtime/values/value.ts';

/** Provisional: reads the pattern with JavaScript's syntax and rules. */
export function compileRegex(
  pattern: Value,
  nocase: boolean,
): { test(text: string): boolean; exec(text: string): number[] | undefined } {
  const native = new RegExp(toText(pattern), nocase ? 'dsi' : 'ds');
  return {
    test: (text) => native.test(text),
    exec: (text) => native.exec(text)?.indices?.flatMap((span) => span ?? [-1, -1]),
  };
}

export const regexFamily: Family = {};
