/** The subcommands of `file` that make, copy, move and delete files. */

import { command } from '../../runtime/commands/define.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import { systemError } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { spend } from '../../runtime/meter.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { errnoOf, orFail, orNothing, posixError } from '../channels/posix.ts';
import { inDirectory, joinNames, splitName } from './names.ts';
import { openStream } from './open.ts';
import {
  directoryOf,
  expandTilde,
  filesOf,
  filesThatCan,
  findStatus,
  normalizePath,
  pathOf,
  readLink,
  setWorkingDirectory,
  statusOf,
  tailOf,
  workingDirectory,
} from './paths.ts';

const TRANSFER_USAGE = '?-option value ...? source ?source ...? target';
const PIECE = 1 << 20;

/** A failure somewhere in a tree, with the name of the file that it concerns. */
class Mishap {
  constructor(
    readonly name: string,
    readonly errno: string,
  ) {}
}

function on<Returned>(name: string, call: () => Returned): Returned {
  try {
    return call();
  } catch (thrown) {
    throw thrown instanceof Mishap ? thrown : new Mishap(name, errnoOf(thrown));
  }
}

function mishapOf(name: string, call: () => void): Mishap | undefined {
  try {
    on(name, call);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Mishap) return thrown;
    throw thrown;
  }
}

function takeOptions(args: Value[]): { force: boolean; names: string[] } {
  const words = args.map(toText);
  let force = false;
  let at = 0;
  while (words[at]?.startsWith('-')) {
    if (choose(words[at++], ['-force', '--'], 'option', true) === '--') break;
    force = true;
  }
  return { force, names: words.slice(at) };
}

function entriesOf(interp: Interpreter, name: string): string[] {
  return on(name, () => filesOf(interp).list(pathOf(interp, name)));
}

export const mkdir = command('?dir ...?', (args, interp) => {
  for (const name of args.map(toText)) {
    if (name === '') throw posixError(`can't create directory ""`, 'ENOENT');
    if (findStatus(interp, name)?.type === 'directory') continue;
    const parts = splitName(name);
    // A host may hide the ancestors of a folder that it grants, so the search for one that exists goes upward.
    let existing = parts.length - 1;
    while (existing > 0 && findStatus(interp, joinNames(parts.slice(0, existing)))?.type !== 'directory')
      existing--;
    for (let count = existing + 1; count <= parts.length; count++) {
      const directory = joinNames(parts.slice(0, count));
      const mishap = mishapOf(directory, () =>
        filesThatCan(interp, 'makeDirectory').makeDirectory(pathOf(interp, directory)),
      );
      if (mishap && findStatus(interp, directory)?.type !== 'directory')
        throw posixError(`can't create directory "${directory}"`, mishap.errno);
    }
  }
  return '';
});

function remove(interp: Interpreter, name: string, recursive: boolean): void {
  const path = pathOf(interp, name);
  const { type, mode } = statusOf(interp, name, false);
  if (type !== 'directory') return filesThatCan(interp, 'removeFile').removeFile(path);
  if (recursive) {
    if ((mode & 0o700) !== 0o700)
      orNothing(() => filesOf(interp).setPermissions?.(path, (mode & 0o7777) | 0o700));
    for (const entry of entriesOf(interp, name).map((entry) => inDirectory(name, entry)))
      on(entry, () => remove(interp, entry, true));
  }
  filesThatCan(interp, 'removeDirectory').removeDirectory(path);
}

/** Steps out of a directory that is about to be deleted. */
function leave(interp: Interpreter, name: string): void {
  const path = normalizePath(interp, name);
  if (`${workingDirectory(interp)}/`.startsWith(`${path}/`))
    setWorkingDirectory(interp, directoryOf(interp, path));
}

export const deleteCommand = command('?-force? ?--? ?name ...?', (args, interp) => {
  const { force, names } = takeOptions(args);
  for (const name of names) {
    const isTree = force && findStatus(interp, name, false)?.type === 'directory';
    const target = isTree && /(?:^|\/)\.\.?\/*$/.test(name) ? normalizePath(interp, name) : name;
    const mishap = mishapOf(name, () => remove(interp, target, force));
    if (mishap === undefined && isTree) leave(interp, target);
    if (mishap === undefined || mishap.errno === 'ENOENT') continue;
    const what = `error deleting "${mishap.name}"`;
    throw mishap.errno === 'ENOTEMPTY'
      ? posixError(what, 'EEXIST', 'directory not empty')
      : posixError(what, mishap.errno);
  }
  return '';
});

function copyContents(interp: Interpreter, from: string, to: string, permissions: number): void {
  const source = on(from, () => openStream(interp, from, { read: true }));
  try {
    const target = openStream(interp, to, { write: true, create: true, truncate: true, permissions });
    try {
      for (let piece; (piece = on(from, () => source.read?.(PIECE, true)))?.length;) {
        spend(piece.length);
        while (piece.length > 0) piece = piece.subarray(target.write?.(piece, true) ?? piece.length);
      }
    } finally {
      target.close?.();
    }
  } finally {
    source.close?.();
  }
}

function copyTree(interp: Interpreter, from: string, to: string): void {
  const { type, mode, mtime, atime = mtime } = on(from, () => statusOf(interp, from, false));
  const path = pathOf(interp, to);
  if (type === 'directory') {
    const entries = entriesOf(interp, from);
    filesThatCan(interp, 'makeDirectory').makeDirectory(path);
    for (const entry of entries)
      on(inDirectory(to, entry), () => copyTree(interp, inDirectory(from, entry), inDirectory(to, entry)));
  } else {
    if (type !== 'file' && type !== 'link') throw new Mishap(from, 'ENOTSUP');
    if (type === 'file') on(from, () => openStream(interp, from, { read: true }).close?.());
    if (findStatus(interp, to, false)) filesThatCan(interp, 'removeFile').removeFile(path);
    if (type === 'link') return filesThatCan(interp, 'makeLink').makeLink(path, readLink(interp, from), true);
    copyContents(interp, from, to, mode & 0o777);
  }
  orNothing(() => filesOf(interp).setPermissions?.(path, mode & 0o7777));
  orNothing(() => filesOf(interp).setTimes?.(path, atime, mtime));
}

function transferOne(
  interp: Interpreter,
  verb: 'copying' | 'renaming',
  from: string,
  to: string,
  force: boolean,
): void {
  const failure = ({ name, errno }: Mishap): Completion => {
    const places = name === from ? '' : name === to ? ` to "${to}"` : ` to "${to}": "${name}"`;
    return posixError(`error ${verb} "${from}"${places}`, errno === 'ENOTEMPTY' ? 'EEXIST' : errno);
  };
  expandTilde(interp, to);
  const source = orFail(`error ${verb} "${from}"`, () => statusOf(interp, from, false));
  const target = findStatus(interp, to, false);
  if (target) {
    if (!force) throw failure(new Mishap(to, 'EEXIST'));
    const isSameFile = source.ino
      ? source.ino === target.ino && source.dev === target.dev
      : normalizePath(interp, from) === normalizePath(interp, to);
    if (isSameFile) return;
    if (source.type === 'directory' && target.type !== 'directory')
      throw tclError(`can't overwrite file "${to}" with directory "${from}"`);
    if (source.type !== 'directory' && target.type === 'directory')
      throw tclError(`can't overwrite directory "${to}" with file "${from}"`);
  }
  if (
    source.type === 'directory' &&
    normalizePath(interp, to).startsWith(inDirectory(normalizePath(interp, from), ''))
  ) {
    const reason = `trying to ${verb === 'copying' ? 'copy' : 'rename a volume or move'} a directory into itself`;
    throw tclError(`error ${verb} "${from}" to "${to}": ${reason}`);
  }
  if (verb === 'renaming') {
    const mishap = mishapOf(to, () =>
      filesThatCan(interp, 'rename').rename(pathOf(interp, from), pathOf(interp, to)),
    );
    if (mishap === undefined) return;
    if (mishap.errno !== 'EXDEV') throw failure(mishap);
  }
  const mishap = mishapOf(to, () => {
    if (target?.type === 'directory') throw systemError('EEXIST');
    copyTree(interp, from, to);
  });
  if (mishap) throw failure(mishap);
  const leftOver = verb === 'renaming' ? mishapOf(from, () => remove(interp, from, true)) : undefined;
  if (leftOver) throw posixError(`can't unlink "${leftOver.name}"`, leftOver.errno);
}

function transfer(verb: 'copying' | 'renaming', args: Value[], interp: Interpreter, name: Value): Value {
  const { force, names } = takeOptions(args);
  const target = names.pop();
  if (target === undefined || names.length === 0) throw wrongArgs(name, TRANSFER_USAGE);
  if (findStatus(interp, target)?.type === 'directory') {
    for (const from of names)
      transferOne(interp, verb, from, joinNames([target, tailOf(interp, from)]), force);
  } else if (names.length === 1) transferOne(interp, verb, names[0], target, force);
  else throw posixError(`error ${verb}`, 'ENOTDIR', `target "${target}" is not a directory`);
  return '';
}

export const copy = command(TRANSFER_USAGE, (args, interp, name) => transfer('copying', args, interp, name), {
  min: 0,
});

export const rename = command(
  TRANSFER_USAGE,
  (args, interp, name) => transfer('renaming', args, interp, name),
  { min: 0 },
);

export const link = command('?-linktype? linkname ?target?', (args, interp) => {
  const kind = args.length === 3 ? choose(args[0], ['-symbolic', '-hard']) : '-symbolic';
  const [name, target] = args.slice(-2).map(toText);
  if (args.length === 1) return orFail(`could not read link "${name}"`, () => readLink(interp, name));
  const what = `could not create new link "${name}"`;
  const directory = directoryOf(interp, name);
  const isSymbolic = kind === '-symbolic';
  if (!findStatus(interp, directory)) throw posixError(what, 'ENOENT');
  if (!findStatus(interp, isSymbolic ? joinNames([directory, target]) : target))
    throw posixError(what, 'ENOENT', `target "${target}" doesn't exist`);
  if (findStatus(interp, name, false)) throw posixError(what, 'EEXIST', 'that path already exists');
  orFail(`${what} pointing to "${target}"`, () => {
    const stored = isSymbolic ? expandTilde(interp, target) : pathOf(interp, target);
    filesThatCan(interp, 'makeLink').makeLink(pathOf(interp, name), stored, isSymbolic);
  });
  return target;
});
