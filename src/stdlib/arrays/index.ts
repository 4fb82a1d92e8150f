/** The `array` ensemble. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import {
  arrayExists,
  arrayGet,
  arrayNames,
  arraySet,
  arraySize,
  arrayStatistics,
  arrayUnset,
} from './contents.ts';
import { anymore, donesearch, nextelement, startsearch } from './searches.ts';

export const arraysFamily: Family = {
  '::tcl::array': {
    ensemble: '::array',
    commands: {
      anymore: deferred(() => anymore),
      donesearch: deferred(() => donesearch),
      exists: arrayExists,
      get: arrayGet,
      names: arrayNames,
      nextelement: deferred(() => nextelement),
      set: arraySet,
      size: arraySize,
      startsearch: deferred(() => startsearch),
      statistics: arrayStatistics,
      unset: arrayUnset,
    },
  },
};
