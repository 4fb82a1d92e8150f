/** The package entry `tclvm/node`: the operating system for scripts, and pools of worker threads. */

export { nodeHost, type Folder, type Grants } from './grants/node-host.ts';
export { Pool, type PoolOptions } from './pool/pool.ts';
