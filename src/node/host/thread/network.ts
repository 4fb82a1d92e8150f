/** Making and accepting TCP connections. */

import { lookup, lookupService } from 'node:dns/promises';
import { once } from 'node:events';
import { createServer, Socket, type AddressInfo, type Server } from 'node:net';
import { systemError, type Endpoint } from '../../../runtime/host.ts';
import type { Place, SocketFacts } from '../messages.ts';
import { keep } from './descriptors.ts';
import { errnoOf, report } from './reports.ts';

const BACKLOG = 4096;

const listeners = new Map<number, Server[]>();
/** The other thread counts upward. */
let lastAcceptedId = 0;

async function addressesOf(host: string): Promise<string[]> {
  return [...new Set((await lookup(host, { all: true })).map(({ address }) => address))];
}

function factsOf(id: number, socket: Socket): SocketFacts {
  const local = { host: socket.localAddress ?? '', port: socket.localPort ?? 0 };
  const remote = { host: socket.remoteAddress ?? '', port: socket.remotePort ?? 0 };
  return { id, descriptor: keep(id, socket), local, remote };
}

async function connectToAny(
  hosts: string[],
  port: number,
  localHosts: (string | undefined)[],
  localPort: number,
): Promise<Socket> {
  let failure: unknown = systemError('EADDRNOTAVAIL');
  for (const host of hosts) {
    for (const localAddress of localHosts) {
      if (localAddress !== undefined && localAddress.includes(':') !== host.includes(':')) continue;
      try {
        const socket = new Socket({ allowHalfOpen: true })
          .pause()
          .connect({ host, port, localAddress, localPort });
        await once(socket, 'connect');
        return socket;
      } catch (thrown) {
        failure = thrown;
      }
    }
  }
  throw failure;
}

/** Returns once the names are looked up. How the connection went is news. */
export async function connect(id: number, remote: Place, local: Place): Promise<void> {
  const hosts = await addressesOf(remote.host || 'localhost');
  const localHosts = local.host ? await addressesOf(local.host) : [undefined];
  connectToAny(hosts, remote.port, localHosts, local.port).then(
    (socket) => report({ id, news: { kind: 'connected', socket: factsOf(id, socket) } }),
    (thrown: unknown) => report({ id, news: { kind: 'refused', errno: errnoOf(thrown) } }),
  );
}

/** Listens on each of the host's addresses that can be had, all with one port. */
export async function listen(id: number, { host: name, port }: Place): Promise<Endpoint[]> {
  const servers: Server[] = [];
  const endpoints: Endpoint[] = [];
  let failure: unknown;
  for (const host of name ? await addressesOf(name) : ['0.0.0.0', '::']) {
    const server = createServer({ pauseOnConnect: true, allowHalfOpen: true }, (socket) =>
      report({ id, news: { kind: 'accepted', socket: factsOf(--lastAcceptedId, socket) } }),
    );
    try {
      await once(server.listen({ host, port, ipv6Only: host.includes(':'), backlog: BACKLOG }), 'listening');
    } catch (thrown) {
      failure ??= thrown;
      continue;
    }
    // A connection that cannot be accepted, for want of descriptors, must not end the thread.
    servers.push(server.on('error', () => undefined));
    port = (server.address() as AddressInfo).port;
    endpoints.push({ host, port });
  }
  if (servers.length === 0) throw failure;
  listeners.set(id, servers);
  return endpoints;
}

export function closeListener(id: number): void {
  for (const server of listeners.get(id) ?? []) server.close();
  listeners.delete(id);
}

export function nameOf(address: string): Promise<string> {
  return lookupService(address, 0).then(
    ({ hostname }) => hostname,
    () => address,
  );
}
