// Stops a script at each of its steps in turn, and checks that the interpreter is whole afterwards.

import { describe, expect, test } from 'vitest';
import { Interp, TclLimitError } from '../../src/api/index.ts';
import { TIERS } from '../api/support.js';

const SET_UP = `
  proc note args {tick; lappend ::notes [llength $args]}
  proc count {n} {for {set i 0} {$i < $n} {incr i} {tick; yield $i}}
  proc down {n} {upvar 1 depth depth; incr depth; tick; if {$n} {tailcall down [incr n -1]}}
  proc compare {a b} {tick; expr {$a - $b}}
  proc traced {} {tick; return done}
  proc bgerror {message} {}
  trace add execution traced {enter leave enterstep} note
  trace add variable watched {read write} note
  oo::class create Base {method m {} {tick; return base}; method Log args {tick; next {*}$args}}
  oo::class create Derived {superclass Base; filter Log; method m {} {list [next] derived}; constructor {} tick; destructor tick}
  namespace eval space {proc sub {} {tick; namespace current}; namespace export sub; namespace ensemble create}
  package ifneeded lazy 1 {tick; eval tick; package provide lazy 1}
  interp create child
  interp alias child back {} compare
  set shared [lrepeat 20 x]
  proc main {} {
    set ::notes {}
    set mine $::shared
    foreach i {0 1} {lset mine $i y; tick}
    lappend r [lrange $mine 0 2] [coroutine c count 2] [c] [c]
    down 2
    set ::watched 1
    lappend r $depth $::watched [traced] [lsort -command compare {3 1 2}] [space sub]
    set object [Derived new]
    lappend r [$object m] [child eval {foreach i {1 2} {back $i 0}; info level}]
    $object destroy
    set d {k 1}
    dict with d {try {tick; incr k} finally {tick}}
    lappend r $d [package require lazy] [namespace eval space {uplevel 1 {subst {[tick]x}}}] [source /file.tcl]
    after idle {tick; set ::idle 1}
    update
    lappend r [lindex $::shared 0] [llength $::notes]
  }`;

const RESTING =
  'list [info level] [info coroutine] [namespace current] [info script] [child eval {info level}] $shared';

describe.each(TIERS)('jit %s', (jit) => {
  function setUp(tick, limits) {
    const tcl = new Interp({ jit, limits, files: { 'file.tcl': 'tick; eval {list sourced}' } });
    tcl.define('tick', tick);
    tcl.eval(SET_UP);
    return tcl;
  }

  function expectWhole(tcl) {
    const reference = setUp(() => '');
    expect(`${tcl.eval(RESTING)}`).toBe(`${reference.eval(RESTING)}`);
    expect(`${tcl.eval('main')}`).toBe(`${reference.eval('main')}`);
  }

  test('a step limit at any step', () => {
    const STEPS = 300;
    let stops = 0;
    for (let burnt = STEPS; burnt >= 0; burnt--) {
      const tcl = setUp(() => '', { steps: STEPS });
      try {
        tcl.eval(`for {set b 0} {$b < ${burnt}} {incr b} {}; main`);
        break;
      } catch (error) {
        expect(error).toBeInstanceOf(TclLimitError);
      }
      stops++;
      expectWhole(tcl);
    }
    expect(stops).toBeGreaterThan(40);
    expect(stops).toBeLessThan(STEPS);
  });

  test.each(['throw', 'abort'])('a host command that makes the script %s at any call', async (fault) => {
    let faults = 0;
    for (let left = 0; left <= 0;) {
      const controller = new AbortController();
      left = ++faults;
      const tcl = setUp(() => {
        if (--left !== 0) return;
        if (fault === 'throw') throw new Error('fault');
        controller.abort();
      });
      const error = await tcl.evalAsync('main', controller).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (left > 0) break;
      if (fault === 'abort') expect(error).toBe(controller.signal.reason);
      expectWhole(tcl);
    }
    expect(faults).toBeGreaterThan(25);
  });
});
