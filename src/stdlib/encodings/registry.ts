/** Finding an encoding by its name. */

import { tclError } from '../../runtime/completion.ts';
import type { LegacyEncodings } from '../../runtime/host.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import type { Value } from '../../runtime/values/value.ts';
import type { Encoding } from './encoding.ts';
import { escapeEncoding, escapeSchemes } from './escapes.ts';
import { LegacyTables } from './legacy.ts';
import { tableEncoding } from './table.ts';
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

/** How to make each encoding that one converter allows. Every interpreter with that converter shares them. */
type Catalogue = Map<string, () => Encoding>;

const catalogues = new WeakMap<LegacyEncodings, Catalogue>();

function legacyCatalogue({ host: { legacyEncodings } }: Interpreter): Catalogue | undefined {
  if (legacyEncodings === undefined) return undefined;
  let catalogue = catalogues.get(legacyEncodings);
  if (catalogue !== undefined) return catalogue;
  catalogues.set(legacyEncodings, (catalogue = new Map()));
  const tables = new LegacyTables(legacyEncodings);
  for (const name of tables.names()) catalogue.set(name, () => tableEncoding(name, tables.get(name)));
  for (const [name, scheme] of escapeSchemes()) {
    catalogue.set(name, () => escapeEncoding(name, scheme, (table) => tables.get(table)));
  }
  return catalogue;
}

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
