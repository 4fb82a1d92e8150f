/** Running Tcl calls on many cores. */

import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { TclError, TclLimitError } from '../../api/errors.ts';
import { checkKeys, checkString, isAsyncOptions, mergeLimits, type AsyncOptions } from '../../api/options.ts';
import { TclValue, toValue, UNLIMITED, type TclInput } from '../../api/value.ts';
import { toText } from '../../runtime/values/value.ts';
import { workerFile } from '../build-output.ts';
import type { Reply, WorkerOptions } from './messages.ts';

export interface PoolOptions extends Omit<WorkerOptions, 'module'> {
  /** A module whose default export is given each worker's `Interp`, before `setup`, to define host commands. */
  readonly module?: string | URL;
  /** The default is one for each core. */
  readonly threads?: number;
  /** Caps each worker's JavaScript heap. A worker that passes it crashes, and is replaced. */
  readonly heapBytes?: number;
}

const OPTIONS = ['setup', 'threads', 'limits', 'files', 'grants', 'module', 'isolate', 'heapBytes', 'jit'];

/**
 * Worker threads, each with an interpreter of its own. A worker that crashes fails only the call that
 * it was serving.
 *
 * @example
 * const pool = new Pool({ setup: 'proc square {x} {expr {$x * $x}}', threads: 2 });
 * (await pool.call('square', 12)).toNumber(); // => 144
 * await pool.close();
 */
export class Pool {
  readonly #workers: Piscina<string[], Reply>;
  #closed: Promise<void> | undefined = undefined;

  constructor(options: PoolOptions = {}) {
    checkKeys(options, OPTIONS, 'option');
    const { threads = availableParallelism(), heapBytes, module, ...others } = options;
    if (!Number.isInteger(threads) || threads < 1) throw new RangeError('threads must be a positive integer');
    checkString(options.setup ?? '', 'setup');
    const workerData: WorkerOptions = {
      ...others,
      limits: mergeLimits(options.limits),
      module: module && urlOf(module),
    };
    this.#workers = new Piscina({
      filename: workerFile('pool'),
      name: 'serve',
      workerData,
      minThreads: threads,
      maxThreads: threads,
      // An idle worker must keep its event loop turning, for its output and the host's own connections.
      atomics: 'disabled',
      resourceLimits: heapBytes === undefined ? undefined : { maxOldGenerationSizeMb: heapBytes / 2 ** 20 },
    });
    // A worker that dies between calls has no call to fail, and is replaced.
    this.#workers.on('error', () => undefined);
  }

  /** `Interp.callAsync` on the next free worker. Aborting a call that has begun replaces its worker. */
  async call(name: string, ...args: (TclInput | AsyncOptions)[]): Promise<TclValue> {
    if (this.#closed !== undefined) throw new Error('the pool is closed');
    const { signal } = isAsyncOptions(args.at(-1)) ? (args.pop() as AsyncOptions) : {};
    signal?.throwIfAborted();
    const words = [checkString(name, 'a command name'), ...args.map((arg) => toText(toValue(arg)))];
    const reply = await this.#workers.run(words, { signal }).catch((error: unknown) => {
      throw signal?.aborted ? signal.reason : error;
    });
    if (typeof reply === 'string') return new TclValue(reply, UNLIMITED);
    const { message, limit, ...details } = reply;
    throw Object.assign(limit === undefined ? new TclError(message) : new TclLimitError(limit), details);
  }

  /** Waits for the calls that have been made, and ends the workers. */
  close(): Promise<void> {
    return (this.#closed ??= this.#workers.close());
  }
}

function urlOf(module: string | URL): string {
  return module instanceof URL || module.startsWith('file:') ? String(module) : pathToFileURL(module).href;
}
