/** `npm run build`: bundles the source into `dist/`. */

import { mkdirSync } from 'node:fs';
import { DIST } from '../project.ts';
import { buildCommand, buildWorkers, writeCodeCache } from './command.ts';
import { buildLibrary } from './library.ts';

mkdirSync(DIST, { recursive: true });
await Promise.all([buildCommand(), buildWorkers(), buildLibrary()]);
writeCodeCache();
