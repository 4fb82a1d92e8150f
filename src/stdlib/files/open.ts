/** Opening files as channels. */

import { command } from '../../runtime/commands/define.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import type { OpenMode, Stream } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { elementsOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import type { Channel } from '../channels/channel.ts';
import { errnoOf, orFail, orNothing, posixError } from '../channels/posix.ts';
import { newChannelName, openChannel } from '../channels/table.ts';
import { extensionOf, inDirectory } from './names.ts';
import { directoryOf, filesOf, pathOf, tailOf } from './paths.ts';

export interface Access extends OpenMode {
  readonly binary?: boolean;
  readonly startsAtEnd?: boolean;
}

const FLAGS: Readonly<Record<string, Access>> = {
  RDONLY: { read: true, write: false },
  WRONLY: { read: false, write: true },
  RDWR: { read: true, write: true },
  APPEND: { append: true, startsAtEnd: true },
  BINARY: { binary: true },
  CREAT: { create: true },
  EXCL: { exclusive: true },
  NOCTTY: {},
  NONBLOCK: { nonblocking: true },
  TRUNC: { truncate: true },
};

/** Reads a mode such as `r+`, or a list of flags such as `{WRONLY CREAT}`. */
export function parseAccess(value: Value): Access {
  const text = toText(value);
  if (/^[a-z]/.test(text)) {
    if (!/^[rwa](?:\+?b?|b\+)$/.test(text)) throw tclError(`illegal access mode "${text}"`);
    const both = text.includes('+');
    const writes = text[0] !== 'r';
    const binary = text.includes('b');
    return {
      read: both || !writes,
      write: both || writes,
      create: writes,
      truncate: text[0] === 'w',
      append: text[0] === 'a' && !both,
      startsAtEnd: text[0] === 'a',
      binary,
    };
  }
  const flags = attempt(() => elementsOf(value).map(toText));
  if (flags instanceof Completion) throw flags.addTrace(`while processing open access modes "${text}"`);
  let access: Access = {};
  for (const flag of flags) {
    if (!Object.hasOwn(FLAGS, flag)) {
      const choices = 'RDONLY, WRONLY, RDWR, APPEND, BINARY, CREAT, EXCL, NOCTTY, NONBLOCK, or TRUNC';
      throw tclError(`invalid access mode "${flag}": must be ${choices}`);
    }
    access = { ...access, ...FLAGS[flag] };
  }
  if (access.read === undefined) throw tclError('access mode must include either RDONLY, WRONLY, or RDWR');
  return access;
}

export function openStream(interp: Interpreter, name: Value, mode: OpenMode): Stream {
  const path = pathOf(interp, name);
  return filesOf(interp).open(path, mode);
}

export function openFile(interp: Interpreter, name: string, access: Access): Channel {
  if (name.includes('\0')) throw tclError(`couldn't open "${name}": filename is invalid on this platform`);
  const stream = orFail(`couldn't open "${name}"`, () => openStream(interp, name, access));
  if (access.startsAtEnd) orNothing(() => stream.seek?.(0, 'end'));
  return openChannel(interp, newChannelName(interp, 'file'), stream, access);
}

const NEW_PRIVATE_FILE = { read: true, write: true, create: true, exclusive: true, permissions: 0o600 };
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';

function createTemporary(interp: Interpreter, template: string): [string, Stream] {
  const files = filesOf(interp);
  const named = template.endsWith('/') ? template : directoryOf(interp, template);
  const directory = template.includes('/') ? named : (files.temporaryDirectory ?? '/tmp');
  const tail = template.endsWith('/') ? '' : tailOf(interp, template);
  const extension = extensionOf(tail);
  const stem = tail.slice(0, tail.length - extension.length) || 'tcl';
  for (;;) {
    const unique = Array.from({ length: 6 }, () => LETTERS[Math.floor(Math.random() * LETTERS.length)]);
    const name = inDirectory(directory, `${stem}_${unique.join('')}${extension}`);
    try {
      return [name, openStream(interp, name, NEW_PRIVATE_FILE)];
    } catch (thrown) {
      if (errnoOf(thrown) !== 'EEXIST') throw posixError("can't create temporary file", errnoOf(thrown));
    }
  }
}

export const tempfile = command('?nameVar? ?template?', (args, interp) => {
  const [name, stream] = orFail("can't create temporary file", () =>
    createTemporary(interp, toText(args[1] ?? '')),
  );
  const named = args.length > 0 ? attempt(() => interp.setVar(args[0], name)) : undefined;
  if (named === undefined || named instanceof Completion)
    orNothing(() => filesOf(interp).removeFile?.(pathOf(interp, name)));
  if (!(named instanceof Completion))
    return openChannel(interp, newChannelName(interp, 'file'), stream, NEW_PRIVATE_FILE).name;
  stream.close?.();
  return named;
});
