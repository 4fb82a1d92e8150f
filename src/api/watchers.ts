/** Telling the host when a variable changes. */

import type { Interpreter } from '../runtime/interpreter.ts';
import { obtainTarget } from '../runtime/variables/lookup.ts';
import { addTrace, fullName, removeTrace, type VariableTrace } from '../runtime/variables/traces.ts';
import type { Variable } from '../runtime/variables/variable.ts';
import { callHost, exported } from './host-commands.ts';
import type { Interp } from './interp.ts';
import type { TclValue } from './value.ts';

/** `value` is undefined after `unset`. `name` includes the key when an array's element has changed. */
export type Watcher = (value: TclValue | undefined, name: string, interp: Interp) => void;

/** Returns how to stop watching. Copies made from a snapshot share the trace, and go on watching. */
export function watchVariable(owner: Interpreter, name: string, watcher: Watcher): () => void {
  const isElement = name.endsWith(')') && name.includes('(');
  const find = (interp: Interpreter): Variable => obtainTarget(interp.globalScope, name, 'trace');
  const trace: VariableTrace = {
    events: ['write', 'unset'],
    fire(interp, _spelling, accessed, event) {
      if (interp.deleted) return '';
      const variable = find(interp);
      // Unsetting a variable removes its traces.
      if (!variable.details?.traces.includes(trace)) addTrace(interp, variable, trace);
      const key = isElement ? undefined : accessed;
      const value =
        event === 'unset' ? undefined : (key === undefined ? variable : variable.elements?.get(key))?.peek();
      const given = value === undefined ? undefined : exported(interp, value);
      return interp.runNow(() =>
        callHost(interp, name, (handle) => void watcher(given, fullName(name, key), handle)),
      );
    },
  };
  addTrace(owner, find(owner), trace);
  return () => removeTrace(find(owner), trace);
}
