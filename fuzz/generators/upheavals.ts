/**
 * Scripts that make, rename and delete a few named things, from inside the traces, destructors and handlers that those
 * very changes set off. tclsh crashes or hangs on many of them, so they are compared between tiers alone.
 */

import fc from 'fast-check';
import type { Generator } from './generator.ts';
import { either, mostly, pick, several, tcl, word, type Text } from './text.ts';

const space = word('::a ::a ::a::b ::b');
const command = word('::p ::a::p ::a::q ::a::b::p ::a ::o ::a::o ::C ::a::D ::co ::kid');
const variable = word('::x ::a::x ::a::t ::a::t(k) ::a::b::x x t(k)');
const object = word('::o ::a::o $::made ::C');
const kind = word('::C ::a::D');

const removal = either(
  tcl`namespace delete ${mostly(space, tcl`[info object namespace ${object}]`, 4)}`,
  tcl`rename ${command} {}`,
  tcl`rename ${command} ${command}`,
  tcl`unset ${variable}`,
  tcl`${either(object, kind)} destroy`,
  pick('interp delete kid', 'rename [info coroutine] {}', 'my destroy', 'array unset ::a::t *'),
  pick('close $::channel', 'chan pop $::channel', 'interp hide {} p', 'interp expose {} p'),
);

const use = either(
  tcl`${command} ${word('{} m p')}`,
  tcl`${object} ${word('m other')}`,
  tcl`${word('set incr lappend append')} ${variable} 1`,
  tcl`${pick('set', 'info exists', 'array get', 'array names')} ${variable}`,
  tcl`${pick('dict set', 'lset', 'array set')} ${variable} ${pick('k 1', '0 1', '{k 1 j 2}')}`,
  pick('yield', 'next', 'update', 'tailcall ::p', 'error failed', 'return', 'self', 'my m'),
  tcl`${pick('gets', 'read', 'flush', 'fconfigure', 'tell')} $::channel`,
  pick('puts $::channel text', 'seek $::channel 0', 'read $::channel 2'),
  tcl`${pick('namespace origin', 'trace info command', 'info object class', 'info class instances')} ${command}`,
  tcl`${pick('info commands', 'info vars')} ${space}::*`,
);

const linking = either(
  tcl`namespace eval ${space} {namespace export *; namespace import -force ${space}::*}`,
  tcl`namespace eval ${space} {namespace ${either(tcl`path ${space}`, tcl`forget ${space}::*`)}}`,
  tcl`upvar #0 ${variable} ${word('x t ::a::x')}`,
  tcl`interp alias ${word('{} kid')} ${command} ${word('{} kid')} ${command}`,
  tcl`${kind} create ${command}`,
  tcl`set ::made [${either(tcl`${kind} new`, tcl`oo::copy ${object}`)}]`,
  tcl`oo::define ${kind} ${either(tcl`${word('superclass mixin')} ${kind}`, pick('filter m', 'deletemethod m', 'mixin'))}`,
  tcl`oo::objdefine ${object} ${either(tcl`${word('class mixin')} ${kind}`, tcl`forward other ${command}`)}`,
  pick('interp create kid', 'interp share {} $::channel kid', 'variable x', 'my variable x'),
  tcl`fconfigure $::channel ${pick('-blocking 0', '-buffering none', '-buffersize 1')}`,
);

/** Something that runs `body` at once, or leaves it to be set off. */
function around(body: Text): Text {
  const hook = tcl`{hook {${body}}}`;
  return either(
    tcl`trace add command ${command} ${pick('rename', 'delete', '{rename delete}')} ${hook}`,
    tcl`trace add variable ${variable} ${pick('unset', '{read write array}')} ${hook}`,
    tcl`trace add execution ${command} ${word('enter leave enterstep leavestep')} ${hook}`,
    tcl`oo::define ${kind} ${pick('destructor', 'constructor args', 'method m args', 'method <cloned> args', 'method unknown args')} ${hook}`,
    tcl`proc ${command} args ${hook}`,
    tcl`${either(tcl`namespace eval ${space}`, tcl`[info object namespace ${object}]::my eval`)} ${hook}`,
    tcl`coroutine ${command} apply {{} {yield; hook {${body}}; yield} ${space}}`,
    tcl`namespace eval ${space} {namespace ${pick('unknown', 'ensemble create -unknown')} ${hook}}`,
    tcl`set ::handlers(${word('read write finalize watch seek drain flush blocking')}) {${body}}`,
    tcl`${pick('kid eval back', 'after idle', 'chan event $::channel readable')} ${hook}`,
    pick('chan push $::channel ::transform', 'set ::channel [chan create {read write} ::driver]'),
  );
}

const { statements } = fc.letrec<{ statements: string; statement: string }>((tie) => ({
  statements: several(tcl`step {${tie('statement')}}`, '; ', 1, 3),
  statement: fc.oneof({ maxDepth: 2 }, either(removal, removal, use, linking), around(tie('statements'))),
}));
const body = mostly(statements, tcl`${statements}; ${either(removal, use)}`, 3);

export const upheavals: Generator = {
  prelude: String.raw`set report {}
set fuel 60
proc hook {script args} {if {[incr ::fuel -1] > 0} {uplevel 1 $script}}
proc bgerror {message} {}
proc step {script} {append ::report [catch {uplevel 1 $script} result] " $result\n"; return}
proc driver {method handle args} {
    if {$method eq "initialize"} {return {initialize finalize watch read write seek blocking}}
    if {[info exists ::handlers($method)]} {hook $::handlers($method)}
    switch $method {read {string index "a\n" [expr {[incr ::reads] % 3}]} write {string length [lindex $args 0]} seek {return 0}}
}
proc transform {method handle {data {}}} {
    if {$method eq "initialize"} {return {initialize finalize read write drain flush}}
    if {[info exists ::handlers($method)]} {hook $::handlers($method)}
    return $data
}
set channel [chan create {read write} ::driver]
namespace eval a {namespace export *; variable x 1; array set t {k 1 j 2}; proc p args {}; namespace eval b {proc p args {}}}
namespace eval b {namespace import ::a::p}
proc p args {}
oo::class create C {method m args {}}
oo::class create a::D {superclass C}
C create o; a::D create a::o; set made [a::D new]
interp create kid; interp alias kid back {} eval`,
  scripts: tcl`${several(tcl`step {${around(body)}}`, '\n', 2, 10)}
${several(tcl`step {${either(removal, use, use, linking, around(body))}}`, '\n', 3, 15)}
foreach last {{close $::channel} {namespace delete ::a} {::C destroy} {interp delete kid} update} {step $last}
set report`,
  tiers: ['always'],
  staysInTclvm: true,
};
