// The bundled http package against a Node server on loopback.
// Where tclsh is installed, its own package has to give the same answers.

import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { tclshPrints } from '../../scripts/tclsh.ts';
import { COMMAND, scratchFolder } from '../support/tclvm.js';

const TEXT = { 'Content-Type': 'text/plain; charset=utf-8' };
const BYTES = Buffer.from(Array.from({ length: 256 * 1200 }, (_, at) => at % 256));

function inPieces(response, [first, ...rest]) {
  if (rest.length === 0) return response.end(first);
  response.write(first, () => setTimeout(inPieces, 5, response, rest));
}

const ROUTES = {
  hello: (response) =>
    response.writeHead(200, { ...TEXT, 'Content-Length': 7, 'X-Mood': 'fine' }).end('héllo!'),
  missing: (response) => response.writeHead(404, TEXT).end('no such page'),
  moved: (response) => response.writeHead(302, { Location: '/hello' }).end(),
  latin: (response) =>
    response.writeHead(200, { 'Content-Type': 'text/html' }).end(Buffer.from('caf\xe9\r\n', 'latin1')),
  bytes: (response) =>
    response.writeHead(200, { 'Content-Type': 'image/png', 'Content-Length': BYTES.length }).end(BYTES),
  // The second boundary falls inside a character.
  chunked: (response) =>
    inPieces(response.writeHead(200, TEXT), ['one ', Buffer.of(0xc3), Buffer.of(0xa9), ' two']),
  gzip(response) {
    const packed = gzipSync('ünd '.repeat(5000));
    response.writeHead(200, { ...TEXT, 'Content-Encoding': 'gzip' });
    inPieces(response, [packed.subarray(0, 15), packed.subarray(15)]);
  },
  deflate: (response) =>
    response.writeHead(200, { ...TEXT, 'Content-Encoding': 'deflate' }).end(deflateRawSync('squeezed')),
  async echo(response, request) {
    const { method, url, headers } = request;
    const body = await text(request);
    const shown = body.length > 100 ? `${body.length} characters` : body;
    response
      .writeHead(200, TEXT)
      .end([method, url, headers['content-type'], headers['x-token'], shown].join('|'));
  },
  port: (response, request) => response.writeHead(200, TEXT).end(`${request.socket.remotePort}`),
  parting: (response) => response.writeHead(200, { ...TEXT, Connection: 'close' }).end('bye'),
  brotli: (response) => response.writeHead(200, { 'Content-Encoding': 'br' }).end('packed'),
  torn: (response) => response.writeHead(200, TEXT).write('some', () => response.socket.end()),
  silent: () => {},
  stalled: (response) => response.writeHead(200, { ...TEXT, 'Content-Length': 100 }).write('some'),
  cut: (response) =>
    response.writeHead(200, { ...TEXT, 'Content-Length': 100 }).write('some', () => response.socket.end()),
};

const server = createServer((request, response) =>
  ROUTES[new URL(request.url, 'http://127.0.0.1').pathname.slice(1)](response, request),
);
beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => server.close().closeAllConnections());

const PRELUDE = `
  package require http
  fconfigure stdout -encoding utf-8
  set base http://127.0.0.1:[lindex $argv 0]
  proc get {path args} {http::geturl $::base/$path {*}$args}
  proc data {args} {http::data [get {*}$args]}
`;

const SCENARIOS = [
  [
    'a plain request',
    `set t [get hello]
     list [http::status $t] [http::code $t] [http::data $t] [http::size $t] [dict get [http::meta $t] X-Mood]`,
    'ok {HTTP/1.1 200 OK} héllo! 7 fine',
  ],
  [
    'an error page and a redirection are ordinary replies',
    `list [http::ncode [set t [get missing]]] [http::data $t] [dict get [http::meta [get moved]] Location]`,
    '404 {no such page} /hello',
  ],
  ['text is Latin-1 unless it says otherwise', `string equal [data latin] caf\\u00e9\\n`, '1'],
  ['-binary leaves text as it came', `binary encode hex [data hello -binary 1]`, '68c3a96c6c6f21'],
  ['a chunked reply', `data chunked`, 'one é two'],
  ['a chunked gzip reply', `string equal [data gzip] [string repeat "\\u00fcnd " 5000]`, '1'],
  ['a deflated reply', `data deflate`, 'squeezed'],
  ['HEAD', `set t [get hello -validate 1]; list [http::ncode $t] [http::data $t]`, '200 {}'],
  [
    'a form is posted',
    `data echo?x=1 -query [http::formatQuery name {a b&c} city Z\\u00fcrich]`,
    'POST|/echo?x=1|application/x-www-form-urlencoded||name=a%20b%26c&city=Z%C3%BCrich',
  ],
  [
    'a method, a type and headers of its own',
    `data echo -method PUT -type application/json -headers {X-Token secret} -query {{"a":1}}`,
    'PUT|/echo|application/json|secret|{"a":1}',
  ],
  [
    'a large file is posted, with progress',
    `set file [open upload w+]; puts -nonewline $file [string repeat x 300000]; seek $file 0
     proc sent {token total now} {set ::progress $now/$total}
     list [data echo -querychannel $file -type text/plain -queryprogress sent] $progress`,
    '{POST|/echo|text/plain||300000 characters} 300000/300000',
  ],
  [
    'bytes go to a channel, with progress',
    `proc got {token total now} {set ::progress $now/$total}
     set file [open download w+]; get bytes -channel $file -progress got; seek $file 0
     list [string equal [read $file] [data bytes]] [file size download] $progress`,
    '1 307200 307200/307200',
  ],
  [
    'a gzip reply is unpacked into a channel',
    `set file [open download w]; get gzip -channel $file -binary 1; close $file; file size download`,
    '25000',
  ],
  [
    'a handler reads the socket itself',
    `proc take {sock token} {append ::seen [set block [read $sock]]; string length $block}
     list [http::status [get bytes -handler take]] [string length $seen]`,
    'ok 307200',
  ],
  [
    'callbacks run as their replies arrive',
    `proc done {token} {lappend ::done [http::ncode $token]; http::cleanup $token}
     set done {}
     foreach path {hello missing chunked} {get $path -command done}
     while {[llength $done] < 3} {vwait done}
     lsort $done`,
    '200 200 404',
  ],
  [
    'keep-alive shares a connection, and only keep-alive',
    `list [expr {[data port -keepalive 1] == [data port -keepalive 1]}] [expr {[data port] == [data port]}]`,
    '1 0',
  ],
  [
    'requests queue for a shared connection',
    `set tokens [lmap path {port port port} {get $path -keepalive 1 -command list}]
     llength [lsort -unique [lmap t $tokens {http::wait $t; http::data $t}]]`,
    '1',
  ],
  [
    'a connection that the server closes is replaced',
    `list [data parting -keepalive 1] [data chunked -keepalive 1]`,
    'bye {one é two}',
  ],
  [
    'time-outs before and during the reply',
    `lmap path {silent stalled} {http::status [get $path -timeout 200]}`,
    'timeout timeout',
  ],
  [
    'reset ends a request and calls back',
    `set t [get silent -command {lappend ::called}]; after 50 [list http::reset $t cancelled]
     list [http::wait $t] [expr {$called eq $t}]`,
    'cancelled 1',
  ],
  ['a reply that is cut short', `set t [get cut]; list [http::status $t] [http::data $t]`, 'eof some'],
  [
    'a body that cannot be decoded',
    `lmap path {brotli torn} {catch {get $path} message; set message}`,
    '{content-encoding "br" not implemented} {error in chunked encoding - fetch terminated}',
  ],
  [
    'a proxy is asked for the whole URL',
    `http::config -proxyhost 127.0.0.1 -proxyport [lindex $argv 0]
     http::data [http::geturl http://127.0.0.1:1/echo]`,
    'GET|http://127.0.0.1:1/echo|||',
  ],
  [
    'a registered scheme opens its own socket',
    `proc opener {args} {incr ::opened; socket {*}$args}
     http::register mine [lindex $argv 0] opener
     list [http::data [http::geturl mine://127.0.0.1/hello]] $opened`,
    'héllo! 1',
  ],
  [
    'a refused connection',
    `set listener [socket -server list -myaddr 127.0.0.1 0]
     set port [lindex [fconfigure $listener -sockname] 2]; close $listener
     catch {http::geturl http://127.0.0.1:$port/} message; set message`,
    'connect failed connection refused',
  ],
  [
    'bad URLs',
    `lmap url [list ftp://127.0.0.1/ "$base/a b" $base/%zz] {catch {http::geturl $url} message; set message}`,
    '{Unsupported URL type "ftp"} {Illegal characters in URL path} {Illegal encoding character usage "%zz" in URL path}',
  ],
  [
    'nothing is left after cleanup',
    `http::cleanup [set t [get hello -timeout 5000]]; list [info exists $t] [after info] [lsort [chan names]]`,
    '0 {} {stderr stdin stdout}',
  ],
];

const SHELLS = { tclvm: COMMAND, ...(tclshPrints('package require http 2.9') === '' && { tclsh: 'tclsh' }) };

describe.each(Object.keys(SHELLS))('under %s', (shell) => {
  test.each(SCENARIOS)('%s', async (_, script, expected) => {
    const cwd = scratchFolder({ 'main.tcl': `${PRELUDE}puts [if 1 {${script}}]` });
    const args = [join(cwd, 'main.tcl'), `${server.address().port}`];
    const { stdout, stderr } = await promisify(execFile)(SHELLS[shell], args, { cwd, timeout: 30_000 });
    expect(stdout + stderr).toBe(`${expected}\n`);
  });
});
