/** What the interpreter's thread and the I/O thread say to each other. Each thing they share has a number. */

import type { MessagePort } from 'node:worker_threads';
import type { Endpoint } from '../../runtime/host.ts';

export interface ThreadData {
  readonly port: MessagePort;
  /** Counts the messages from the I/O thread, so that the other one can sleep until the next. */
  readonly counter: Int32Array;
}

export interface Launch {
  readonly words: readonly string[];
  readonly directory: string | undefined;
  readonly environment: Record<string, string | undefined>;
  readonly descriptors: readonly (number | 'ignore')[];
}

export interface Place {
  readonly host: string | undefined;
  readonly port: number;
}

/** A connected socket. The I/O thread owns the descriptor, but the other one reads and writes it. */
export interface SocketFacts {
  readonly id: number;
  readonly descriptor: number;
  readonly local: Endpoint;
  readonly remote: Endpoint;
}

/** What the I/O thread can be asked. Its answers to the slow ones come later, as `News`. */
export interface Services {
  /** Takes over a descriptor, and makes it nonblocking. */
  adopt(id: number, descriptor: number): void;
  unblock(id: number): void;
  watch(id: number): void;
  send(id: number, bytes: Uint8Array): void;
  shutDown(id: number): Promise<void>;
  close(id: number): void;
  /** Closes connections so that their peers get an error, not an end of input. */
  reset(ids: readonly number[]): void;
  /** Returns once everything that has happened so far has been reported. */
  catchUp(): Promise<void>;
  spawn(id: number, launch: Launch): Promise<number>;
  /** Each has its end to read and its end to write. `directory` is for temporary files. */
  newPipes(directory: string): Promise<[number, number][]>;
  connect(id: number, remote: Place, local: Place): Promise<void>;
  listen(id: number, local: Place): Promise<Endpoint[]>;
  closeListener(id: number): void;
  nameOf(address: string): Promise<string>;
}

export interface Request {
  readonly service: keyof Services;
  readonly args: unknown[];
  readonly wantsAnswer: boolean;
}

export type News =
  | { readonly kind: 'readable' }
  | { readonly kind: 'sent'; readonly errno: string | undefined }
  | { readonly kind: 'ended'; readonly ending: number | string }
  | { readonly kind: 'connected' | 'accepted'; readonly socket: SocketFacts }
  | { readonly kind: 'refused'; readonly errno: string };

export interface Answer {
  readonly value?: unknown;
  readonly errno?: string;
}

export type Report = { readonly id: number; readonly news: News } | { readonly answer: Answer };
