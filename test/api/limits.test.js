import { describe, expect, test } from 'vitest';
import { Interp, TclLimitError } from '../../src/api/index.ts';
import { MemoryGauge } from '../../src/api/memory-gauge.ts';
import { tclError } from '../../src/runtime/completion.ts';
import { meter } from '../../src/runtime/meter.ts';
import { standardLibrary } from '../../src/stdlib/index.ts';
import { Machine } from '../../src/vm/machine.ts';
import { collect, heapUsed } from '../support/heap.js';
import { rejectionOf, thrownBy, TIERS } from './support.js';

const MB = 2 ** 20;

/** Ways to swallow or outlive an error in `runaway`. None may get as far as `escaped`. */
const ESCAPES = [
  'catch runaway',
  'while 1 {catch runaway}',
  'try runaway on error {} escaped finally escaped',
  'trace add variable v write runaway; catch {set v 1}',
  'set v 1; trace add variable v unset runaway; unset v',
  'apply {{} {set v 1; trace add variable v unset runaway; unset v; set ::went on}}',
  'apply {{} {set a(k) 1; trace add variable a unset runaway; array unset a; set ::went on}}',
  'proc p {} {}; trace add command p delete runaway; rename p {}',
  'proc p {} {}; trace add execution p leave runaway; catch p',
  'catch {coroutine c runaway}',
  'interp create c; c eval [list proc runaway args [info body runaway]]; catch {c eval {catch runaway}}',
  'interp create c; interp alias c r {} runaway; interp limit c commands -value 999999999; catch {c eval r}',
  'proc bgerror args escaped; after 0 runaway; update',
  'oo::class create C {destructor runaway}; catch {rename [C new] {}}',
  'catch {lsort -command runaway {1 2}}',
  'swallow runaway',
];

const RUNAWAYS = [
  ['steps', 10_000, 'while 1 {}'],
  ['timeMs', 30, 'while 1 {}'],
  ['memoryBytes', 2 * MB, 'while 1 {lappend l [string repeat x 2000]}'],
];

function expectLimit(error, limit) {
  expect(error).toBeInstanceOf(TclLimitError);
  expect(error.limit).toBe(limit);
}

describe.each(TIERS)('jit %s', (jit) => {
  describe.each(RUNAWAYS)('%s', (limit, amount, body) => {
    test.each(ESCAPES)('holds against %s', (script) => {
      const tcl = new Interp({ jit, limits: { [limit]: amount } });
      let escaped = false;
      tcl.define('escaped', () => (escaped = true));
      tcl.define('swallow', ([name], interp) => void thrownBy(() => interp.eval(name)));
      tcl.eval(`proc runaway args {${body}}`);
      expectLimit(
        thrownBy(() => tcl.eval(`${script}; set ::went on; escaped`)),
        limit,
      );
      expect([escaped, tcl.getVar('went')]).toEqual([false, undefined]);
      expect(tcl.call('info', 'level').toNumber()).toBe(0);
    });
  });

  describe.each(RUNAWAYS)('%s and procs that only compute', (limit, amount) => {
    test.each([
      'if {$n == 0} {return 0}; tailcall work [expr {$n - 1}] [linsert $l end [string repeat x 2000]]',
      'if {$n == 0} {return 0}; list [work [expr {$n / 2}] $l] [work [expr {$n / 2}] [string repeat x 2000]]',
      'for {set i 0} {$i < $n} {incr i} {lappend l [string repeat x 2000]}',
    ])('stops %s', (body) => {
      const tcl = new Interp({ jit, limits: { [limit]: amount } });
      tcl.eval(`proc work {n l} {${body}}`);
      expectLimit(
        thrownBy(() => tcl.eval('foreach n {1 2 1000000000} {work $n {}}')),
        limit,
      );
    });
  });

  test.each([
    'while 1 {lappend l [incr i]}',
    'while 1 {append s abc}',
    'set s x; while 1 {set s $s$s}',
    'while 1 {set a([incr i]) $i}',
    'while 1 {set a([incr i]) [string repeat x 100000]}',
    'while 1 {dict set d [incr i] x}',
    'while 1 {set l [list $l [incr i]]}',
    'while 1 {set v[incr i] 1}',
    'while 1 {proc p[incr i] {} {}}',
    'while 1 {namespace eval n[incr i] {}}',
    'while 1 {oo::object new}',
    'while 1 {coroutine c[incr i] yield}',
    'while 1 {interp create}',
    'while 1 {after 1000000 [list x [incr i]]}',
    'while 1 {trace add variable v write [string repeat x 10000]}',
    'while 1 {interp alias {} a[incr i] {} [string repeat x 10000]}',
    'while 1 {lappend l [expr {7 ** 5000 + [incr i]}]}',
    'while 1 {lappend l [binary format x10000]}',
    'lmap i [lrepeat 10000 1] {string repeat x 100000}',
    'set c lmap; $c i [lrepeat 10000 1] {string repeat x 100000}',
    'time {zlib stream deflate} 30; string repeat x 1500000',
    'proc f {} {set c try; $c {string repeat x 100000} finally yield}; time {coroutine c[incr i] f} 100',
    'proc f {} {dict filter [list a 1 b [string repeat x 100000]] script {k v} yield}; time {coroutine c[incr i] f} 100',
    'proc f {} {lsort -command {yieldto list} [list a b [string repeat x 100000]]}; time {coroutine c[incr i] f} 100',
    'proc h args {list initialize finalize watch write}; time {zlib push gzip [chan create write h]} 30; string repeat x 1500000',
    'proc f {s} {f [string repeat [incr ::i] 100000]}; f x',
    'interp recursionlimit {} 100000000; proc f {} {f; f}; f',
  ])('memory stops %s', (script) => {
    const tcl = new Interp({ jit, limits: { memoryBytes: 2 * MB, timeMs: 20_000 } });
    expectLimit(
      thrownBy(() => tcl.eval(`apply {{} {set l {}; ${script}}}`)),
      'memoryBytes',
    );
  });

  test('garbage is not counted, nor a string that is passed down', () => {
    const tcl = new Interp({ jit, limits: { memoryBytes: 4 * MB } });
    tcl.eval('proc down {s n} {if {$n} {down $s [incr n -1]} {churn}}');
    tcl.eval('proc churn {} {for {set i 0} {$i < 200} {incr i} {set g [string repeat y 500000]}; set i}');
    expect(tcl.eval('down [string repeat x 1000000] 20').toNumber()).toBe(200);
  });

  test('depth gives the usual error, and scripts cannot raise it', () => {
    const tcl = new Interp({ jit, limits: { depth: 50 } });
    const probe = 'proc f {} {incr ::n; f}; catch f; set n';
    expect(tcl.eval(`catch {interp recursionlimit {} 500}; ${probe}`).toNumber()).toBeLessThan(50);
    expect(tcl.eval(`[interp create] eval {${probe}}`).toNumber()).toBeLessThan(50);
  });
});

test.each([
  'set n 0; proc f {x} {foreach i {1 2} {incr ::n}}; while 1 {f [eval {list $n}]}',
  'set n 0; while 1 {set sum "[incr n] + 1"; expr $sum}',
  'set n 0; while 1 {eval "set a \\[expr {\\$n + [incr n]}\\]; expr $n*2; expr $n"}',
  'set n 0; while 1 {eval "list \\{\\nif {[incr n]} {return}\\n\\}\\nlist [string repeat x 2100]\\nlist"}',
])('steps are the same on every tier, with or without giving way, and count per call: %s', async (script) => {
  const counts = new Set();
  for (const jit of [...TIERS, true]) {
    const tcl = new Interp({ jit, limits: { steps: 12_345 } });
    expectLimit(
      thrownBy(() => tcl.eval(script)),
      'steps',
    );
    counts.add(tcl.getVar('n').toNumber());
    expectLimit(await rejectionOf(tcl.evalAsync(script)), 'steps');
    counts.add(tcl.getVar('n').toNumber());
  }
  expect(counts.size).toBe(1);
});

test("a nested interpreter's limit is an ordinary error outside it", () => {
  const outer = new Interp({ limits: { steps: 100 } });
  outer.define('inner', () => new Interp({ limits: { steps: 5000 } }).eval('while 1 {}'));
  expect(outer.eval('catch inner m; foreach i {1 2} {}; set m').toString()).toBe('step limit exceeded');
});

test.each([
  'string repeat x 100000000',
  'lrepeat 10000000 x',
  'format %100000000s x',
  'binary format x100000000',
  'split [string repeat x 3000000] {}',
  'join [lrepeat 10000 a] [string repeat x 10000]',
  'string map [list x [string repeat y 10000]] [string repeat x 10000]',
  'regsub -all x [string repeat x 10000] [string repeat y 10000]',
  'string length [lrepeat 10000 [lrepeat 10000 x]]',
  'zlib inflate $bomb',
])('memory holds inside %s', async (script) => {
  const { deflateRawSync } = await import('node:zlib');
  const tcl = new Interp({ limits: { memoryBytes: 4 * MB } });
  if (script.includes('bomb')) tcl.setVar('bomb', deflateRawSync(Buffer.alloc(64 * MB)));
  expectLimit(
    thrownBy(() => tcl.eval(`catch {${script}}; list`)),
    'memoryBytes',
  );
  expect(tcl.eval('expr {1 + 1}').toNumber()).toBe(2);
});

test.each([
  'regexp {^(a*)*(a*)*(a*)*\\1\\2\\3b} [string repeat a 3001]b',
  'string match *[string repeat a 20000]?b* [string repeat a 2000000]',
  'lsort -dictionary [lrepeat 3000000 a1 b2 a0]',
  'expr {7 ** 5000000 / 3 ** 4000000 % 5 ** 1000000}',
  'zlib deflate [string repeat abcdefgh1 20000000] 9',
  'after 1000000',
  'after 1000000 x; vwait forever',
])('time holds inside %s', (script) => {
  expectLimit(
    thrownBy(() => new Interp({ limits: { timeMs: 20 } }).eval(`catch {${script}}`)),
    'timeMs',
  );
});

test.each(['slow', 'after 9'])('time spent in the very first command counts: %s', (script) => {
  const tcl = new Interp({ limits: { timeMs: 5 } });
  tcl.define('slow', () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20));
  expectLimit(
    thrownBy(() => tcl.eval(script)),
    'timeMs',
  );
});

test('memory adds up over short calls, and can be given back', () => {
  const tcl = new Interp({ limits: { memoryBytes: MB } });
  const grow = () => {
    for (let call = 0; call < 1e6; call++) tcl.call('lappend', 'l', `item ${call}`);
  };
  expectLimit(thrownBy(grow), 'memoryBytes');
  expect(tcl.eval('for {set i 0} {$i < 100000} {incr i} {}; unset l; set i').toNumber()).toBe(100_000);
  expectLimit(thrownBy(grow), 'memoryBytes');
});

test.each(TIERS)('measuring memory between two calls of a proc leaves its locals alone (jit %s)', (jit) => {
  const tcl = new Interp({ jit, limits: { memoryBytes: 8 * MB } });
  const script = `
    proc call {} {incr ::calls}
    proc hot {size} {
        set stage first
        call
        set stage second
        ${'set length [string length [string repeat x $size]];'.repeat(6)}
        call
        return $stage
    }
    lsort -unique [lmap size [concat [lrepeat 2000 5] [lrepeat 20 3000000]] {hot $size}]`;
  expect(tcl.eval(script).toString()).toBe('second');
});

test.each([
  'for {set turn 0} {$turn < 500} {incr turn} {set text x$text}',
  'for {set turn 0} {$turn < 200} {incr turn} {append text abcde}',
  'set text [string map {x y} [string repeat xa 60]$text]',
])('a string takes about what it counts as after %s', (build) => {
  const before = heapUsed();
  const tcl = new Interp({ limits: { memoryBytes: 8 * MB } });
  const script = `apply {{} {while 1 {set text [incr count]; ${build}; set ::kept($count) $text}}}`;
  expectLimit(
    thrownBy(() => tcl.eval(script)),
    'memoryBytes',
  );
  expect(heapUsed() - before).toBeLessThan(20 * MB);
  tcl.dispose();
});

test.each([
  ['lappend items x$i', 'llength'],
  ['dict set items x$i y', 'dict size'],
])('a limit inside %s leaves the string and the items in step', (grow, size) => {
  const machine = new Machine(standardLibrary, {}, { jit: 'off' });
  const run = (script) => machine.runNow(() => machine.evaluateTopLevel(script));
  // The next item is one at which growth is announced.
  run(`for {set i 1} {$i < 1024} {incr i} {${grow}}; string length $items`);
  const poll = (bytes) => {
    meter.work = 0;
    if (bytes >= 8 * 1024) throw tclError('stopped');
  };
  meter.supervisors.push({ allowance: () => Infinity, checkpoint: () => undefined, poll });
  meter.work = meter.allocated = 0;
  const ending = run(grow);
  meter.supervisors.pop();
  expect(ending.value).toBe('stopped');
  expect(run(`${size} [string trim " $items"]`)).toBe(run(`${size} $items`));
});

test('compiled code counts toward memory', () => {
  const tcl = new Interp({ limits: { memoryBytes: 4 * MB } });
  expectLimit(
    thrownBy(() => tcl.eval('for {set i 0} 1 {incr i} {proc p$i {} "return $i"; p$i}')),
    'memoryBytes',
  );
  // A proc that has run holds over 2 KB.
  expect(tcl.getVar('i').toNumber()).toBeLessThan((2 * 4 * MB) / 2048);
});

test('memory that is seen to grow is measured again before it can fill the room left', () => {
  const machine = new Machine(standardLibrary, {}, { jit: 'off' });
  const gauge = new MemoryGauge(machine, 16 * MB);
  machine.runNow(() =>
    machine.evaluateTopLevel('for {set i 0} {$i < 80000} {incr i} {lappend l [list $i $i]}'),
  );
  gauge.elapse(30);
  expect(gauge.fits(undefined)).toBe(true);
  gauge.elapse(30);
  expect(gauge.isDue()).toBe(true);
  expect(gauge.fits(undefined)).toBe(true);
  gauge.elapse(30);
  expect(gauge.isDue()).toBe(false);
});

test('measuring does not make a copy for each use of one long string', () => {
  const machine = new Machine(standardLibrary, {}, { jit: 'off' });
  const gauge = new MemoryGauge(machine, 4 * MB);
  machine.runNow(() => machine.evaluateTopLevel('set l [lrepeat 2000 [string repeat x 100000]]'));
  const before = heapUsed();
  gauge.announce(100 * MB);
  expect(gauge.fits(undefined)).toBe(false);
  expect(heapUsed() - before).toBeLessThan(20 * MB);
  expect(machine.runNow(() => machine.evaluateTopLevel('llength $l'))).toBe(2000);
});

test('a disposed interpreter lets go of its variables', async () => {
  const tcl = new Interp();
  tcl.eval(
    'for {set i 0} {$i < 3} {incr i} {set bytes [string repeat x 40000000]; set a($i) [binary format a* $bytes]}',
  );
  const held = () => (collect(), process.memoryUsage().arrayBuffers);
  const before = held();
  tcl.dispose();
  await expect.poll(() => before - held(), { timeout: 10_000 }).toBeGreaterThan(100 * MB);
  expect(() => tcl.eval('set i')).toThrow('deleted interpreter');
});

test('reading a result is limited too', () => {
  const tcl = new Interp({ limits: { memoryBytes: 4 * MB } });
  const result = tcl.eval('set l x; for {set i 0} {$i < 40} {incr i} {set l [list $l $l]}; set l');
  tcl.dispose();
  expectLimit(
    thrownBy(() => result.toString()),
    'memoryBytes',
  );
});

test('a limit error tells where the script was', () => {
  const tcl = new Interp({ limits: { steps: 100 } });
  const error = thrownBy(() => tcl.eval('proc spin {} {\n  while 1 {}\n}\nspin', { file: 'a.tcl' }));
  expect(error).toMatchObject({ errorCode: 'TCL LIMIT STEPS', file: 'a.tcl', line: 2 });
});

test("the name of another interpreter's object does not count what that interpreter holds", () => {
  const large = new Interp();
  const name = large.eval('set held [lrepeat 1000000 x]; oo::class create C; C new');
  const small = new Interp({ limits: { memoryBytes: 2 * MB } });
  small.setVar('name', name);
  expect(
    small.eval('for {set i 0} {$i < 200} {incr i} {set g [string repeat y 100000]}; set i').toNumber(),
  ).toBe(200);
});

test.each([
  'expr {$other in $many}',
  'lsearch -exact $many $other',
  'lsearch -all -inline -not -exact $many $other',
  'expr {$many eq [lreverse $many]}',
  'lsort $many',
  'lsort -index 0 $many',
  'dict remove [list $other 1] {*}$many',
  'dict replace [list $same 1] {*}$many',
  'dict filter [list $other 1] key {*}$many',
  'unset -nocomplain {*}$many',
  'lassign {} {*}$many',
  'tcl::mathop::<= {*}$many',
  'tcl::prefix match $many $other',
  'tcl::prefix longest $many x',
  'switch -- $other $many',
  'switch -glob -- $other $many',
  'namespace export {*}$many',
  'namespace ensemble create -command e -subcommands $many; e $other',
  'proc p $many {}',
  'concat {*}[lrepeat 1000000 [string repeat " " 2000000]]',
  'oo::class create C {variable {*}$::many}',
  'oo::class create C {export {*}$::many}',
  'package vsatisfies 1 {*}[lrepeat 1000000 2[string repeat .1 100000]]',
])('time holds inside %s, over one long text that is there many times', (script) => {
  const tcl = new Interp({ limits: { timeMs: 200 } });
  // Two copies of the text, since V8 compares a string with itself at once.
  tcl.eval('foreach {name end} {text a same a other b} {set $name [string repeat x 2000000]$end}');
  expectLimit(
    thrownBy(() => tcl.eval(`set many [lrepeat 250000 $text $same]; ${script}`)),
    'timeMs',
  );
});
