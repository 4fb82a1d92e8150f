/** The channels that an interpreter can name. */

import { tclError, type Completion, type Outcome, type Result } from '../../runtime/completion.ts';
import type { Side, Stream } from '../../runtime/host.ts';
import type { Interpreter, StateKey } from '../../runtime/interpreter.ts';
import { reserve } from '../../runtime/meter.ts';
import { runRoutine } from '../../runtime/suspension.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { systemEncoding } from '../encodings/registry.ts';
import { loopOf, rootOf } from '../events/loop.ts';
import { Channel } from './channel.ts';
import { abandonChannel, closeChannel, sendRemainder } from './close.ts';
import type { Traits } from './driver.ts';

const STANDARD_NAMES = ['stdin', 'stdout', 'stderr'] as const;
const CHANNEL_BYTES = 2000;

export type StandardName = (typeof STANDARD_NAMES)[number];

/** What an interpreter shares with its descendants. */
interface Shared {
  /** `undefined` once one has been closed: the next channel to be opened takes its place. */
  readonly standard: Map<string, Channel | undefined>;
  /** Every channel that is open, or still sending. */
  readonly all: Set<Channel>;
  readonly counts: Map<string, number>;
}

const shared: StateKey<Shared> = {
  create(root) {
    const standard = new Map<string, Channel>();
    for (const name of STANDARD_NAMES) {
      const stream = root.host[name];
      if (stream === undefined) continue;
      const isInput = name === 'stdin';
      const channel = new Channel(name, stream, {}, isInput, !isInput, systemEncoding(root), loopOf(root));
      channel.buffering = name === 'stderr' ? 'none' : 'line';
      standard.set(name, channel);
    }
    return { standard, all: new Set(standard.values()), counts: new Map([['file', 3]]) };
  },
};

const table: StateKey<Map<string, Channel>> = {
  create(interp) {
    const root = rootOf(interp);
    if (root !== interp) root.state(table);
    const channels = new Map<string, Channel>();
    for (const name of STANDARD_NAMES) {
      const channel = interp.host[name] && standardChannel(interp, name);
      if (channel === undefined) continue;
      channels.set(name, channel);
      channel.owners.add(interp);
    }
    return channels;
  },
  dispose(channels, interp) {
    for (const channel of channels.values()) {
      if (!disown(interp, channels, channel)) continue;
      if (channel.stream === rootOf(interp).host[channel.name as StandardName]) flushNow(interp, channel);
      else {
        forget(interp, channel);
        abandonChannel(interp, channel);
      }
    }
  },
  snapshot(channels, interp) {
    for (const [name, { stream }] of channels) {
      if (stream !== interp.host[name as StandardName])
        throw tclError(`cannot copy the open channel "${name}"`, 'TCL', 'SNAPSHOT');
    }
    return table.create;
  },
};

export function standardChannel(interp: Interpreter, name: StandardName): Channel | undefined {
  return rootOf(interp).state(shared).standard.get(name);
}

export function channelsOf(interp: Interpreter): ReadonlyMap<string, Channel> {
  return interp.state(table);
}

export function findChannel(interp: Interpreter, name: Value): Channel {
  const channel = interp.state(table).get(toText(name));
  if (channel !== undefined) return channel;
  throw tclError(`can not find channel named "${toText(name)}"`, 'TCL', 'LOOKUP', 'CHANNEL', name);
}

/** What to give a child process in place of one side of a channel, if there is anything. */
export function streamForChild(interp: Interpreter, channel: Channel, side: Side): Stream | undefined {
  const stream = channel.traits.streamFor?.(side) ?? channel.stream;
  return channel.has(side) && interp.host.processes?.canInherit(stream) ? stream : undefined;
}

/** A name such as `file7` that no other channel has had. */
export function newChannelName(interp: Interpreter, prefix: string): string {
  const { counts } = rootOf(interp).state(shared);
  const count = counts.get(prefix) ?? 0;
  counts.set(prefix, count + 1);
  return `${prefix}${count}`;
}

export function openChannel(
  interp: Interpreter,
  name: string,
  stream: Stream,
  { read = false, write = false }: { readonly read?: boolean; readonly write?: boolean },
  traits: Traits = {},
): Channel {
  reserve(CHANNEL_BYTES);
  const { standard, all } = rootOf(interp).state(shared);
  const vacancy = STANDARD_NAMES.find((slot) => standard.has(slot) && standard.get(slot) === undefined);
  const channel = new Channel(
    vacancy ?? name,
    stream,
    traits,
    read,
    write,
    systemEncoding(interp),
    loopOf(interp),
  );
  channel.output.translation = traits.lineEnd ?? 'lf';
  own(interp, channel);
  if (vacancy) standard.set(vacancy, channel);
  all.add(channel);
  return channel;
}

function own(interp: Interpreter, channel: Channel): void {
  interp.state(table).set(channel.name, channel);
  channel.owners.add(interp);
}

/** Returns whether that was the last owner. */
function disown(interp: Interpreter, channels: Map<string, Channel>, channel: Channel): boolean {
  channels.delete(channel.name);
  channel.owners.delete(interp);
  channel.removeHandlers((handler) => handler.interp === interp && handler.script !== undefined);
  return channel.owners.size === 0;
}

function forget(interp: Interpreter, channel: Channel): void {
  const { standard, all } = rootOf(interp).state(shared);
  if (standard.get(channel.name) === channel) standard.set(channel.name, undefined);
  all.delete(channel);
}

/** What `close` does: the channel itself is closed when no interpreter can name it. */
export function releaseChannel(interp: Interpreter, channel: Channel): Outcome {
  if (channel.isClosing) throw tclError('illegal recursive call to close through close-handler of channel');
  if (!disown(interp, interp.state(table), channel)) return '';
  forget(interp, channel);
  return runRoutine(closeChannel(interp, channel));
}

export function shareChannel(from: Interpreter, to: Interpreter, name: Value): void {
  own(to, findChannel(from, name));
}

export function transferChannel(from: Interpreter, to: Interpreter, name: Value): void {
  const channel = findChannel(from, name);
  own(to, channel);
  if (from !== to) disown(from, from.state(table), channel);
}

function flushNow(interp: Interpreter, channel: Channel): Result {
  if (channel.output.isEmpty) return '';
  return interp.runNow(() => {
    channel.output.release();
    return runRoutine(sendRemainder(interp, channel, channel.blocking || channel.name.startsWith('std')));
  });
}

/** Sends what is in the buffers of standard output and standard error. */
export function flushChannels(interp: Interpreter): void {
  if (!interp.states.has(table)) return;
  for (const name of ['stdout', 'stderr'] as const) {
    const channel = standardChannel(interp, name);
    if (channel?.blocking) flushNow(interp, channel);
  }
}

/** Completes the output of every channel, as the program ends. Returns the failures. */
export function finishChannels(interp: Interpreter): Completion[] {
  const root = rootOf(interp);
  if (!root.states.has(shared)) return [];
  const results: Result[] = [];
  const { all } = root.state(shared);
  const stillSending = [...loopOf(root).watched].filter((source) => source instanceof Channel);
  // The standard channels come last, since closing the others may run scripts that write to them.
  for (const channel of [...new Set([...all, ...stillSending])].reverse()) {
    results.push(flushNow(root, channel));
    if (
      channel.isClosing ||
      (channel.stream === root.host[channel.name as StandardName] && !channel.top.below)
    )
      continue;
    abandonChannel(root, channel);
    results.push(flushNow(root, channel));
  }
  return results.filter((result): result is Completion => result !== '');
}
