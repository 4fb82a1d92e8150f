/** The name of the file that is being sourced. */

import type { StateKey } from '../../runtime/interpreter.ts';

export const currentScript: StateKey<{ file: string }> = { create: () => ({ file: '' }) };
