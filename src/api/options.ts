/** The options that the API takes, and checking them. A misspelt limit must not pass for no limit. */

import type { Host } from '../runtime/host.ts';

export interface Limits {
  /** Proc calls, evaluated scripts and turns of loops, per call from JavaScript. */
  readonly steps?: number;
  /** Elapsed time per call from JavaScript, waiting included. */
  readonly timeMs?: number;
  /** What the interpreter holds at any one time. */
  readonly memoryBytes?: number;
  /** How deeply calls may nest. Passing this is Tcl's usual, catchable error. */
  readonly depth?: number;
}

export interface SpawnOptions {
  readonly limits?: Limits;
  /** Gets what scripts write to `stdout`, in place of the console. */
  readonly stdout?: (text: string) => void;
  readonly stderr?: (text: string) => void;
}

export interface InterpOptions extends SpawnOptions {
  /** What scripts may reach, such as `nodeHost()`. By default, only their output. */
  readonly host?: Host;
  /** A read-only file system in memory: each file's contents by its path. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Whether hot code is translated to JavaScript. The default is true. */
  readonly jit?: boolean;
}

export interface ScriptOptions {
  /** The name by which errors refer to the script. */
  readonly file?: string;
}

export interface AsyncOptions {
  /** Stops the script, which cannot catch that. The call then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export function checkKeys(options: object, known: readonly string[], noun: string): void {
  if (typeof options !== 'object' || options === null)
    throw new TypeError(`${noun}s must be given as an object`);
  for (const key in options) {
    if (!known.includes(key))
      throw new TypeError(`unknown ${noun} "${key}": must be one of ${known.join(', ')}`);
  }
}

const LIMIT_NAMES = ['steps', 'timeMs', 'memoryBytes', 'depth'] as const;
const NO_LIMITS: Limits = {};

/** `base` with `changes`, where `Infinity` lifts a limit. */
export function mergeLimits(changes: Limits | undefined, base = NO_LIMITS): Limits {
  if (changes === undefined) return base;
  checkKeys(changes, LIMIT_NAMES, 'limit');
  const [steps, timeMs, memoryBytes, depth] = LIMIT_NAMES.map((name) => {
    const limit = changes[name] ?? base[name] ?? Infinity;
    if (typeof limit !== 'number' || !(limit > 0))
      throw new RangeError(`limits.${name} must be a positive number`);
    return limit === Infinity ? undefined : name === 'timeMs' ? limit : Math.ceil(limit);
  });
  return { steps, timeMs, memoryBytes, depth };
}

export function checkString(text: unknown, what: string): string {
  if (typeof text !== 'string') throw new TypeError(`${what} must be a string`);
  return text;
}

export function checkFunction<Checked>(action: Checked, what: string): Checked {
  if (typeof action !== 'function') throw new TypeError(`${what} must be a function`);
  return action;
}

/** Whether the last argument of `callAsync` is its options. No Tcl value can hold an AbortSignal. */
export function isAsyncOptions(last: unknown): last is AsyncOptions {
  if (typeof last !== 'object' || last === null || !Object.hasOwn(last, 'signal')) return false;
  const { signal } = last as AsyncOptions;
  return signal instanceof AbortSignal || (signal === undefined && Object.keys(last).length === 1);
}
