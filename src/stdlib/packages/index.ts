/** Getting code into an interpreter: `source`, `package`, and the library that loads commands on demand. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { load, unload } from './extensions.ts';
import { loadFromLibrary, offerBundled, startingCommands } from './library.ts';
import { packageCommand } from './package.ts';
import { readIndexes } from './plain-index.ts';
import { source } from './source.ts';
import { unknown } from './unknown.ts';

export const packagesFamily: Family = {
  '::': {
    commands: {
      package: deferred(() => packageCommand),
      source,
      load: deferred(() => load),
      unload: deferred(() => unload),
      ...startingCommands,
    },
  },
  '::tcl': {
    commands: {
      LoadFromLibrary: loadFromLibrary,
      OfferBundled: offerBundled,
      ReadIndexes: deferred(() => readIndexes),
      Unknown: deferred(() => unknown),
    },
  },
};
