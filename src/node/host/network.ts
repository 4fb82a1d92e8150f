/** TCP sockets. */

import { constants } from 'node:fs';
import {
  systemError,
  type Connection,
  type Endpoint,
  type Listener,
  type Network,
  type Side,
} from '../../runtime/host.ts';
import { ask, noteAction, subscribe, tell, unsubscribe } from './io-thread.ts';
import type { News, Place, SocketFacts } from './messages.ts';
import { PipeStream } from './pipe-stream.ts';
import { systemTable } from './system.ts';

function placeOf({ host, port = 0 }: Partial<Endpoint>): Place {
  if (typeof port === 'number') return { host, port };
  const service = systemTable('/etc/services', /\s*#.*|\s+/).find(
    ([name, number, ...aliases]) => number?.endsWith('/tcp') && (name === port || aliases.includes(port)),
  );
  if (service === undefined || port === '') throw systemError('ESERVICE');
  return { host, port: parseInt(service[1]) };
}

/** Every port that a socket of this process has had. */
const ownPorts = new Set<Endpoint['port']>();

class SocketStream extends PipeStream implements Connection {
  local: Endpoint | undefined = undefined;
  remote: Endpoint | undefined = undefined;
  private status = 'connecting';
  private isLent = false;
  private isClosed = false;
  declare id: number;

  constructor(accepted?: SocketFacts) {
    super(-1, constants.O_RDWR);
    this.nonblocking = -1;
    this.id = subscribe((news) => this.hear(news), accepted?.id);
    if (accepted) this.establish(accepted);
  }

  private establish({ descriptor, local, remote }: SocketFacts): void {
    this.descriptor = this.nonblocking = descriptor;
    this.local = local;
    this.remote = remote;
    this.status = 'connected';
    ownPorts.add(local.port);
  }

  protected override hear(news: News): void {
    if (news.kind === 'connected') this.establish(news.socket);
    if (news.kind === 'refused') this.status = news.errno;
    if (!this.isClosed) return super.hear(news);
    unsubscribe(this.id);
    tell('close', this.id);
  }

  protected override mayLeadHere(): boolean {
    return this.remote === undefined || ownPorts.has(this.remote.port);
  }

  state(): string {
    return this.status;
  }

  /** Whether the descriptor can be used yet. */
  private prepare(mayBlock: boolean): boolean {
    if (this.status === 'connecting') return false;
    if (this.status !== 'connected') throw systemError('ENOTCONN');
    if (this.isLent && !mayBlock) {
      this.isLent = false;
      ask('unblock', this.id);
    }
    return true;
  }

  override read(size: number, mayBlock: boolean): Uint8Array | undefined {
    try {
      return this.prepare(mayBlock) ? super.read(size, mayBlock) : undefined;
    } catch (thrown) {
      // As in tclsh, a peer that has gone away is the end of the input, however it left.
      if ((thrown as NodeJS.ErrnoException).code === 'ECONNRESET') return new Uint8Array(0);
      throw thrown;
    }
  }

  override write(bytes: Uint8Array, mayBlock: boolean): number {
    return this.prepare(mayBlock) ? super.write(bytes, mayBlock) : 0;
  }

  override isReady(side: Side): boolean {
    return this.status === 'connected' ? super.isReady(side) : this.status !== 'connecting';
  }

  /** Starting a child makes the descriptors that it is given blocking. */
  override descriptorForChild(): number {
    if (this.status !== 'connected') throw systemError('ENOTCONN');
    this.isLent = true;
    return this.descriptor;
  }

  override close(side?: Side): void {
    if (this.mayLeadHere()) noteAction();
    if (side === 'write' && this.status === 'connected') ask('shutDown', this.id);
    if (side !== undefined) return;
    this.isClosed = true;
    if (this.status !== 'connecting') super.close();
  }
}

function connect(remote: Endpoint, local: Partial<Endpoint>): Connection {
  const places = [placeOf(remote), placeOf(local)] as const;
  const socket = new SocketStream();
  noteAction();
  try {
    ask('connect', socket.id, ...places);
  } catch (thrown) {
    unsubscribe(socket.id);
    throw thrown;
  }
  return socket;
}

class SocketListener implements Listener {
  onChange: Listener['onChange'] = undefined;
  readonly addresses: readonly Endpoint[];
  private readonly waiting: SocketFacts[] = [];
  private readonly id: number;

  constructor(place: Place) {
    this.id = subscribe((news) => {
      if (news.kind === 'accepted') this.waiting.push(news.socket);
      this.onChange?.();
    });
    try {
      this.addresses = ask('listen', this.id, place);
    } catch (thrown) {
      unsubscribe(this.id);
      throw thrown;
    }
    for (const { port } of this.addresses) ownPorts.add(port);
  }

  accept(): Connection | undefined {
    const facts = this.waiting.shift();
    return facts && new SocketStream(facts);
  }

  close(): void {
    ask('closeListener', this.id);
    unsubscribe(this.id);
    // Node accepts at once. To a script these are still in the backlog, which the system would reset.
    const unaccepted = this.waiting.splice(0).map(({ id }) => id);
    if (unaccepted.length > 0) ask('reset', unaccepted);
  }
}

export const systemNetwork: Network = {
  connect,
  listen: (local) => new SocketListener(placeOf(local)),
  nameOf: (address) => ask('nameOf', address),
};
