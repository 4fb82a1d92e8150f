/** The package entry `tclvm/node`: the operating system for scripts, and pools of worker threads. */

import { guardHeap } from './heap.ts';
import { useNativeBytes } from './native-bytes.ts';

// In Node both entries are one bundle, so these hold for `tclvm` too.
guardHeap();
useNativeBytes();

export { nodeHost, type Folder, type Grants } from './grants/node-host.ts';
export { Pool, type PoolOptions } from './pool/pool.ts';
