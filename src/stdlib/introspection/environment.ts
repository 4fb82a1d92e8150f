/** The `env` array, which traces keep in step with the host's environment. */

import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { toKey, toText, type Key } from '../../runtime/values/value.ts';
import type { VariableTable } from '../../runtime/variables/table.ts';
import { addTrace, type VariableTrace } from '../../runtime/variables/traces.ts';
import { Variable } from '../../runtime/variables/variable.ts';

type Environment = Record<string, string | undefined>;

function lookUp(environment: Environment, name: string): string | undefined {
  return Object.hasOwn(environment, name) ? environment[name] : undefined;
}

/** Another interpreter, or the host, may have changed it. */
function refresh(elements: VariableTable, environment: Environment, key: Key): void {
  const value = lookUp(environment, `${key}`);
  const element = elements.get(key);
  if (value !== undefined) (element ?? elements.add(key, new Variable(undefined))).poke(value);
  else if (element?.isSet) {
    element.peek();
    element.value = element.held = undefined;
    if (element.details?.home === undefined) elements.remove(key);
  }
}

function refreshAll(elements: VariableTable, environment: Environment): void {
  for (const key of new Set([...elements.all().keys(), ...Object.keys(environment).map(toKey)])) {
    refresh(elements, environment, key);
  }
}

const mirror: VariableTrace = {
  events: ['array', 'read', 'write', 'unset'],
  fire({ global, host: { environment } }, _name, key, event) {
    const elements = global.variables.get('env')?.elements;
    if (environment === undefined || elements === undefined) return;
    if (event === 'array') return refreshAll(elements, environment);
    if (key === undefined) return;
    if (event === 'read') {
      refresh(elements, environment, key);
      return elements.get(key)?.isSet ? undefined : tclError('no such variable');
    }
    const value = elements.get(key)?.peek();
    if (value === undefined) Reflect.deleteProperty(environment, key);
    else environment[key] = toText(value);
  },
};

export function linkEnvironment(variable: Variable, interp: Interpreter): void {
  const elements = variable.makeArray();
  const { environment } = interp.host;
  if (environment === undefined) return;
  refreshAll(elements, environment);
  addTrace(interp, variable, mirror);
}
