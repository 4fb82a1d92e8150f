/** The list commands. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { concat, linsert, list, lrange, lrepeat, lreplace, lreverse } from './building.ts';
import { lappend, lassign, lindex, llength, lset } from './elements.ts';
import { lsearch } from './lsearch.ts';
import { lsort } from './lsort.ts';
import { join, split } from './splitting.ts';

export const listsFamily: Family = {
  '::': {
    commands: {
      concat,
      join,
      lappend,
      lassign,
      lindex,
      linsert,
      list,
      llength,
      lrange,
      lrepeat,
      lreplace,
      lreverse,
      lsearch: deferred(() => lsearch, { hasPlans: true }),
      lset,
      lsort: deferred(() => lsort, { hasPlans: true }),
      split,
    },
  },
};
