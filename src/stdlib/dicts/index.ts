/** The `dict` ensemble. Its loops, `dict for` and `dict map`, are with the other loops in `control/`. */

import type { Family } from '../../runtime/library.ts';
import { dictCreate, dictFilter, dictMerge, dictRemove, dictReplace } from './building.ts';
import { dictAppend, dictIncr, dictLappend, dictSet, dictUnset } from './editing.ts';
import { dictUpdate, dictWith } from './opening.ts';
import { dictExists, dictGet, dictInfo, dictKeys, dictSize, dictValues } from './reading.ts';

export const dictsFamily: Family = {
  '::tcl::dict': {
    ensemble: '::dict',
    commands: {
      append: dictAppend,
      create: dictCreate,
      exists: dictExists,
      filter: dictFilter,
      get: dictGet,
      incr: dictIncr,
      info: dictInfo,
      keys: dictKeys,
      lappend: dictLappend,
      merge: dictMerge,
      remove: dictRemove,
      replace: dictReplace,
      set: dictSet,
      size: dictSize,
      unset: dictUnset,
      update: dictUpdate,
      values: dictValues,
      with: dictWith,
    },
  },
};
