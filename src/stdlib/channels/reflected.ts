/** Channels that scripts implement: `chan create` and `chan postevent`. */

import { command, routine } from '../../runtime/commands/define.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import { systemError, type Side, type Stream } from '../../runtime/host.ts';
import type { StateKey } from '../../runtime/interpreter.ts';
import { bytesValue, toBytes } from '../../runtime/values/bytes.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toInt, toWide } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import type { Channel } from './channel.ts';
import type { ExtraOptions } from './driver.ts';
import { Implementation, toSides } from './implementation.ts';
import { newChannelName, openChannel } from './table.ts';

const METHODS = [
  'blocking',
  'cget',
  'cgetall',
  'configure',
  'finalize',
  'initialize',
  'read',
  'seek',
  'watch',
  'write',
] as const;
/** A method may fail with the negated number of a system error. */
const ERRNOS =
  'EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT ENOTBLK EBUSY EEXIST EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG ENOSPC ESPIPE EROFS EMLINK EPIPE';

type Method = (typeof METHODS)[number];

/** The channels whose commands are in an interpreter, wherever the channels themselves have gone. */
const implemented: StateKey<Map<string, [Channel, ReflectedStream]>> = { create: () => new Map() };

class ReflectedStream implements Stream {
  watched: readonly Side[] = [];
  seek: Stream['seek'] = undefined;

  constructor(private readonly implementation: Implementation<Method>) {
    if (!implementation.has('seek')) return;
    this.seek = (offset, origin) => {
      const position = Number(toWide(implementation.call('seek', offset, origin)));
      if (position < 0) throw tclError('Tried to seek before origin');
      return position;
    };
  }

  /** `undefined` if the method says to try again later. */
  private transfer(method: Side, argument: Value): Value | undefined {
    const result = attempt(() => this.implementation.call(method, argument));
    if (!(result instanceof Completion)) return result;
    const message = toText(result.value);
    const errno = /^-\d+$/.test(message) ? (ERRNOS.split(' ')[-message - 1] ?? 'EINVAL') : message;
    if (errno === 'EAGAIN') return undefined;
    throw errno === message ? result : systemError(errno);
  }

  read(size: number): Uint8Array | undefined {
    const data = this.transfer('read', size);
    if (data === undefined) return undefined;
    if (toBytes(data).length > size) throw tclError('read delivered more than requested');
    return toBytes(data);
  }

  write(bytes: Uint8Array): number {
    const answer = this.transfer('write', bytesValue(bytes));
    if (answer === undefined) return 0;
    const count = toInt(answer);
    if (count === 0) throw tclError('write wrote nothing');
    if (count > bytes.length) throw tclError('write wrote more than requested');
    if (count < 0) throw tclError('write wrote negative-sized buffer');
    return count;
  }

  /** Only `chan postevent` says that it is. */
  isReady(): boolean {
    return false;
  }

  watch(sides: readonly Side[]): void {
    if (sides.join() === this.watched.join()) return;
    this.watched = sides;
    this.implementation.notify('watch', listOf([...sides]));
  }

  setBlocking(blocking: boolean): void {
    if (this.implementation.has('blocking')) this.implementation.call('blocking', blocking ? 1 : 0);
  }

  close(): void {
    const { interp, handle } = this.implementation;
    if (interp.deleted) return;
    try {
      this.implementation.call('finalize');
    } finally {
      interp.state(implemented).delete(handle);
    }
  }
}

function optionsOf(implementation: Implementation<Method>): ExtraOptions {
  const all = (): readonly Value[] => {
    const pairs = implementation.has('cgetall') ? elementsOf(implementation.call('cgetall')) : [];
    if (pairs.length % 2 === 0) return pairs;
    const count = `${pairs.length} element${pairs.length === 1 ? '' : 's'}`;
    throw tclError(`Expected list with even number of elements, got ${count} instead`);
  };
  return {
    names: [],
    takesAnyName: true,
    all,
    get: (name) => (implementation.has('cget') ? implementation.call('cget', name) : undefined),
    set: implementation.has('configure')
      ? (name, value) => void implementation.call('configure', name, value)
      : undefined,
  };
}

export const create = command('mode cmdprefix', ([mode, prefix], interp) => {
  const sides = toSides(mode, 'mode');
  const implementation = new Implementation<Method>(interp, prefix, newChannelName(interp, 'rc'));
  implementation.initialize(sides, METHODS, ['initialize', 'finalize', 'watch']);
  for (const side of sides)
    if (!implementation.has(side)) throw implementation.fault(`lacks a "${side}" method`);
  for (const [one, other] of [
    ['cget', 'cgetall'],
    ['cgetall', 'cget'],
  ] as const) {
    if (implementation.has(one) && !implementation.has(other))
      throw implementation.fault(`supports "${one}" but not "${other}"`);
  }
  const stream = new ReflectedStream(implementation);
  const access = { read: sides.includes('read'), write: sides.includes('write') };
  const channel = openChannel(interp, implementation.handle, stream, access, {
    isScripted: true,
    options: optionsOf(implementation),
    watch: (watched) => stream.watch(watched),
  });
  interp.state(implemented).set(implementation.handle, [channel, stream]);
  return channel.name;
});

export const postevent = routine('channel eventspec', function* ([name, events], interp) {
  const found = interp.state(implemented).get(toText(name));
  if (found === undefined)
    throw tclError(
      `can not find reflected channel named "${toText(name)}"`,
      'TCL',
      'LOOKUP',
      'CHANNEL',
      name,
    );
  const [channel, { watched }] = found;
  const sides = toSides(events, 'event');
  if (!sides.every((side) => watched.includes(side)))
    throw tclError(`tried to post events channel "${toText(name)}" is not interested in`);
  yield* channel.dispatch(sides.includes('read'), sides.includes('write'));
  return '';
});
