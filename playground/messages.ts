/** What the page and its workers say to each other. */

import type { Section } from './explain.ts';

export interface Request {
  readonly action: 'explain' | 'run';
  readonly script: string;
  readonly jit: boolean;
}

export type OutputKind = 'stdout' | 'stderr' | 'notice';

export type Reply =
  | { readonly kind: OutputKind; readonly text: string }
  | {
      readonly kind: 'explained';
      readonly script: string;
      readonly bytecode: readonly Section[];
      readonly javascript: readonly Section[];
    }
  | {
      readonly kind: 'ended';
      readonly failed: boolean;
      readonly milliseconds: number;
      /** The code that the JIT took. */
      readonly javascript: readonly Section[];
    };
