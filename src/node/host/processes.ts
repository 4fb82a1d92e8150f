/** Child processes, and the pipes and files that join them. */

import { constants, openSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { systemError, type Child, type Processes, type Program, type Stream } from '../../runtime/host.ts';
import { FileStream, type Inheritable } from './file-stream.ts';
import { temporaryDirectory } from './file-system.ts';
import { ask, subscribe, unsubscribe } from './io-thread.ts';
import { PipeStream } from './pipe-stream.ts';

/** Pipes come several at a time. */
const sparePipes: [number, number][] = [];

function pipe(): [Stream, Stream] {
  const [reader, writer] = sparePipes.pop() ?? refill();
  return [new PipeStream(reader, constants.O_RDONLY), new PipeStream(writer, constants.O_WRONLY)];
}

function refill(): [number, number] {
  const [first, ...others] = ask('newPipes', temporaryDirectory());
  sparePipes.push(...others);
  return first;
}

function scratchFile(): Stream {
  const path = join(temporaryDirectory(), `tcl_${process.pid}_${Math.random().toString(36).slice(2)}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return new FileStream(descriptor, false).park();
}

function spawn({ words, directory, environment, streams }: Program): Child {
  if (words[0] === '') throw systemError('ENOENT');
  const descriptors = streams.map(
    (stream) => (stream as Inheritable | undefined)?.descriptorForChild() ?? 'ignore',
  );
  let ending: number | string | undefined;
  let child: Child | undefined = undefined;
  const id = subscribe((news) => {
    if (news.kind !== 'ended') return;
    ending = news.ending;
    unsubscribe(id);
    child?.onChange?.();
  });
  try {
    const launch = { words, directory, environment: { ...environment }, descriptors };
    return (child = { id: ask('spawn', id, launch), ending: () => ending });
  } catch (thrown) {
    unsubscribe(id);
    throw thrown;
  }
}

export const systemProcesses: Processes = {
  id: process.pid,
  spawn,
  pipe,
  scratchFile,
  canInherit: (stream) => 'descriptorForChild' in stream,
};
