/** The `array` ensemble. */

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
      anymore,
      donesearch,
      exists: arrayExists,
      get: arrayGet,
      names: arrayNames,
      nextelement,
      set: arraySet,
      size: arraySize,
      startsearch,
      statistics: arrayStatistics,
      unset: arrayUnset,
    },
  },
};
