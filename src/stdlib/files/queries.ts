/** The subcommands of `file` that work on names, or ask about files. */

import type { Definition } from '../../runtime/commands/command.ts';
import { command, pure, pureVariadic } from '../../runtime/commands/define.ts';
import { tclError, unlessFailing } from '../../runtime/completion.ts';
import type { FileStatus, FileType } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { listOf } from '../../runtime/values/list.ts';
import { expected, integerOf } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { orFail } from '../channels/posix.ts';
import { extensionOf, isAbsolute, joinNames, splitName } from './names.ts';
import {
  directoryOf,
  expandTilde,
  filesThatCan,
  findStatus,
  isAllowed,
  normalizePath,
  pathOf,
  readLink,
  statusOf,
  tailOf,
} from './paths.ts';

const TYPE_BITS: Readonly<Record<FileType, number>> = {
  fifo: 0o010000,
  characterSpecial: 0o020000,
  directory: 0o040000,
  blockSpecial: 0o060000,
  file: 0o100000,
  link: 0o120000,
  socket: 0o140000,
};

export function fullMode({ mode, type }: FileStatus): number {
  return mode | TYPE_BITS[type];
}

export function readStatus(interp: Interpreter, name: Value, followLink = true): FileStatus {
  return orFail(`could not read "${toText(name)}"`, () => statusOf(interp, name, followLink));
}

function ofName(answer: (interp: Interpreter, name: string) => Value): Definition {
  return command('name', (args, interp) => answer(interp, toText(args[0])));
}

/** A question whose answer is no for a name that makes no sense, such as `~nobody-at-all`. */
function question(holds: (interp: Interpreter, name: string) => boolean): Definition {
  return ofName((interp, name) => (unlessFailing(() => holds(interp, name)) ? 1 : 0));
}

function stat(followLink: boolean): Definition {
  return command('name varName', ([name, variable], interp) => {
    const status = readStatus(interp, name, followLink);
    const fields = [
      'dev',
      'ino',
      'nlink',
      'uid',
      'gid',
      'size',
      'blocks',
      'blksize',
      'atime',
      'mtime',
      'ctime',
    ] as const;
    for (const field of fields) {
      const number = status[field] ?? 0;
      interp.setElement(toText(variable), field, Number.isSafeInteger(number) ? number : BigInt(number));
    }
    interp.setElement(toText(variable), 'mode', fullMode(status));
    interp.setElement(toText(variable), 'type', status.type);
    return '';
  });
}

function time(field: 'atime' | 'mtime', description: string): Definition {
  return command('name ?time?', (args, interp) => {
    const name = toText(args[0]);
    const { mtime, atime = mtime } = readStatus(interp, name);
    const times = { atime, mtime };
    if (args.length === 1) return times[field];
    const seconds = integerOf(args[1]);
    if (seconds === undefined) throw expected('integer', args[1]);
    times[field] = Number(seconds);
    orFail(`could not set ${description} time for file "${name}"`, () =>
      filesThatCan(interp, 'setTimes').setTimes(pathOf(interp, name), times.atime, times.mtime),
    );
    return readStatus(interp, name)[field] ?? times[field];
  });
}

function checkRecognised(name: Value, message: string): void {
  if (toText(name) === '') throw tclError(message, 'TCL', 'LOOKUP', 'FILESYSTEM', name);
}

export const queries: Readonly<Record<string, Definition>> = {
  dirname: ofName(directoryOf),
  tail: ofName(tailOf),
  extension: pure('name', (name) => extensionOf(toText(name))),
  rootname: pure('name', (name) => {
    const text = toText(name);
    return text.slice(0, text.length - extensionOf(text).length);
  }),
  join: pureVariadic('name ?name ...?', (names) => joinNames(names.map(toText))),
  split: pure('name', (name) => listOf(splitName(toText(name)))),
  pathtype: pure('name', (name) => (isAbsolute(toText(name)) ? 'absolute' : 'relative')),
  nativename: ofName((interp, name) => joinNames([expandTilde(interp, name)])),
  normalize: ofName(normalizePath),
  separator: command('?name?', ([name = '/']) => {
    checkRecognised(name, 'unrecognised path');
    return '/';
  }),
  system: ofName((_, name) => {
    checkRecognised(name, 'unrecognised path');
    return 'native';
  }),
  volumes: command('', () => '/'),

  exists: question((interp, name) => findStatus(interp, name) !== undefined),
  isfile: question((interp, name) => findStatus(interp, name)?.type === 'file'),
  isdirectory: question((interp, name) => findStatus(interp, name)?.type === 'directory'),
  readable: question((interp, name) => isAllowed(interp, name, 'read')),
  writable: question((interp, name) => isAllowed(interp, name, 'write')),
  executable: question((interp, name) => isAllowed(interp, name, 'execute')),
  owned: question((interp, name) => (statusOf(interp, name).uid ?? 0) === (interp.host.system?.userId ?? 0)),

  size: ofName((interp, name) => readStatus(interp, name).size),
  type: ofName((interp, name) => readStatus(interp, name, false).type),
  readlink: ofName((interp, name) => orFail(`could not read link "${name}"`, () => readLink(interp, name))),
  stat: stat(true),
  lstat: stat(false),
  atime: time('atime', 'access'),
  mtime: time('mtime', 'modification'),
};
