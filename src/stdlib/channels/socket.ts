/** The `socket` command. */

import { routine } from '../../runtime/commands/define.ts';
import { choose, wrongArgs, writtenWords } from '../../runtime/commands/usage.ts';
import { tclError, unwrap, type Completion } from '../../runtime/completion.ts';
import {
  systemError,
  type Connection,
  type Endpoint,
  type Listener,
  type Network,
} from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import type { Routine } from '../../runtime/suspension.ts';
import { listOf } from '../../runtime/values/list.ts';
import { expected, integerOf } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { runInBackground } from '../events/background.ts';
import { loopOf, type EventSource } from '../events/loop.ts';
import { waitUntil } from '../events/waiting.ts';
import type { Channel } from './channel.ts';
import type { ExtraOptions } from './driver.ts';
import { describeErrno, errnoOf, posixError } from './posix.ts';
import { channelsOf, newChannelName, openChannel, releaseChannel } from './table.ts';

const CANNOT_OPEN = "couldn't open socket";
const HIGHEST_PORT = 0xffff;
const LOOKUP_FAILURES: Readonly<Record<string, string | undefined>> = {
  ENOTFOUND: 'Name or service not known',
  EAI_AGAIN: 'Temporary failure in name resolution',
};

function usage(name: Value): Completion {
  const error = wrongArgs(name, '?-myaddr addr? ?-myport myport? ?-async? host port');
  error.value = `${toText(error.value)} or "${writtenWords(name).join(' ')} -server command ?-myaddr addr? port"`;
  return error;
}

function toPort(value: Value): number | string {
  const port = integerOf(value);
  if (port === undefined) return toText(value);
  if (port > HIGHEST_PORT) throw tclError(`${CANNOT_OPEN}: port number too high`);
  if (port < 0) throw tclError(`${CANNOT_OPEN}: Servname not supported for ai_socktype`);
  return Number(port);
}

function withNetwork<Opened>(
  interp: Interpreter,
  ports: (number | string)[],
  open: (network: Network) => Opened,
): Opened {
  try {
    if (!interp.host.network) throw systemError('EACCES');
    return open(interp.host.network);
  } catch (thrown) {
    const errno = errnoOf(thrown);
    if (errno === 'ESERVICE') throw expected('integer', ports.find((port) => typeof port === 'string') ?? '');
    const reason = LOOKUP_FAILURES[errno];
    throw reason ? tclError(`${CANNOT_OPEN}: ${reason}`) : posixError(CANNOT_OPEN, errno);
  }
}

/** An address, its name and the port, for each endpoint. */
function describe(interp: Interpreter, endpoints: readonly Endpoint[]): Value {
  const isNumeric = interp.existsVar('::tcl::unsupported::noReverseDNS');
  const nameOf = (host: string): string =>
    isNumeric || host === '0.0.0.0' || host === '::' ? host : (interp.host.network?.nameOf(host) ?? host);
  return listOf(endpoints.flatMap(({ host, port }) => [host, nameOf(host), port]));
}

function socketOptions(interp: Interpreter, socket: Connection | Listener): ExtraOptions {
  const connection = 'state' in socket ? socket : undefined;
  let isReported = false;
  const get = (name: string): Value => {
    const state = connection?.state() ?? 'connected';
    if (name === '-connecting') return state === 'connecting' ? 1 : 0;
    if (name === '-error') {
      if (isReported || state === 'connecting' || state === 'connected') return '';
      isReported = true;
      return describeErrno(state);
    }
    if (name === '-sockname')
      return describe(interp, 'addresses' in socket ? socket.addresses : socket.local ? [socket.local] : []);
    if (connection?.remote) return describe(interp, [connection.remote]);
    if (state === 'connecting') return '';
    throw posixError("can't get peername", 'ENOTCONN');
  };
  const hasPeer = (): boolean => connection?.remote !== undefined || connection?.state() === 'connecting';
  return {
    names: ['-connecting', '-peername', '-sockname'],
    unlisted: ['-error'],
    get,
    all: () => [...(hasPeer() ? ['-peername'] : []), '-sockname'].flatMap((name) => [name, get(name)]),
  };
}

function openConnection(interp: Interpreter, connection: Connection): Channel {
  const traits = { options: socketOptions(interp, connection), hasHalves: true, lineEnd: 'crlf' } as const;
  return openChannel(interp, newChannelName(interp, 'sock'), connection, { read: true, write: true }, traits);
}

function* connect(interp: Interpreter, remote: Endpoint, local: Partial<Endpoint>, waits: boolean): Routine {
  const connection = withNetwork(interp, [local.port ?? 0, remote.port], (network) =>
    network.connect(remote, local),
  );
  try {
    connection.onChange = loopOf(interp).wake;
    if (waits) unwrap(yield waitUntil(interp, () => connection.state() !== 'connecting'));
    if (waits && connection.state() !== 'connected') throw posixError(CANNOT_OPEN, connection.state());
  } catch (thrown) {
    connection.close?.();
    throw thrown;
  }
  return openConnection(interp, connection).name;
}

/** Runs a server's script for each connection that comes. */
class Acceptor implements EventSource {
  private next: Connection | undefined = undefined;

  constructor(
    private readonly interp: Interpreter,
    private readonly listener: Listener,
    private readonly script: string,
  ) {}

  hasEvent(): boolean {
    return (this.next ??= this.listener.accept()) !== undefined;
  }

  *handleEvent(): Routine<void> {
    const { interp, next: connection } = this;
    this.next = undefined;
    if (connection === undefined || interp.deleted) return connection?.close?.();
    const channel = openConnection(interp, connection);
    const call = `${this.script} ${channel.name} ${connection.remote?.host} ${connection.remote?.port}`;
    let hasFailed = false;
    unwrap(yield runInBackground(interp, call, () => (hasFailed = true)));
    if (hasFailed && channelsOf(interp).get(channel.name) === channel) yield releaseChannel(interp, channel);
  }

  close(): void {
    loopOf(this.interp).watch(this, false);
    this.next?.close?.();
    this.listener.close();
  }
}

function listen(interp: Interpreter, local: Partial<Endpoint>, script: string): string {
  const listener = withNetwork(interp, [local.port ?? 0], (network) => network.listen(local));
  const acceptor = new Acceptor(interp, listener, script);
  const loop = loopOf(interp);
  listener.onChange = () => loop.notice(acceptor);
  loop.watch(acceptor, true);
  const traits = { options: socketOptions(interp, listener) };
  return openChannel(interp, newChannelName(interp, 'sock'), { close: () => acceptor.close() }, {}, traits)
    .name;
}

export const socket = routine('?arg ...?', function* (args, interp, name) {
  const options: Partial<Record<'-async' | '-myaddr' | '-myport' | '-server', string>> = {};
  const words = args.map(toText);
  while (words[0]?.startsWith('-')) {
    const option = choose(words.shift() ?? '', ['-async', '-myaddr', '-myport', '-server'], 'option', true);
    options[option] = option === '-async' ? '' : words.shift();
    if ('-async' in options && '-server' in options)
      throw tclError('cannot set -async option for server sockets');
    if (options[option] === undefined) throw tclError(`no argument given for ${option} option`);
  }
  const { '-myaddr': host, '-myport': port = '0', '-server': script } = options;
  if (script !== undefined && toPort(port) !== 0) throw tclError('option -myport is not valid for servers');
  if (words.length !== (script === undefined ? 2 : 1)) throw usage(name);
  if (script !== undefined) return listen(interp, { host, port: toPort(words[0]) }, script);
  const remote = { host: words[0], port: toPort(words[1]) };
  return yield* connect(interp, remote, { host, port: toPort(port) }, !('-async' in options));
});
