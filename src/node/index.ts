/** The package entry `tclvm/node`: the operating system for scripts, and pools of worker threads. */

import { guardHeap } from './heap.ts';

// In Node both entries are one bundle, so this holds for `tclvm` too.
guardHeap();

export { nodeHost, type Folder, type Grants } from './grants/node-host.ts';
export { Pool, type PoolOptions } from './pool/pool.ts';
