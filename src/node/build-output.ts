/** What the build knows and the source cannot: the version, and where the built files are. */

import { join } from 'node:path';

declare const BUILD_DIRECTORY: string;
declare const BUILD_VERSION: string;

export const version: string = BUILD_VERSION;

/** The bundle made from `NAME.worker.ts`. */
export function workerFile(name: string): string {
  return join(BUILD_DIRECTORY, `${name}.worker.cjs`);
}

/** The file that runs as the `tclvm` command. */
export function commandFile(): string {
  return join(BUILD_DIRECTORY, '..', 'bin', 'tclvm.cjs');
}
