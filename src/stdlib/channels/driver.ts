/** What lies under a channel: a host's stream, perhaps with more to it, and the transforms stacked on that. */

import type { Side, Stream } from '../../runtime/host.ts';
import type { Routine } from '../../runtime/suspension.ts';
import type { Value } from '../../runtime/values/value.ts';

/** Options for `fconfigure` beyond those that every channel has. */
export interface ExtraOptions {
  /** With their hyphens. */
  readonly names: readonly string[];
  /** The names that `set` takes, if not the same. */
  readonly settable?: readonly string[];
  /** Names that can be asked for, but that messages do not offer. */
  readonly unlisted?: readonly string[];
  get(name: string): Value | undefined;
  /** A transform may return bytes to be written below it. */
  set?(name: string, value: Value): Uint8Array | void;
  /** The names and values to list, if not those of all the `names`. */
  all?(): readonly Value[];
  /** Whether `get` and `set` are to be given names that are not among `names`. */
  readonly takesAnyName?: boolean;
}

/** What a kind of channel adds to its stream. */
export interface Traits {
  readonly options?: ExtraOptions;
  /** Whether one side can be closed alone. */
  readonly hasHalves?: boolean;
  /** Whether a script implements the stream, and so sees each call that is made to it. */
  readonly isScripted?: boolean;
  /** What `-translation auto` writes, if not `lf`. */
  readonly lineEnd?: 'crlf';
  /** The processes of a pipeline. */
  readonly processIds?: readonly number[];
  /** The stream to give a child process, if not the channel's own. */
  streamFor?(side: Side): Stream | undefined;
  /** Told which sides have event handlers, whenever that changes. */
  watch?(sides: readonly Side[]): void;
  /** Runs after the stream is closed, and may wait if the channel is blocking. */
  finish?(blocking: boolean): Routine<void>;
}

/** Changes the bytes on their way through a channel. Any method may throw a Tcl error. */
export interface Transform {
  read?(bytes: Uint8Array): Uint8Array;
  /** The input has ended: whatever was held back. */
  drain?(): Uint8Array;
  /** Once the transform wants no more input: what it was given too much, which goes back to the channel below. */
  finished?(): Uint8Array | undefined;
  /** The most bytes to read ahead, or a negative number for no limit. */
  limit?(): number;
  write?(bytes: Uint8Array): Uint8Array;
  /** The output has ended: whatever was held back. */
  flush?(): Uint8Array;
  /** Forgets the input so far, before a seek or a write. A transform without this cannot seek. */
  clear?(): void;
  close?(): void;
  readonly options?: ExtraOptions;
  /** What only these functions refer to, for a memory limit to count. */
  readonly holds?: unknown;
}
