/** From the names that scripts write to the absolute paths that a host's file system takes. */

import { tclError } from '../../runtime/completion.ts';
import { systemError, type FileStatus, type FileSystem } from '../../runtime/host.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { spend, spendOn } from '../../runtime/meter.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { orNothing } from '../channels/posix.ts';
import { rootOf } from '../events/loop.ts';
import { entriesIn, inDirectory, joinNames, splitName } from './names.ts';

/** What a call to the file system counts for against a script's limits. */
const WORK_PER_CALL = 2000;
const MOST_LINKS = 40;

const place: StateKey<{ directory: string }> = {
  create: (root) => ({ directory: root.host.files?.directory ?? '/' }),
  snapshot({ directory }) {
    return () => ({ directory });
  },
};

export function workingDirectory(interp: Interpreter): string {
  return rootOf(interp).state(place).directory;
}

export function setWorkingDirectory(interp: Interpreter, directory: string): void {
  rootOf(interp).state(place).directory = directory;
}

/** The file system. Throws a system error if the host grants none. */
export function filesOf(interp: Interpreter): FileSystem {
  spend(WORK_PER_CALL);
  if (!interp.host.files) throw systemError('EACCES');
  return interp.host.files;
}

type Change =
  | 'makeDirectory'
  | 'removeDirectory'
  | 'removeFile'
  | 'rename'
  | 'makeLink'
  | `set${'Times' | 'Permissions' | 'Owner'}`;

/** The file system, if it can make this kind of change. */
export function filesThatCan<Method extends Change>(
  interp: Interpreter,
  method: Method,
): Pick<Required<FileSystem>, Method> {
  const files = filesOf(interp);
  if (!files[method]) throw systemError('EROFS');
  return files as Required<FileSystem>;
}

/** Replaces a leading `~` or `~user`. */
export function expandTilde(interp: Interpreter, name: string): string {
  spendOn(name);
  if (!name.startsWith('~')) return name;
  const slash = `${name}/`.indexOf('/');
  const user = name.slice(1, slash);
  const { environment, system } = rootOf(interp).host;
  const home =
    user === '' ? environment?.HOME : system?.accounts('user').find(({ name }) => name === user)?.home;
  if (home !== undefined) return joinNames([home + name.slice(slash)]);
  if (user !== '') throw tclError(`user "${user}" doesn't exist`, 'TCL', 'VALUE', 'PATH', 'NOUSER');
  throw tclError(
    "couldn't find HOME environment variable to expand path",
    'TCL',
    'VALUE',
    'PATH',
    'HOMELESS',
  );
}

/** The absolute path for a name. Throws a system error if no file can have that name. */
export function pathOf(interp: Interpreter, name: Value): string {
  const expanded = expandTilde(interp, toText(name));
  if (expanded === '' || expanded.includes('\0')) throw systemError('ENOENT');
  const path = expanded.startsWith('/') ? expanded : inDirectory(workingDirectory(interp), expanded);
  return path.length > 1 && path.endsWith('/') ? joinNames([path]) : path;
}

export function statusOf(interp: Interpreter, name: Value, followLink = true): FileStatus {
  const path = pathOf(interp, name);
  return filesOf(interp).status(path, followLink);
}

/** Like `statusOf`, but `undefined` if there is no such file. */
export function findStatus(interp: Interpreter, name: Value, followLink = true): FileStatus | undefined {
  return orNothing(() => statusOf(interp, name, followLink));
}

export function isAllowed(interp: Interpreter, name: Value, access: 'read' | 'write' | 'execute'): boolean {
  const allowed = orNothing(() => {
    const files = filesOf(interp);
    const path = pathOf(interp, name);
    if (files.allows) return files.allows(path, access);
    return (files.status(path, true).mode & { read: 0o400, write: 0o200, execute: 0o100 }[access]) !== 0;
  });
  return allowed ?? false;
}

export function readLink(interp: Interpreter, name: Value): string {
  const path = pathOf(interp, name);
  const files = filesOf(interp);
  if (files.readLink) return files.readLink(path);
  files.status(path, false);
  throw systemError('EINVAL');
}

/** Where all but the last of some names lead, if the host can tell at once. They are given last first. */
function realFolder(interp: Interpreter, names: readonly string[]): string | undefined {
  if (names.length < 3) return undefined;
  const folder = orNothing(() => filesOf(interp).realPath?.(`/${names.slice(1).reverse().join('/')}`));
  return folder === '/' ? '' : folder;
}

/** The absolute path without `.`, `..` or links. A link that is the last part stays, unless `followLast`. */
export function normalizePath(interp: Interpreter, name: string, followLast = false): string {
  if (name === '') return '';
  const expanded = expandTilde(interp, name);
  const absolute = expanded.startsWith('/') ? expanded : inDirectory(workingDirectory(interp), expanded);
  const remaining = entriesIn(absolute)
    .filter((part) => part !== '.')
    .reverse();
  const folder = realFolder(interp, remaining);
  if (folder !== undefined) remaining.length = 1;
  let path = folder ?? '';
  let links = 0;
  for (let part = remaining.pop(); part !== undefined; part = remaining.pop()) {
    if (part === '..') path = path.slice(0, Math.max(path.lastIndexOf('/'), 0));
    if (part === '.' || part === '..') continue;
    const next = `${path}/${part}`;
    const follows = (followLast || remaining.length > 0) && links < MOST_LINKS;
    if (follows && findStatus(interp, next, false)?.type === 'link' && findStatus(interp, next)) {
      const target = readLink(interp, next);
      if (target.startsWith('/')) path = '';
      remaining.push(...entriesIn(target).reverse());
      links++;
    } else path = next;
  }
  return path || '/';
}

/** A name's parts. A lone `~` has none to speak of, so it is expanded first. */
function partsOf(interp: Interpreter, name: string): string[] {
  const parts = splitName(name);
  return parts.length === 1 && name.startsWith('~') ? splitName(normalizePath(interp, name)) : parts;
}

export function directoryOf(interp: Interpreter, name: string): string {
  const parts = partsOf(interp, name);
  if (parts.length > 1) return joinNames(parts.slice(0, -1));
  return parts[0] === '/' ? '/' : '.';
}

export function tailOf(interp: Interpreter, name: string): string {
  const last = partsOf(interp, name).at(-1) ?? '';
  return last === '/' ? '' : last;
}
