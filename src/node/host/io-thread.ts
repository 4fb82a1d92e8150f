/**
 * The interpreter's end of the I/O thread.
 *
 * Node tells of sockets, pipes and children only through its event loop, which cannot turn while a script
 * runs under `eval`. So a second thread, started on first need, watches them, and this one sleeps on a
 * shared counter when it has to wait. Data does not pass through that thread: it only says when to try.
 */

import { accessSync } from 'node:fs';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { systemError } from '../../runtime/host.ts';
import { workerFile } from '../build-output.ts';
import { withDefaultFlag } from '../inlining-flag.ts';
import type { Answer, News, Report, Request, Services, ThreadData } from './messages.ts';

let port: MessagePort | undefined;
let counter: Int32Array | undefined;
let answer: Answer | undefined;
let lastId = 0;
/** Whether this thread has done something whose effects the other may not have reported yet. */
let hasActed = false;
const subscribers = new Map<number, (news: News) => void>();

function sharedCounter(): Int32Array {
  return (counter ??= new Int32Array(new SharedArrayBuffer(4)));
}

function startThread(): MessagePort {
  if (port !== undefined) return port;
  // A worker that cannot load says so only through the event loop, which would leave this thread waiting.
  accessSync(workerFile('io'));
  const { port1, port2 } = new MessageChannel();
  const workerData: ThreadData = { port: port2, counter: sharedCounter() };
  const options = { workerData, transferList: [port2], execArgv: [], env: {}, stdout: true, stderr: true };
  new Worker(workerFile('io'), { ...options, trackUnmanagedFds: false }).unref();
  port1.on('message', deliver).unref();
  return (port = port1);
}

function deliver(report: Report): void {
  if ('answer' in report) answer = report.answer;
  else subscribers.get(report.id)?.(report.news);
}

/** Delivers what has been reported, first sleeping for up to `milliseconds` if that is nothing. */
function receive(milliseconds: number): void {
  const seen = Atomics.load(sharedCounter(), 0);
  let received = port && receiveMessageOnPort(port);
  if (received === undefined && milliseconds > 0) {
    Atomics.wait(sharedCounter(), 0, seen, milliseconds);
    received = port && receiveMessageOnPort(port);
  }
  for (; port && received; received = receiveMessageOnPort(port)) deliver(received.message as Report);
}

/** Numbers something new, unless it has an `id` already, and sends the news of it to `subscriber`. */
export function subscribe(subscriber: (news: News) => void, id = ++lastId): number {
  subscribers.set(id, subscriber);
  return id;
}

export function unsubscribe(id: number): void {
  subscribers.delete(id);
}

export function tell<Service extends keyof Services>(
  service: Service,
  ...args: Parameters<Services[Service]>
): void {
  startThread().postMessage({ service, args, wantsAnswer: false } satisfies Request);
}

function answerTo(request: Request): Answer {
  startThread().postMessage(request);
  while (answer === undefined) receive(Infinity);
  const given = answer;
  answer = undefined;
  return given;
}

/** Like `tell`, but waits for the answer. */
export function ask<Service extends keyof Services>(
  service: Service,
  ...args: Parameters<Services[Service]>
): Awaited<ReturnType<Services[Service]>> {
  const request: Request = { service, args, wantsAnswer: true };
  // Until its first answer the thread is loading Node's modules.
  const { value, errno } = port === undefined ? withDefaultFlag(() => answerTo(request)) : answerTo(request);
  if (errno !== undefined) throw systemError(errno);
  return value as Awaited<ReturnType<Services[Service]>>;
}

/** Call after writing, closing or connecting: `update` must then see the effect on this process's other channels. */
export function noteAction(): void {
  hasActed = true;
}

export function idle(milliseconds: number): void {
  if (milliseconds > 0 || !hasActed || port === undefined) return receive(milliseconds);
  hasActed = false;
  ask('catchUp');
}
