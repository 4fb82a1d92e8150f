// A limit is looked at only when work is announced. So each pass over a long value must be, though it takes no step.

import { describe, expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';
import { meter } from '../../src/runtime/meter.ts';
import { TIERS } from '../api/support.js';

const PASSES = 20;

/** Each of these is longer than a budget of work. */
const VALUES = `
  proc long {text} {string repeat $text 600000}
  proc many {args} {lrepeat ${PASSES} {*}$args}
  set a [long a]; set b [long b]; set ab [string replace $a end end b]; set blanks [long " "]
  set zeros [lrepeat 600000 0]; set spelled [long "b "]; llength $spelled
  set huge [expr {1 << 16000000}]
  set set "\\[$a\\]"; set stars [long *]a; set needle [string replace $a 300000 300000 b]
  set short [string repeat a 600040]; set tabs [long \\t]
  oo::object create object; oo::objdefine object export variable`;

/** How often the limits are looked at inside a script. */
function checksIn(jit, script, setUp = VALUES) {
  const tcl = new Interp({ jit });
  let checks = 0;
  const counter = {
    allowance: () => Infinity,
    checkpoint: () => undefined,
    poll: (_bytes, isAtRest) => void (checks += +!isAtRest),
  };
  tcl.define('watch', () => void meter.supervisors.push(counter));
  tcl.eval(setUp);
  const names = 'a b ab blanks zeros spelled huge set stars needle short tabs';
  try {
    tcl.eval(`proc run {} {global ${names}; watch; ${script}; list}; run`);
  } finally {
    meter.supervisors = meter.supervisors.filter((other) => other !== counter);
  }
  return checks;
}

describe.each(TIERS)('jit %s', (jit) => {
  test.each([
    'string match *$set [string repeat b 20]',
    'lsearch [many b] $set',
    'lsearch -nocase [many {}] $stars',
    'lsearch [many ${a}b] $ab*',
    'switch -glob $a [many *b* {}]',
    'case a in {*}[many $spelled {}]',
    'string first $needle $short',
    'string map [list $needle x] $short',
    'lsearch -index $zeros [many 1] x',
    'binary scan $blanks [string repeat @0A* 20] {*}[many x]',
    'binary encode uuencode {*}[many -wrapchar $tabs] a',
    'try {} {*}[many trap $zeros {} {}]',
    'try {throw [many $a] x} trap [many $a] {} {}',
    'tcl::mathop::| 1 {*}[many $huge]',
    'object variable {*}[many $a]',
    'foreach i [many 1] {after 99999 $a}; after cancel $ab',
    'scan a [string repeat %*c 200000]',
    'scan a "%$set"',
    'regexp [string range $set 0 200000][clock microseconds]\\] a',
    'subst [string repeat {\\n} 200000]',
    'llength [string repeat {\\n} 200000][clock microseconds]',
    'file split [string repeat a/ 400000]',
    'file join [string repeat a// 400000]',
    'glob -nocomplain [string repeat a/ 5000]',
    'package vcompare 1 [string repeat 1. 400000]1',
    'package vcompare 1 [string repeat 1 400000]',
    'file normalize [string repeat ../ 400000]',
    'namespace eval [string repeat a:: 25000] {}',
    'format [string repeat {%1$d} 200000] 1',
    'binary format [string repeat x0 200000]',
    'regsub a a [string repeat & 200000]',
    'clock format 0 -gmt 1 -format [string repeat %Y 40000]',
    'catch {clock scan 0 -gmt 1 -format [string repeat %d 40000]}',
    'catch {clock scan 0 -gmt 1 -format [string repeat {a } 20000]}',
    'catch {clock scan [string repeat {1 day } 150000] -gmt 1}',
  ])('many passes in one command: %s', (script) => {
    expect(checksIn(jit, script)).toBeGreaterThanOrEqual(PASSES);
  });

  test.each([
    'set r [expr {$a eq $ab}]',
    'set r [expr {$a < $ab}]',
    'set r [expr {~$huge}]',
    'set r [expr {$huge >> 1}]',
    'set r [dict exists {k v} $a[incr i]]',
    'catch {string index x $a}',
    'namespace tail $a',
    'namespace qualifiers $a',
    'file extension $a',
    'file join $a b',
    'file exists $a',
    'split x $a',
    'info complete $blanks',
    'variable $a',
    'interp exists $zeros',
    'switch x $zeros',
    'set r [expr {floor($huge)}]',
    'trace add variable x read $a',
  ])('one pass in each of many commands: %s', (command) => {
    expect(checksIn(jit, `${command}\n`.repeat(PASSES))).toBeGreaterThanOrEqual(PASSES);
  });

  test.each([
    ['Thing new', 'info class instances Thing'],
    ['oo::define Thing method m$i {} {}', 'info class methods Thing -all'],
    ['package provide p$i 1', 'package names'],
    ['trace add variable ::x read list', 'trace info variable ::x'],
    ['trace add variable ::x [expr {$i ? "unset" : "write"}] list', 'set ::x 1'],
  ])('a pass over all that %s has made: %s', (making, command) => {
    const setUp = `oo::class create Thing; for {set i 0} {$i < 2000} {incr i} {${making}}`;
    expect(checksIn(jit, `${command}\n`.repeat(200), setUp)).toBeGreaterThanOrEqual(5);
  });
});
