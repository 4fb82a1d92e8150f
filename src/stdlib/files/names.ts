/** Taking file names apart and putting them together, without looking at any file. */

import { reserve, spendOn } from '../../runtime/meter.ts';

const ENTRY_BYTES = 32;

/** A name that starts with `~` is absolute too: it starts in somebody's home directory. */
export function isAbsolute(name: string): boolean {
  return name.startsWith('/') || name.startsWith('~');
}

/** What stands between the slashes of a name, where anything does. */
export function entriesIn(name: string): string[] {
  spendOn(name);
  const entries: string[] = [];
  for (let start = 0; start < name.length;) {
    const slash = name.indexOf('/', start);
    const end = slash < 0 ? name.length : slash;
    if (end > start) entries.push(name.slice(start, end));
    reserve(ENTRY_BYTES);
    start = end + 1;
  }
  return entries;
}

/** A later part that starts with `~` gets a `./`, so that it does not pass for a home directory. */
export function splitName(name: string): string[] {
  const parts = name.startsWith('/') ? ['/'] : [];
  for (const entry of entriesIn(name))
    parts.push(parts.length > 0 && entry.startsWith('~') ? `./${entry}` : entry);
  return parts;
}

export function joinNames(names: readonly string[]): string {
  let joined = '';
  for (const name of names) {
    if (joined === '' || isAbsolute(name)) joined = name;
    else if (name !== '') joined += `/${name.startsWith('./~') ? name.slice(2) : name}`;
  }
  spendOn(joined);
  if (joined.includes('//')) joined = (joined.startsWith('/') ? '/' : '') + entriesIn(joined).join('/');
  return joined.length > 1 && joined.endsWith('/') ? joined.slice(0, -1) : joined;
}

/** The path of an entry in a directory, whatever the entry is called. */
export function inDirectory(directory: string, entry: string): string {
  return directory.endsWith('/') ? directory + entry : `${directory}/${entry}`;
}

export function extensionOf(name: string): string {
  spendOn(name);
  const dot = name.lastIndexOf('.');
  return dot > name.lastIndexOf('/') ? name.slice(dot) : '';
}
