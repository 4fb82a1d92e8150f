/**
 * What an interpreter may reach outside itself. Whatever the host leaves out does not exist for scripts.
 *
 * Every method is synchronous. One that fails throws an error whose `code` is a POSIX name such as
 * `ENOENT`, as Node's do; see `systemError`.
 */

export interface Host {
  readonly stdin?: Stream;
  readonly stdout?: Stream;
  readonly stderr?: Stream;
  readonly files?: FileSystem;
  readonly processes?: Processes;
  readonly network?: Network;
  /** The environment variables. A script's changes to `env` are written here. */
  readonly environment?: Record<string, string | undefined>;
  readonly system?: System;
  /** Tcl's name for the encoding that channels start with. The default is `utf-8`. */
  readonly encoding?: string;
  /** Tables for the encodings that are not built in, by the names that `iconv-lite` knows. */
  readonly legacyEncodings?: LegacyEncodings;
  /** Ends the process. Without this, `exit` ends only the script. */
  exit?(status: number): never;
  /**
   * Holds up the thread until a stream or a child has had `onChange` called, or for `milliseconds`,
   * which may be 0 or `Infinity`. Without this, a wait under `eval` sleeps in `Atomics.wait`, or spins.
   */
  idle?(milliseconds: number): void;
}

interface SystemError extends Error {
  readonly code: string;
}

export function systemError(code: string): SystemError {
  // A missing file is an everyday answer, so no stack is captured.
  return Object.assign(Object.create(Error.prototype) as Error, { message: code, code });
}

/** Something whose state changes by itself. */
interface Observable {
  /** Set by the interpreter. The host calls it when what it had to refuse may have become possible. */
  onChange?: () => void;
}

/** Bytes to read or write. The simplest one is `{ write: (bytes) => bytes.length }`. */
export interface Stream extends Observable {
  /**
   * Up to `size` bytes, which the caller keeps: none at the end, `undefined` if none have come yet.
   * With `mayBlock` it may hold up the thread instead.
   */
  read?(size: number, mayBlock: boolean): Uint8Array | undefined;
  /** Takes as many bytes as it can, and says how many. It must copy what it keeps. */
  write?(bytes: Uint8Array, mayBlock: boolean): number;
  /** Whether a read, or a write, would get somewhere at once. A stream without this is always ready. */
  isReady?(side: Side): boolean;
  /** Whether bytes that `write` took are still on their way out. */
  isSending?(): boolean;
  /** Told when the script changes `-blocking`. */
  setBlocking?(blocking: boolean): void;
  /** Returns the new position. */
  seek?(offset: number, origin: 'start' | 'current' | 'end'): number;
  truncate?(length: number): void;
  /** Closes one side, or both. */
  close?(side?: Side): void;
}

export type Side = 'read' | 'write';

/**
 * Paths are absolute, with `/` between the names, and may hold `.` and `..`. A file system without
 * the optional methods is read-only and has no links.
 */
export interface FileSystem {
  /** Where scripts start. `cd` changes only the interpreter's own idea of it. */
  readonly directory: string;
  /** Where `file tempfile` puts its files. The default is `/tmp`. */
  readonly temporaryDirectory?: string;
  open(path: string, mode: OpenMode): Stream;
  /** A whole file as UTF-8, where that is quicker than opening it. */
  readText?(path: string): string;
  status(path: string, followLink: boolean): FileStatus;
  /** The names in a directory, without `.` and `..`. */
  list(path: string): string[];
  /** The same with the type of each, where that is quicker than asking for it. Links are not followed. */
  listTypes?(path: string): Map<string, FileType>;
  /** Whether the user may do this. Without it, the owner's permission bits decide. */
  allows?(path: string, access: 'read' | 'write' | 'execute'): boolean;
  makeDirectory?(path: string): void;
  /** Removes an empty directory. */
  removeDirectory?(path: string): void;
  removeFile?(path: string): void;
  rename?(from: string, to: string): void;
  readLink?(path: string): string;
  /** The path of a file without `.`, `..` or links, where that is quicker than looking at each name. */
  realPath?(path: string): string | undefined;
  /** The target of a symbolic link is stored as it is given, and may be relative. */
  makeLink?(path: string, target: string, symbolic: boolean): void;
  /** Times are in seconds. */
  setTimes?(path: string, accessed: number, modified: number): void;
  setPermissions?(path: string, permissions: number): void;
  /** An id of -1 stays as it is. */
  setOwner?(path: string, user: number, group: number): void;
}

export interface OpenMode {
  readonly read?: boolean;
  readonly write?: boolean;
  readonly append?: boolean;
  readonly create?: boolean;
  readonly exclusive?: boolean;
  readonly truncate?: boolean;
  readonly nonblocking?: boolean;
  /** For a file that is created. */
  readonly permissions?: number;
}

export type FileType =
  'file' | 'directory' | 'link' | 'fifo' | 'socket' | 'characterSpecial' | 'blockSpecial';

/** The fields of `file stat`, with times in seconds. What is left out is 0. */
export interface FileStatus {
  readonly type: FileType;
  readonly size: number;
  /** The permission bits; the bits for the type may be left out. */
  readonly mode: number;
  readonly mtime: number;
  readonly atime?: number;
  readonly ctime?: number;
  readonly dev?: number;
  readonly ino?: number;
  readonly nlink?: number;
  readonly uid?: number;
  readonly gid?: number;
  readonly blksize?: number;
  readonly blocks?: number;
}

export interface Processes {
  /** The id of this process. */
  readonly id: number;
  /** Starts a program. Its arguments reach it as they are, never through a shell. */
  spawn(program: Program): Child;
  /** The end to read and the end to write. */
  pipe(): [Stream, Stream];
  /** An empty file without a name. */
  scratchFile(): Stream;
  /** Whether a child can be given this stream. */
  canInherit(stream: Stream): boolean;
}

export interface Program {
  readonly words: readonly string[];
  readonly directory: string | undefined;
  readonly environment: Readonly<Record<string, string | undefined>>;
  /** Its standard input, output and error; `undefined` stands for the null device. */
  readonly streams: readonly (Stream | undefined)[];
}

export interface Child extends Observable {
  readonly id: number;
  /** Its exit status or the name of the signal that killed it, once it has ended. */
  ending(): number | string | undefined;
}

export interface Network {
  /** Starts to connect. An unknown host is the error `ENOTFOUND`, and an unknown service `ESERVICE`. */
  connect(remote: Endpoint, local: Partial<Endpoint>): Connection;
  /** Without a host, listens on every address. Port 0 is any free port. */
  listen(local: Partial<Endpoint>): Listener;
  /** The name of an address, or else the address itself. */
  nameOf(address: string): string;
}

export interface Endpoint {
  readonly host: string;
  /** A number, or the name of a service. */
  readonly port: number | string;
}

export interface Connection extends Stream {
  /** `connecting`, `connected`, or the code of the error that it failed with. */
  state(): string;
  readonly local: Endpoint | undefined;
  readonly remote: Endpoint | undefined;
}

export interface Listener extends Observable {
  readonly addresses: readonly Endpoint[];
  /** The next connection that is waiting, if any. */
  accept(): Connection | undefined;
  close(): void;
}

/** Facts about the machine, for `tcl_platform`, `info` and the owners of files. */
export interface System {
  readonly os: string;
  readonly osVersion: string;
  readonly machine: string;
  readonly user: string;
  readonly userId: number;
  readonly hostname: string;
  /** A command that runs this Tcl. */
  readonly executable: string;
  /** Where the system's Tcl packages are installed. */
  readonly packageFolders: readonly string[];
  accounts(kind: 'user' | 'group'): readonly Account[];
}

export interface Account {
  readonly name: string;
  readonly id: number;
  readonly home?: string;
}

export interface LegacyEncodings {
  decode(bytes: Uint8Array, name: string): string;
  encode(text: string, name: string): Uint8Array;
}
