/** The `binary` command. */

import { deferred, pureVariadic } from '../../runtime/commands/define.ts';
import { Ensemble } from '../../runtime/commands/ensemble.ts';
import type { Family } from '../../runtime/library.ts';
import { decoders } from './decode.ts';
import { encoders } from './encode.ts';
import { binaryFormat } from './format.ts';
import { binaryScan } from './scan.ts';

const FORMATS = ['hex', 'uuencode', 'base64'];

/** The names of the formats cannot be abbreviated. */
function formatsIn(home: string): Ensemble {
  const map = new Map(FORMATS.map((name) => [name, [`${home}::${name}`]]));
  return new Ensemble({ namespace: '::tcl::binary', map, prefixes: false });
}

export const binaryFamily: Family = {
  '::tcl::binary': {
    ensemble: '::binary',
    commands: {
      format: pureVariadic('formatString ?arg ...?', (args) => binaryFormat(args)),
      scan: deferred(() => binaryScan, { hasPlans: true }),
      encode: formatsIn('::tcl::binary::encode'),
      decode: formatsIn('::tcl::binary::decode'),
    },
  },
  '::tcl::binary::encode': { deferred: () => ({ '::tcl::binary::encode': { commands: encoders } }) },
  '::tcl::binary::decode': { deferred: () => ({ '::tcl::binary::decode': { commands: decoders } }) },
};
