import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Interp, TclLimitError } from '../../src/api/index.ts';
import { nodeHost } from '../../src/node/index.ts';
import { rejectionOf, TIERS } from './support.js';

const never = () => new Promise(() => {});

describe.each(TIERS)('jit %s', (jit) => {
  function interp(options) {
    const tcl = new Interp({ jit, ...options });
    tcl.define('later', ([value]) => turn(value));
    tcl.define('ready', async () => 1);
    tcl.define('never', never);
    return tcl;
  }

  test.each([
    ['a loop in a proc', 'proc f {} {for {set i 0} {$i < 5} {incr i} {incr s [later $i]}; set s}; f', '10'],
    ['catch', 'list [catch {error [later a]} m] $m', '1 a'],
    ['try', 'try {later a} on ok v {later $v$v} finally {later b}', 'aa'],
    ['a method', 'oo::class create C {method m {} {later a}}; [C new] m', 'a'],
    ['a constructor', 'oo::class create C {constructor {} {set ::v [later a]}}; C new; set v', 'a'],
    ['a coroutine', 'list [coroutine c apply {{} {yield [later a]; later b}}] [c]', 'a b'],
    ['uplevel and subst', 'apply {{} {uplevel 1 {subst {<[later a]>}}}}', '<a>'],
    ['lmap and dict for', 'dict for {k v} {a 1} {set r [lmap x {1 2} {later $k$x}]}; set r', 'a1 a2'],
    ['lsort -command', 'lsort -command {apply {{a b} {later [expr {$a - $b}]}}} {3 1 2}', '1 2 3'],
    ['namespace eval', 'namespace eval n {later [namespace current]}', '::n'],
    ['a child interpreter', 'interp create c; interp alias c later {} later; c eval {later a}', 'a'],
    ['an event handler', 'after 1 {set v [later a]}; vwait v; set v', 'a'],
    ['deep recursion', 'proc f {n} {if {$n} {expr {1 + [f [incr n -1]]}} {later 0}}; f 900', '900'],
  ])('a script waits inside %s', async (_, script, result) => {
    expect(`${await interp().evalAsync(script)}`).toBe(result);
  });

  test('a rejection is a Tcl error that keeps its cause', async () => {
    const tcl = interp();
    const cause = new Error('down');
    tcl.define('fail', () => Promise.reject(cause));
    expect(`${await tcl.evalAsync('list [catch fail m] $m $errorCode')}`).toBe('1 down {HOST Error}');
    expect((await rejectionOf(tcl.evalAsync('try fail finally {later 1}'))).cause).toBe(cause);
  });

  test('a promise under eval is a clear error', () => {
    const tcl = interp();
    tcl.define('fail', () => Promise.reject(new Error('unheard')));
    expect(() => tcl.eval('fail')).toThrow(/"fail" returned a promise: only evalAsync/);
  });

  test('overlapping calls run in order, past a failure', async () => {
    const tcl = interp();
    const calls = ['lappend l [later a] [later b]', 'error x', 'lappend l c'].map((script) =>
      tcl.evalAsync(script),
    );
    expect(`${(await Promise.allSettled(calls))[2].value}`).toBe('a b c');
  });

  test.each(['argument', 'closure'])('a host command calls back through its %s', async (way) => {
    const tcl = interp();
    tcl.define('both', async (scripts, given) => {
      await turn();
      const self = way === 'closure' ? tcl : given;
      self.setVar('local', 'L');
      return Promise.all(scripts.map((script) => self.evalAsync(script)));
    });
    const first = tcl.evalAsync('proc f {} {both {later $local} {both {later 1} {info level}}}; set r [f]');
    const second = tcl.evalAsync('list $r [info exists local]');
    expect((await Promise.all([first, second])).map(String)).toEqual(['L {1 1}', '{L {1 1}} 0']);
  });

  test('a call that a finished host command left behind queues like any other', async () => {
    const tcl = interp();
    let left;
    tcl.define('start', (args, given) => void (left = given.evalAsync('lappend l [info level]')));
    await tcl.evalAsync('apply {{} {start; lappend ::l [later a]}}');
    expect(`${await left}`).toBe('a 0');
  });

  test('a synchronous call runs at the global level while a script waits', async () => {
    const tcl = interp();
    const running = tcl.evalAsync('set go 1; proc f {} {set go local; while {$::go} {}; set go}; f');
    await turn();
    tcl.setVar('go', 0);
    expect(`${await running}`).toBe('local');
  });

  test.each([
    'while 1 {}',
    'while 1 ready',
    'proc f {} {tailcall f}; f',
    'never',
    'after 1000000',
    'after 1000000 x; vwait v',
  ])('%s gives way, and a signal stops it', async (script) => {
    const tcl = interp();
    const signal = AbortSignal.timeout(10);
    const error = await rejectionOf(tcl.evalAsync(`catch {${script}}; set caught 1`, { signal }));
    expect(error).toBe(signal.reason);
    expect(`${await tcl.evalAsync('list [info exists caught] [info level]')}`).toBe('0 0');
  });

  test('a signal stops a callback and the script that waits for it', async () => {
    const tcl = interp();
    tcl.define('through', ([script], given) => given.evalAsync(script).catch(() => 'swallowed'));
    const signal = AbortSignal.timeout(10);
    const script = 'apply {{} {through {apply {{} {while 1 {}}}}; set ::after 1}}';
    expect(await rejectionOf(tcl.callAsync('eval', script, { signal }))).toBe(signal.reason);
    expect(`${tcl.eval('list [info exists after] [info level]')}`).toBe('0 0');
  });

  test('a queued call that is aborted never starts', async () => {
    const tcl = interp();
    const [first, second] = [new AbortController(), new AbortController()];
    const blocker = rejectionOf(tcl.evalAsync('never', first));
    const queued = rejectionOf(tcl.compile('set ran 1').runAsync(second));
    const last = tcl.evalAsync('info exists ran');
    second.abort('second');
    expect(await queued).toBe('second');
    first.abort('first');
    expect([await blocker, `${await last}`]).toEqual(['first', '0']);
  });

  test('time runs out while waiting', async () => {
    const error = await rejectionOf(interp({ limits: { timeMs: 10 } }).evalAsync('catch never'));
    expect(error).toBeInstanceOf(TclLimitError);
  });

  test("interleaved interpreters do not use each other's steps", async () => {
    const stop = new AbortController();
    const busy = rejectionOf(interp().evalAsync('while 1 {}', stop));
    const careful = interp({ limits: { steps: 100 } });
    expect(`${await careful.evalAsync('foreach i {1 2 3 4 5} {later $i}; set i')}`).toBe('5');
    stop.abort();
    await busy;
  });

  test('dispose ends a waiting script and those behind it', async () => {
    const tcl = interp();
    const calls = [tcl.evalAsync('after 1000000'), tcl.evalAsync('list')].map(rejectionOf);
    await sleep(1);
    tcl.dispose();
    for (const error of await Promise.all(calls)) expect(error.errorCode).toMatch(/^TCL IDELETE/);
  });

  test('a generator waits for promises, and its bodies do', async () => {
    const tcl = interp();
    tcl.define('each', function* ([name, body], given) {
      for (const row of (yield turn(['a', 'b'])).toList()) {
        given.setVar(`${name}`, row);
        yield body;
      }
    });
    expect(`${await tcl.evalAsync('each x {lappend l [later $x]}; set l')}`).toBe('a b');
  });
});

test('a socket read gives way to a server in the same thread', async () => {
  const { createServer } = await import('node:net');
  const server = createServer((socket) => socket.end('hello\n')).listen(0, '127.0.0.1');
  await new Promise((resolve) => server.once('listening', resolve));
  const tcl = new Interp({ host: nodeHost({ sockets: true }) });
  expect(`${await tcl.evalAsync(`gets [socket 127.0.0.1 ${server.address().port}]`)}`).toBe('hello');
  tcl.dispose();
  await new Promise((resolve) => server.close(resolve));
});

test.each(TIERS)(
  'a proc that only computes gives way, and ends with the right value (jit %s)',
  async (jit) => {
    const tcl = new Interp({ jit });
    let turns = 0;
    tcl.eval(
      'proc sum {n total} {if {$n == 0} {return $total}; tailcall sum [expr {$n - 1}] [incr total $n]}',
    );
    const timer = setInterval(() => turns++, 0);
    const total = await tcl.evalAsync('sum 2 0; sum 1000000 0').finally(() => clearInterval(timer));
    expect(total.toNumber()).toBe(500000500000);
    expect(turns).toBeGreaterThan(0);
  },
);
