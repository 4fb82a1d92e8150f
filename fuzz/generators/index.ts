/** Every generator of scripts, by the name that `npm run fuzz` knows it by. */

import { builtins, strings } from './commands.ts';
import { binaries, clockScans, formats, scans } from './formats.ts';
import { kernels } from './kernels.ts';
import { programs } from './programs.ts';
import { expressions, lists, regexps, scripts } from './syntax.ts';
import type { Text } from './text.ts';

export interface Generator {
  readonly scripts: Text;
  /** False if its scripts may call anything at all, and so must never leave tclvm's sandbox. */
  readonly suitsTclsh: boolean;
}

const compared = {
  programs,
  kernels,
  scripts,
  expressions,
  lists,
  regexps,
  strings,
  formats,
  scans,
  binaries,
  clockScans,
};

export const GENERATORS: ReadonlyMap<string, Generator> = new Map([
  ...Object.entries(compared).map(([name, texts]): [string, Generator] => [
    name,
    { scripts: texts, suitsTclsh: true },
  ]),
  ['builtins', { scripts: builtins, suitsTclsh: false }],
]);
