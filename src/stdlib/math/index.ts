/** `tcl::mathfunc` and `tcl::mathop`. */

import type { Family } from '../../runtime/library.ts';
import { mathFunctions } from './functions.ts';
import { mathOperators } from './operators.ts';

export const mathFamily: Family = {
  '::tcl::mathfunc': { commands: mathFunctions, exports: ['*'] },
  '::tcl::mathop': { deferred: () => ({ '::tcl::mathop': { commands: mathOperators, exports: ['*'] } }) },
};
