/** `npm run build`: bundles the source into `dist/`. */

import { mkdirSync } from 'node:fs';
import { DIST } from '../project.ts';
import { buildCommand, writeCodeCache } from './command.ts';
import { buildLibrary } from './library.ts';

mkdirSync(DIST, { recursive: true });
await Promise.all([buildCommand().then(writeCodeCache), buildLibrary()]);
