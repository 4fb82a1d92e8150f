// The limits of docs/limits.md, each tried in a process whose heap is capped.

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { COMMAND, ROOT } from '../../scripts/project.ts';

const PROGRAM = `
  const tcl = new (require('tclvm').Interp)();
  tcl.define('host', ([script], interp) => interp.eval(script));
  tcl.eval('proc nest {open middle close} {return [string repeat $open 100000]$middle[string repeat $close 100000]}');
  const failed = tcl.call('catch', process.argv[1], 'result').toBoolean();
  console.log(failed ? \`error \${tcl.getVar('errorCode')}\` : \`\${tcl.getVar('result')}\`, \`\${tcl.eval('info level')}\`);`;

function outcomeOf(script, flags = ['--max-old-space-size=512'], env = {}) {
  const args = [...flags, '-e', PROGRAM, script];
  const { stdout, stderr, signal } = spawnSync(process.execPath, args, {
    cwd: ROOT,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    timeout: 50_000,
  });
  return signal ?? (stdout + stderr).slice(0, 300);
}

const TOO_DEEP = 'error TCL LIMIT STACK';
const TOO_LARGE = 'error TCL MEMORY';

test.each([
  ['eval [nest {[list } x {]}]', TOO_DEEP],
  ['subst [nest {$a(} x )]', TOO_DEEP],
  ['expr [nest ( 1 )]', TOO_DEEP],
  ['expr [nest - 1 {}]', TOO_DEEP],
  ['expr [nest {} 1 +1]', '100001'],
  ['eval [nest "if 1 \\{" list \\}]', TOO_DEEP],
  ['string length [eval list [nest \\{ x \\}]]', '200001'],
  ['regexp [nest ( a )] a', /^error REGEXP/],
  ['set l x; time {set l [list $l]} 100000; string length $l', '1'],
  ['set l {a b}; time {set l [list $l]} 100000; string length $l', '200003'],
  ['set d x; time {set d [dict create k $d]} 100000; string length $d', '399999'],
  ['dict set d {*}[lrepeat 100000 k] x; dict get $d {*}[lrepeat 100000 k]', 'x'],
  ['set l x; lset l [lrepeat 100000 0] y; lindex $l [lrepeat 100000 0]', 'y'],
  ['string repeat x 2000000000', TOO_LARGE],
  ['set s x; while 1 {append s $s}', TOO_LARGE],
  ['set s x; while 1 {set s $s$s}', TOO_LARGE],
  ['format %2000000000s x', TOO_LARGE],
  ['binary format x2000000000', TOO_LARGE],
  ['lrepeat 2000000000 x', TOO_LARGE],
  ['string length [lrepeat 100000 [string repeat x 100000]]', TOO_LARGE],
  ['join [lrepeat 100000 [string repeat x 100000]]', TOO_LARGE],
  ['expr {9**9**9}', /^error /],
  ['expr {1 << 2000000000}', /^error /],
  ['regexp {(a*)*b} [string repeat a 100000]', '0'],
  ['string match *a*a*a*a*b [string repeat a 100000]', '0'],
  ['proc f {} f; f', TOO_DEEP],
  ['set s {eval $s}; eval $s', TOO_DEEP],
  ['interp alias {} a {} eval a; a', TOO_DEEP],
  ['namespace ensemble create -command e -map {x {::e x}}; e x', TOO_DEEP],
  ['proc t args {trace add variable ::v[incr ::n] write t; set ::v$::n 1}; t', /^error TCL/],
  ['proc unknown args {missing}; missing', TOO_DEEP],
  ['proc f {} {host f}; f', TOO_DEEP],
  ['proc f {} {coroutine c[incr ::n] f}; f', TOO_DEEP],
  ['oo::class create C {constructor {} {C new}}; C new', TOO_DEEP],
  ['set s {[interp create] eval [list apply {s {eval $s}} $s]}; eval $s', TOO_DEEP],
  [
    'interp recursionlimit {} 600000; proc f {n} {if {$n} {expr {1 + [f [incr n -1]]}} {list 0}}; f 500000',
    '500000',
  ],
  [
    'set n 0; eval [string repeat "if {\\$n >= 0} {incr n; set s \\"text \\$n\\"} ;# a comment\\n" 200000]; set n',
    '200000',
  ],
])('%s', (script, expected) => {
  const outcome = outcomeOf(script);
  if (typeof expected === 'string') expect(outcome).toBe(`${expected} 0\n`);
  else expect(outcome).toMatch(expected);
});

// Node 24 has a young generation of this size without being asked.
test.each([
  ['on the command line', ['--max-old-space-size=96', '--max-semi-space-size=64'], {}],
  ['in the environment', [], { NODE_OPTIONS: '--max_old_space_size=96 --max_semi_space_size=64' }],
  ['as a sum', ['--max-heap-size=288', '--max-semi-space-size=64'], {}],
])('a large young generation, set %s, is not taken for room', (_, flags, env) => {
  const hoard = 'apply {{} {while 1 {lappend kept [list [incr i] [string repeat x 100]$i]}}}';
  expect(outcomeOf(hoard, flags, env)).toBe(`${TOO_LARGE} 0\n`);
});

test('a script that has used up its file descriptors can still allocate', () => {
  const script = 'while {![catch {open package.json}]} {}; puts [llength [lrepeat 3000000 x]]';
  const args = ['-c', 'ulimit -n 64; exec "$@"', 'sh', process.execPath, COMMAND, '-e', script];
  const { stdout, stderr } = spawnSync('sh', args, { cwd: ROOT, encoding: 'utf8' });
  expect(stdout + stderr).toBe('3000000\n');
});

test('regexp -all keeps only the latest match for its variables', () => {
  const script = 'list [regexp -all -indices (a)(b) [string repeat ab 1000000] all first second] $second';
  expect(outcomeOf(script, ['--max-old-space-size=64'])).toBe('1000000 {1999999 1999999} 0\n');
});
