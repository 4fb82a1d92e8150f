/**
 * Regular expressions.
 *
 * `syntax/` parses a pattern into a tree. `automaton/` matches any tree by Tcl's rules, which prefer the
 * longest match to the first. `native/` hands a tree to the JavaScript engine, which is faster, where it can
 * prove that the answer is the same and the time is bounded. `regex.ts` chooses between the two.
 */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { regexp } from './regexp.ts';
import { regsub } from './regsub.ts';

export const regexFamily: Family = {
  '::': {
    commands: {
      regexp: { ...deferred(() => regexp, { hasPlans: true }), planShows: true },
      regsub: deferred(() => regsub, { hasPlans: true }),
    },
  },
};
