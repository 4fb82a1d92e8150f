/** The encodings that are made from tables. */

import type { LegacyEncodings } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import type { Encoding } from './encoding.ts';
import { escapeEncoding, escapeSchemes } from './escapes.ts';
import { LegacyTables } from './legacy.ts';
import { tableEncoding } from './table.ts';

/** How to make each encoding that one converter allows. Every interpreter with that converter shares them. */
type Catalogue = Map<string, () => Encoding>;

const catalogues = new WeakMap<LegacyEncodings, Catalogue>();

export function legacyCatalogue({ host: { legacyEncodings } }: Interpreter): Catalogue | undefined {
  if (legacyEncodings === undefined) return undefined;
  let catalogue = catalogues.get(legacyEncodings);
  if (catalogue !== undefined) return catalogue;
  catalogues.set(legacyEncodings, (catalogue = new Map()));
  const tables = new LegacyTables(legacyEncodings);
  for (const name of tables.names()) {
    let encoding: Encoding | undefined;
    catalogue.set(name, () => (encoding ??= tableEncoding(name, tables.get(name))));
  }
  for (const [name, scheme] of escapeSchemes()) {
    catalogue.set(name, () => escapeEncoding(name, scheme, (table) => tables.get(table)));
  }
  return catalogue;
}
