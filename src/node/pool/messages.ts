/** What a pool and its workers send each other. Values cross as their strings. */

import type { LimitName, TclStackFrame } from '../../api/errors.ts';
import type { InterpOptions } from '../../api/options.ts';
import type { Grants } from '../grants/node-host.ts';

export interface WorkerOptions extends Pick<InterpOptions, 'limits' | 'files' | 'jit'> {
  /** The script that each worker runs once. */
  readonly setup?: string;
  /** What scripts may reach; see `nodeHost`. By default, only their output. */
  readonly grants?: Grants;
  /** The URL of `PoolOptions.module`. */
  readonly module?: string;
  /** Runs each call in a new copy of the set-up interpreter, so that no call sees what another did. */
  readonly isolate?: boolean;
}

interface Failure {
  readonly message: string;
  readonly limit: LimitName | undefined;
  readonly errorCode: string;
  readonly errorInfo: string;
  readonly callStack: readonly TclStackFrame[];
  readonly file: string | undefined;
  readonly line: number | undefined;
}

export type Reply = string | Failure;
