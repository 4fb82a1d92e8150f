/** The shell's `tcl_interactive`, which always exists and always holds a boolean. */

import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { booleanOf } from '../../runtime/values/number.ts';
import type { Value } from '../../runtime/values/value.ts';
import { addTrace } from '../../runtime/variables/traces.ts';

export function linkInteractiveFlag(interp: Interpreter, value: Value): void {
  const variable = interp.global.variables.obtain('tcl_interactive');
  variable.poke(value);
  addTrace(interp, variable, {
    events: ['write', 'unset'],
    fire(_interp, _name, _key, event) {
      if (event === 'unset') return linkInteractiveFlag(interp, booleanOf(value) ? 1 : 0);
      const written = variable.peek() ?? '';
      if (booleanOf(written) !== undefined) return void (value = written);
      variable.poke(booleanOf(value) ? 1 : 0);
      return tclError('variable must have boolean value');
    },
  });
}
