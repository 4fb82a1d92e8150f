/**
 * Regular expressions.
 *
 * `syntax/` parses a pattern into a tree. `automaton/` matches any tree by Tcl's rules, which prefer the
 * longest match to the first. `native/` hands a tree to the JavaScript engine, which is faster, where it can
 * prove that the answer is the same and the time is bounded. `regex.ts` chooses between the two.
 */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import type { Value } from '../../runtime/values/value.ts';
import { regexOf } from './cache.ts';
import type { Regex } from './regex.ts';
import { regexp } from './regexp.ts';
import { regsub } from './regsub.ts';
import { Option } from './syntax/scanner.ts';

/** For the other commands that take a pattern, such as `switch` and `lsearch`. */
export function compileRegex(pattern: Value, nocase: boolean): Pick<Regex, 'test' | 'exec'> {
  return regexOf(pattern, nocase ? Option.NoCase : Option.None);
}

export const regexFamily: Family = {
  '::': { commands: { regexp, regsub: deferred(() => regsub, { hasPlans: true }) } },
};
