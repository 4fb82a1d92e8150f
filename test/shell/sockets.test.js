// TCP on loopback, with Node at the other end.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/project.ts';
import { COMMAND, scratchFolder } from '../support/tclvm.js';

/** A function that gives the next line of a stream each time. */
function lineReader(input) {
  const lines = createInterface({ input })[Symbol.asyncIterator]();
  return async () => (await lines.next()).value;
}

function start(...args) {
  const child = spawn(process.execPath, [COMMAND, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => child.kill());
  return lineReader(child.stdout);
}

function startScript(script) {
  return start(join(scratchFolder({ 'main.tcl': script }), 'main.tcl'));
}

async function dial(port) {
  const socket = connect(Number(port), '127.0.0.1');
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  return socket;
}

async function listen(serve) {
  const server = createServer({ allowHalfOpen: true }, serve).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  return server;
}

test('a blocking client sends, closes its half and reads the answer', async () => {
  const server = await listen((socket) => {
    socket.resume().on('end', () => socket.end(`${socket.bytesRead}\r\n`));
  });
  const next = startScript(`
    set socket [socket 127.0.0.1 ${server.address().port}]
    puts [lindex [fconfigure $socket -peername] 0]
    puts $socket [string repeat x 3000000]
    close $socket write
    puts [list [gets $socket] [gets $socket] [eof $socket]]`);
  expect([await next(), await next()]).toEqual(['127.0.0.1', '3000002 {} 1']);
});

test('-async reports success and refusal through a writable event', async () => {
  const [open, closed] = [await listen((socket) => socket.end()), await listen()];
  const ports = [open, closed].map((server) => server.address().port);
  await once(closed.close(), 'close');
  const next = startScript(`
    foreach port {${ports.join(' ')}} {
      set socket [socket -async 127.0.0.1 $port]
      fileevent $socket writable {set ready 1}
      vwait ready
      puts <[fconfigure $socket -error]>
      close $socket
    }
    catch {socket 127.0.0.1 $port} - options
    puts [dict get $options -errorcode]`);
  expect([await next(), await next(), await next()]).toEqual([
    '<>',
    '<connection refused>',
    'POSIX ECONNREFUSED {connection refused}',
  ]);
});

test('a server that does not block echoes every byte to a client that reads late', async () => {
  const next = startScript(`
    proc accept {client address port} {
      fconfigure $client -blocking 0 -translation binary
      fcopy $client $client -command [list apply {{client count} {close $client; puts $count; flush stdout}} $client]
    }
    puts [lindex [fconfigure [socket -server accept -myaddr 127.0.0.1 0] -sockname] 2]
    flush stdout
    vwait forever`);
  const socket = await dial(await next());
  const sent = Buffer.from(Array.from({ length: 2_000_000 }, (_, at) => at % 251));
  socket.end(sent);
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(Buffer.concat(await socket.toArray()).equals(sent)).toBe(true);
  expect(await next()).toBe('2000000');
});

test('the chat server serves 1,000 clients at once', async () => {
  const port = (await start(join(ROOT, 'examples', 'chat-server.tcl'))()).split(' ').at(-1);
  const clients = [];
  while (clients.length < 1000) {
    const socket = await dial(port);
    clients.push({ socket, next: lineReader(socket) });
  }
  const last = clients.at(-1);
  last.socket.write('who\nall héllo\n');
  expect(await last.next()).toBe('1000');
  expect(await Promise.all(clients.map(({ next }) => next()))).toEqual(Array(1000).fill('héllo'));
  last.socket.write('bye\n');
  expect(await last.next()).toBeUndefined();
  clients[0].socket.write('who\n');
  expect(await clients[0].next()).toBe('999');
});

test('closing a listener resets the connections that it has not accepted', async () => {
  const next = startScript(`
    set listener [socket -server list -myaddr 127.0.0.1 0]
    set client [socket 127.0.0.1 [lindex [fconfigure $listener -sockname] 2]]
    after 100
    close $listener
    puts $client hello
    catch {flush $client} message options
    puts [lrange [dict get [dict merge {-errorcode none} $options] -errorcode] 0 1]
    catch {close $client}`);
  expect(await next()).toBe('POSIX ECONNRESET');
});

test('one update sees what the script has just done at the other end of its own connection', async () => {
  const line = startScript(`
    set server [socket -server {apply {{channel args} {set ::accepted $channel}}} -myaddr 127.0.0.1 0]
    set missed 0
    for {set turn 0} {$turn < 40} {incr turn} {
        set ends [list [socket 127.0.0.1 [lindex [fconfigure $server -sockname] 2]]]
        vwait accepted
        lassign [linsert $ends [expr {$turn % 2}] $accepted] writer reader
        fconfigure $reader -blocking 0
        fileevent $reader readable {gets $reader; set seen 1; if {[eof $reader]} {close $reader}}
        foreach action {{puts $writer hello; flush $writer} {close $writer}} {
            set seen 0
            update
            eval $action
            update
            incr missed [expr {!$seen}]
        }
    }
    puts $missed`);
  expect(await line()).toBe('0');
});

test('another process sees a connection close while the script goes on computing', async () => {
  const line = startScript(`
    set server [socket -server {apply {{channel args} {close $channel; while 1 {}}}} -myaddr 127.0.0.1 0]
    puts [lindex [fconfigure $server -sockname] 2]
    flush stdout
    vwait forever`);
  const socket = await dial(await line());
  expect(await socket.toArray()).toEqual([]);
});
