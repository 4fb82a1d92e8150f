/**
 * A file system narrowed to some folders.
 *
 * Every path is resolved here, one name at a time, and the real file system is given only the result,
 * which holds no `..` and no link. Resolving never looks outside the folders, so a script cannot even
 * learn what exists there.
 */

import { realpathSync, statSync } from 'node:fs';
import { checkKeys, checkString } from '../../api/options.ts';
import {
  systemError,
  type FileStatus,
  type FileSystem,
  type OpenMode,
  type Stream,
} from '../../runtime/host.ts';

export interface Folder {
  readonly path: string;
  readonly readOnly?: boolean;
}

interface Root {
  /** The real path, with a slash at its end. */
  readonly prefix: string;
  readonly readOnly: boolean;
}

const MOST_LINKS = 40;
/** Not set-user-id, set-group-id or sticky. */
const PLAIN_PERMISSIONS = 0o777;
/** All that a script learns of a directory that leads to its folders. */
const ON_THE_WAY: FileStatus = { type: 'directory', size: 0, mode: 0o111, mtime: 0 };

function withSlash(path: string): string {
  return path.endsWith('/') ? path : `${path}/`;
}

export class FolderFiles implements FileSystem {
  readonly directory: string;
  readonly temporaryDirectory: string | undefined;
  /** Innermost first, so that a folder within another has its own say. */
  private readonly roots: readonly Root[];
  /** The real path of each folder that the host named through a link. */
  private readonly aliases = new Map<string, string>();

  constructor(
    private readonly real: FileSystem,
    folders: readonly (string | Folder)[],
  ) {
    if (!Array.isArray(folders)) throw new TypeError('folders must be an array');
    const roots = folders.map((folder) =>
      this.rootOf(typeof folder === 'string' ? { path: folder } : folder),
    );
    this.directory = roots[0].prefix.slice(0, -1) || '/';
    this.temporaryDirectory = roots.find(({ readOnly }) => !readOnly)?.prefix;
    this.roots = roots.sort((one, other) => other.prefix.length - one.prefix.length);
  }

  private rootOf(folder: Folder): Root {
    checkKeys(folder, ['path', 'readOnly'], 'folder option');
    const path = realpathSync(checkString(folder.path, 'a folder'));
    if (!statSync(path).isDirectory()) throw new TypeError(`"${folder.path}" is not a folder`);
    if (folder.path.startsWith('/') && path !== folder.path)
      this.aliases.set(withSlash(folder.path), withSlash(path));
    return { prefix: withSlash(path), readOnly: Boolean(folder.readOnly) };
  }

  private rootOver(path: string): Root | undefined {
    return this.roots.find(({ prefix }) => withSlash(path).startsWith(prefix));
  }

  private leadsToRoot(path: string): boolean {
    return [...this.roots.map(({ prefix }) => prefix), ...this.aliases.keys()].some((prefix) =>
      prefix.startsWith(withSlash(path)),
    );
  }

  /** The real path, which lies in a folder or on the way to one. Its last name need not exist. */
  private resolve(path: string, followLast: boolean): string {
    if (path.includes('\0')) throw systemError('ENOENT');
    const names = path.split('/').reverse();
    let resolved = '';
    let links = 0;
    for (let name = names.pop(); name !== undefined; name = names.pop()) {
      if (name === '..') resolved = resolved.slice(0, Math.max(resolved.lastIndexOf('/'), 0));
      if (name === '' || name === '.' || name === '..') continue;
      const next = this.aliases.get(`${resolved}/${name}/`)?.slice(0, -1) ?? `${resolved}/${name}`;
      const isInside = this.rootOver(next) !== undefined;
      if (!isInside && !this.leadsToRoot(next)) throw systemError('EACCES');
      const target =
        isInside && (followLast || names.length > 0) ? this.linkAt(next, names.length > 0) : undefined;
      if (target === undefined) resolved = next;
      else if (++links > MOST_LINKS) throw systemError('ELOOP');
      else {
        if (target.startsWith('/')) resolved = '';
        names.push(...target.split('/').reverse());
      }
    }
    return resolved || '/';
  }

  private linkAt(path: string, mustExist: boolean): string | undefined {
    let status: FileStatus;
    try {
      status = this.real.status(path, false);
    } catch (error) {
      if (mustExist || (error as { code?: string }).code !== 'ENOENT') throw error;
      return undefined;
    }
    return status.type === 'link' ? this.real.readLink?.(path) : undefined;
  }

  private readable(path: string, followLast = true): string {
    const resolved = this.resolve(path, followLast);
    if (this.rootOver(resolved) === undefined) throw systemError('EACCES');
    return resolved;
  }

  private writable(path: string, followLast = true): string {
    const resolved = this.readable(path, followLast);
    if (this.rootOver(resolved)?.readOnly) throw systemError('EROFS');
    return resolved;
  }

  /** A name that may be removed or replaced: not a granted folder, nor a directory that holds one. */
  private movable(path: string): string {
    const resolved = this.writable(path, false);
    if (this.leadsToRoot(resolved)) throw systemError('EACCES');
    return resolved;
  }

  open(path: string, mode: OpenMode): Stream {
    const changes = mode.write || mode.append || mode.create || mode.truncate;
    const permissions = (mode.permissions ?? 0o666) & PLAIN_PERMISSIONS;
    const resolved = changes ? this.writable(path, !mode.exclusive) : this.readable(path);
    return this.real.open(resolved, { ...mode, permissions });
  }

  status(path: string, followLink: boolean): FileStatus {
    const resolved = this.resolve(path, followLink);
    return this.rootOver(resolved) ? this.real.status(resolved, false) : ON_THE_WAY;
  }

  list(path: string): string[] {
    return this.real.list(this.readable(path));
  }

  allows(path: string, access: 'read' | 'write' | 'execute'): boolean {
    try {
      return (
        this.real.allows?.(access === 'write' ? this.writable(path) : this.readable(path), access) ?? false
      );
    } catch {
      return false;
    }
  }

  makeDirectory(path: string): void {
    this.real.makeDirectory?.(this.writable(path, false));
  }

  removeDirectory(path: string): void {
    this.real.removeDirectory?.(this.movable(path));
  }

  removeFile(path: string): void {
    this.real.removeFile?.(this.movable(path));
  }

  rename(from: string, to: string): void {
    this.real.rename?.(this.movable(from), this.movable(to));
  }

  readLink(path: string): string {
    return this.real.readLink?.(this.readable(path, false)) ?? '';
  }

  /** A link that a script made could lead the host's own code out of the folder. */
  makeLink(): void {
    throw systemError('EPERM');
  }

  setTimes(path: string, accessed: number, modified: number): void {
    this.real.setTimes?.(this.writable(path), accessed, modified);
  }

  setPermissions(path: string, permissions: number): void {
    this.real.setPermissions?.(this.writable(path), permissions & PLAIN_PERMISSIONS);
  }
}
