/** Finding an encoding by its name. */

import { tclError } from '../../runtime/completion.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import type { Value } from '../../runtime/values/value.ts';
import { legacyCatalogue } from './catalogue.ts';
import type { Encoding } from './encoding.ts';
import { BUILT_IN_ENCODINGS } from './unicode.ts';

interface Settings {
  system: string;
  folders: Value;
}

export const encodingSettings: StateKey<Settings> = {
  create: (interp) => ({ system: interp.host.encoding ?? 'utf-8', folders: '' }),
  snapshot({ system, folders }) {
    return () => ({ system, folders });
  },
};

export function encodingNames(interp: Interpreter): string[] {
  const builtIn = BUILT_IN_ENCODINGS.map(({ name }) => name);
  return [...new Set([...builtIn, ...(legacyCatalogue(interp)?.keys() ?? [])])];
}

export function findEncoding(interp: Interpreter, name: string): Encoding {
  const encoding =
    BUILT_IN_ENCODINGS.find((candidate) => candidate.name === name) ?? legacyCatalogue(interp)?.get(name)?.();
  if (encoding !== undefined) return encoding;
  throw tclError(`unknown encoding "${name}"`, 'TCL', 'LOOKUP', 'ENCODING', name);
}

export function systemEncoding(interp: Interpreter): Encoding {
  return findEncoding(interp, interp.state(encodingSettings).system);
}
