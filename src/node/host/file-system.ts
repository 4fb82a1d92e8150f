/** The machine's own files. */

import * as fs from 'node:fs';
import {
  systemError,
  type FileStatus,
  type FileSystem,
  type FileType,
  type OpenMode,
  type Stream,
} from '../../runtime/host.ts';
import { mayKeepWaiting } from './descriptor-kinds.ts';
import { FileStream } from './file-stream.ts';
import { PipeStream } from './pipe-stream.ts';

function typeOf(status: fs.Stats | fs.Dirent): FileType {
  if (status.isFile()) return 'file';
  if (status.isDirectory()) return 'directory';
  if (status.isSymbolicLink()) return 'link';
  if (status.isFIFO()) return 'fifo';
  if (status.isSocket()) return 'socket';
  return status.isBlockDevice() ? 'blockSpecial' : 'characterSpecial';
}

function status(path: string, followLink: boolean): FileStatus {
  const found = (followLink ? fs.statSync : fs.lstatSync)(path, { throwIfNoEntry: false });
  if (found === undefined) throw systemError('ENOENT');
  const { size, mode, dev, ino, nlink, uid, gid, blksize, blocks } = found;
  const atime = Math.floor(found.atimeMs / 1000);
  const mtime = Math.floor(found.mtimeMs / 1000);
  const ctime = Math.floor(found.ctimeMs / 1000);
  return { type: typeOf(found), size, mode, dev, ino, nlink, uid, gid, blksize, blocks, atime, mtime, ctime };
}

function open(path: string, mode: OpenMode): Stream {
  const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_CREAT, O_EXCL, O_TRUNC, O_NONBLOCK, O_NOCTTY } =
    fs.constants;
  const access = mode.write ? (mode.read ? O_RDWR : O_WRONLY) : O_RDONLY;
  let flags = access | O_NOCTTY;
  if (mode.append) flags |= O_APPEND;
  if (mode.create) flags |= O_CREAT;
  if (mode.exclusive) flags |= O_EXCL;
  if (mode.truncate) flags |= O_TRUNC;
  if (mode.nonblocking) flags |= O_NONBLOCK;
  const descriptor = fs.openSync(path, flags, mode.permissions ?? 0o666);
  return mayKeepWaiting(descriptor)
    ? new PipeStream(descriptor, access)
    : new FileStream(descriptor, mode.append ?? false);
}

/** In the directory's own order, which is the one that tclsh shows. */
function entriesOf(path: string): fs.Dirent[] {
  const directory = fs.opendirSync(path, { bufferSize: 256 });
  try {
    const entries: fs.Dirent[] = [];
    for (let entry; (entry = directory.readSync());) entries.push(entry);
    return entries;
  } finally {
    directory.closeSync();
  }
}

function allows(path: string, access: 'read' | 'write' | 'execute'): boolean {
  const { R_OK, W_OK, X_OK } = fs.constants;
  // Node takes ten times as long to make an error as to look.
  if (!fs.existsSync(path)) return false;
  try {
    fs.accessSync(path, { read: R_OK, write: W_OK, execute: X_OK }[access]);
    return true;
  } catch {
    return false;
  }
}

export function temporaryDirectory(): string {
  const named = process.env.TMPDIR;
  return named && allows(named, 'write') ? named : '/tmp';
}

/** Given just the encoding's name, Node would build this anew for each file. */
const AS_TEXT = { encoding: 'utf8', flag: 'r' } as const;

export const systemFiles: FileSystem = {
  get directory() {
    return process.cwd();
  },
  get temporaryDirectory() {
    return temporaryDirectory();
  },
  open,
  readText: (path) => fs.readFileSync(path, AS_TEXT),
  status,
  allows,
  list: (path) => entriesOf(path).map(({ name }) => name),
  listTypes: (path) => new Map(entriesOf(path).map((entry) => [entry.name, typeOf(entry)])),
  makeDirectory: (path) => fs.mkdirSync(path),
  removeDirectory: (path) => fs.rmdirSync(path),
  removeFile: (path) => fs.unlinkSync(path),
  rename: (from, to) => fs.renameSync(from, to),
  readLink: (path) => fs.readlinkSync(path),
  realPath: (path) => (fs.existsSync(path) ? fs.realpathSync.native(path) : undefined),
  makeLink: (path, target, symbolic) => (symbolic ? fs.symlinkSync(target, path) : fs.linkSync(target, path)),
  setTimes: (path, accessed, modified) =>
    fs.utimesSync(path, new Date(accessed * 1000), new Date(modified * 1000)),
  setPermissions: (path, permissions) => fs.chmodSync(path, permissions),
  setOwner: (path, user, group) => fs.chownSync(path, user, group),
};
