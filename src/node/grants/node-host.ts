/** Granting the operating system to scripts, whole or piece by piece. */

import { checkKeys } from '../../api/options.ts';
import type { FileSystem, Host } from '../../runtime/host.ts';
import { systemHost } from '../host/index.ts';
import { FolderFiles, type Folder } from './folders.ts';

export type { Folder };

/** Whatever is left out is not granted. */
export interface Grants {
  /** Folders that `..` and symbolic links cannot leave. Scripts start in the first. */
  readonly folders?: readonly (string | Folder)[];
  /** Running programs, which can do anything that this process can. */
  readonly exec?: boolean;
  readonly sockets?: boolean;
  /** True for a copy of this process's environment, or the variables to show instead. */
  readonly env?: boolean | Readonly<Record<string, string>>;
  readonly stdin?: boolean;
}

/**
 * A `host` for `new Interp`. With no argument it grants everything. In either case `exit` ends only the
 * script, and `cd` and changes to `env` do not affect this process.
 *
 * @example
 * const tcl = new Interp({ host: nodeHost({ env: { STAGE: 'test' } }) });
 * tcl.eval('array get env').toString(); // => 'STAGE test'
 */
export function nodeHost(grants?: Grants): Host {
  const system = systemHost();
  if (grants === undefined) return { ...system, exit: undefined, environment: copy(process.env) };
  checkKeys(grants, ['folders', 'exec', 'sockets', 'env', 'stdin'], 'grant');
  const { folders, exec, sockets, env, stdin } = grants;
  return {
    stdout: system.stdout,
    stderr: system.stderr,
    stdin: stdin ? system.stdin : undefined,
    files: folders?.length ? new FolderFiles(system.files as FileSystem, folders) : undefined,
    processes: exec ? system.processes : undefined,
    network: sockets ? system.network : undefined,
    environment: env ? copy(env === true ? process.env : env) : undefined,
    legacyEncodings: system.legacyEncodings,
    idle: system.idle,
  };
}

function copy(environment: Readonly<Record<string, string | undefined>>): Record<string, string | undefined> {
  return Object.assign(Object.create(null) as object, environment);
}
