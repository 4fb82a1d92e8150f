/** The I/O thread, which serves the requests of `../io-thread.ts`. */

import type { Request, Services } from '../messages.ts';
import { newPipes, spawnChild } from './children.ts';
import { adopt, close, reset, send, shutDown, unblock, watch } from './descriptors.ts';
import { closeListener, connect, listen, nameOf } from './network.ts';
import { errnoOf, port, report } from './reports.ts';

/** Node looks for ready descriptors between one `setImmediate` and the next. */
function catchUp(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

const services: Services = {
  adopt,
  unblock,
  watch,
  send,
  shutDown,
  close,
  reset,
  catchUp,
  newPipes,
  spawn: spawnChild,
  connect,
  listen,
  closeListener,
  nameOf,
};

port.on('message', async ({ service, args, wantsAnswer }: Request) => {
  try {
    const value: unknown = await Reflect.apply(services[service], undefined, args);
    if (wantsAnswer) report({ answer: { value } });
  } catch (thrown) {
    if (wantsAnswer) report({ answer: { errno: errnoOf(thrown) } });
  }
});
