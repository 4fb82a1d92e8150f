/** A read-only file system in memory. */

import {
  systemError,
  type FileStatus,
  type FileSystem,
  type OpenMode,
  type Stream,
} from '../runtime/host.ts';

type Directory = Map<string, Entry>;
type Entry = Directory | Uint8Array;

export class MemoryFiles implements FileSystem {
  readonly directory = '/';
  private readonly root: Directory = new Map();

  constructor(files: Readonly<Record<string, string | Uint8Array>>) {
    for (const [path, contents] of Object.entries(files)) {
      if (typeof contents === 'string') this.add(path, new TextEncoder().encode(contents));
      else if (ArrayBuffer.isView(contents)) this.add(path, new Uint8Array(contents));
      else throw new TypeError(`the contents of "${path}" must be a string or a Uint8Array`);
    }
  }

  private add(path: string, bytes: Uint8Array): void {
    const names = namesIn(path);
    const last = names.pop();
    let parent: Entry = this.root;
    for (const name of names) {
      if (!(parent instanceof Map)) break;
      const child: Entry = parent.get(name) ?? new Map();
      parent.set(name, child);
      parent = child;
    }
    if (last === undefined || !(parent instanceof Map) || parent.has(last))
      throw new TypeError(`the path "${path}" clashes with another file or a directory`);
    parent.set(last, bytes);
  }

  private find(path: string): Entry {
    return namesIn(path).reduce<Entry>((parent, name) => {
      if (!(parent instanceof Map)) throw systemError('ENOTDIR');
      const entry = parent.get(name);
      if (entry === undefined) throw systemError('ENOENT');
      return entry;
    }, this.root);
  }

  open(path: string, mode: OpenMode): Stream {
    if (mode.write || mode.append || mode.create || mode.truncate) throw systemError('EROFS');
    const entry = this.find(path);
    if (entry instanceof Map) throw systemError('EISDIR');
    return reader(entry);
  }

  status(path: string): FileStatus {
    const entry = this.find(path);
    return entry instanceof Map
      ? { type: 'directory', size: 0, mode: 0o555, mtime: 0 }
      : { type: 'file', size: entry.length, mode: 0o444, mtime: 0 };
  }

  list(path: string): string[] {
    const entry = this.find(path);
    if (!(entry instanceof Map)) throw systemError('ENOTDIR');
    return [...entry.keys()];
  }
}

function namesIn(path: string): string[] {
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return names;
}

function reader(bytes: Uint8Array): Stream {
  let position = 0;
  return {
    read(size) {
      const part = bytes.slice(position, position + size);
      position += part.length;
      return part;
    },
    seek(offset, origin) {
      const target = offset + { start: 0, current: position, end: bytes.length }[origin];
      if (target < 0) throw systemError('EINVAL');
      return (position = target);
    },
  };
}
