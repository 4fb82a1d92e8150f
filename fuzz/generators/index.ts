/** Every generator of scripts, by the name that `npm run fuzz` knows it by. */

import { calls } from './calls.ts';
import { collections } from './collections.ts';
import { builtins, strings } from './commands.ts';
import { copies } from './copies.ts';
import { binaries, clockScans, formats, scans } from './formats.ts';
import { functions } from './functions.ts';
import type { Generator } from './generator.ts';
import { kernels } from './kernels.ts';
import { links } from './links.ts';
import { loops } from './loops.ts';
import { programs } from './programs.ts';
import { backReferences, regexps } from './regexps.ts';
import { expressions, lists, scripts } from './syntax.ts';
import { upheavals } from './upheavals.ts';

export const GENERATORS: ReadonlyMap<string, Generator> = new Map(
  Object.entries({
    programs,
    loops,
    calls,
    functions,
    links,
    kernels,
    copies,
    scripts,
    expressions,
    lists,
    collections,
    strings,
    regexps,
    backReferences,
    formats,
    scans,
    binaries,
    clockScans,
    builtins,
    upheavals,
  }),
);
