/**
 * Watching descriptors that the other thread reads and writes.
 *
 * Node has no `poll`. But a stream that is given an empty buffer to read into reports `ENOBUFS` as soon
 * as it is readable, and takes nothing. That leaves the data with the kernel, for a script or a child.
 */

import { Socket } from 'node:net';
import { isatty, ReadStream } from 'node:tty';
import { errnoOf, report } from './reports.ts';

/** The libuv stream under a socket. */
interface Handle {
  readonly fd: number;
  onread: () => void;
  useUserBuffer(buffer: Uint8Array): void;
  readStart(): number;
  readStop(): number;
  setBlocking(blocking: boolean): number;
}

const sockets = new Map<number, Socket>();

function handleOf(socket: Socket): Handle {
  return (socket as unknown as { _handle: Handle })._handle;
}

function socketOf(id: number): Socket {
  return sockets.get(id) as Socket;
}

/** Keeps a socket that has not started to read, and returns its descriptor. */
export function keep(id: number, socket: Socket): number {
  const handle = handleOf(socket);
  handle.useUserBuffer(new Uint8Array(0));
  handle.onread = () => {
    handle.readStop();
    report({ id, news: { kind: 'readable' } });
  };
  // Node would close the descriptor after an error, while the other thread still has its number.
  socket.destroy = () => socket;
  socket.on('error', () => undefined);
  sockets.set(id, socket);
  return handle.fd;
}

export function adopt(id: number, descriptor: number): void {
  const options = { fd: descriptor, readable: false, writable: true, allowHalfOpen: true };
  keep(id, isatty(descriptor) ? new ReadStream(descriptor, { writable: true }) : new Socket(options));
}

export function unblock(id: number): void {
  handleOf(socketOf(id)).setBlocking(false);
}

export function watch(id: number): void {
  if (handleOf(socketOf(id)).readStart() !== 0) report({ id, news: { kind: 'readable' } });
}

export function send(id: number, bytes: Uint8Array): void {
  const socket = socketOf(id);
  const done = (error?: Error | null): void =>
    report({ id, news: { kind: 'sent', errno: error ? errnoOf(error) : undefined } });
  if (socket.errored) done(socket.errored);
  else socket.write(bytes, done);
}

export function shutDown(id: number): Promise<void> {
  return new Promise((resolve) => socketOf(id).end(resolve));
}

/** `keep` has disarmed `destroy`, so Node only notes how to close. */
export function reset(ids: readonly number[]): void {
  for (const id of ids) {
    socketOf(id).resetAndDestroy();
    close(id);
  }
}

export function close(id: number): void {
  const socket = sockets.get(id);
  sockets.delete(id);
  if (socket) Socket.prototype.destroy.call(socket);
}
