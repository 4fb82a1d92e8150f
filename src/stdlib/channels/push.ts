/** Transforms that scripts implement: `chan push`. */

import { command } from '../../runtime/commands/define.ts';
import type { Side } from '../../runtime/host.ts';
import { bytesValue, toBytes } from '../../runtime/values/bytes.ts';
import { toInt } from '../../runtime/values/number.ts';
import { NO_BYTES } from './byte-queue.ts';
import type { Transform } from './driver.ts';
import { Implementation } from './implementation.ts';
import { pushTransform } from './layer.ts';
import { findChannel, newChannelName } from './table.ts';

const METHODS = ['clear', 'drain', 'finalize', 'flush', 'initialize', 'limit?', 'read', 'write'] as const;

type Method = (typeof METHODS)[number];

function transformOf(implementation: Implementation<Method>): Transform {
  const convert = (method: Side) => (bytes: Uint8Array) =>
    toBytes(implementation.call(method, bytesValue(bytes)));
  const remainder = (method: Method) => () =>
    implementation.has(method) ? toBytes(implementation.call(method)) : NO_BYTES;
  return {
    read: convert('read'),
    write: convert('write'),
    drain: remainder('drain'),
    flush: remainder('flush'),
    limit: () => (implementation.has('limit?') ? toInt(implementation.call('limit?')) : -1),
    clear() {
      if (implementation.has('clear')) implementation.notify('clear');
    },
    close() {
      if (!implementation.interp.deleted) implementation.call('finalize');
    },
  };
}

export const push = command('channel cmdprefix', ([name, prefix], interp) => {
  const channel = findChannel(interp, name);
  const implementation = new Implementation<Method>(interp, prefix, newChannelName(interp, 'rt'));
  const open = (['read', 'write'] as const).filter((side) => channel.has(side));
  implementation.initialize(open, METHODS, ['initialize', 'finalize']);
  const sides = open.filter((side) => implementation.has(side));
  if (sides.length === 0) throw implementation.fault('makes the channel inaccessible');
  for (const [one, other] of [
    ['drain', 'read'],
    ['flush', 'write'],
  ] as const) {
    if (implementation.has(one) && !implementation.has(other))
      throw implementation.fault(`supports "${one}" but not "${other}"`);
  }
  pushTransform(channel, transformOf(implementation), sides);
  return channel.name;
});
