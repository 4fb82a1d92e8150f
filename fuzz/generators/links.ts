/** Short procs that work on linked variables, arrays and edited locals, which change between and during calls. */

import { EVERY_TIER, REPORTER, type Generator } from './generator.ts';
import { either, mostly, pick, several, tcl, word } from './text.ts';
import { smallInteger } from './values.ts';

const link = pick(
  'global x',
  'global t',
  'variable x',
  'variable t',
  'upvar 1 a x',
  'upvar 1 $name x',
  'upvar 1 table t',
  'upvar #0 t(k) x',
  'upvar 0 ::x x',
  'upvar 0 own x',
  'upvar #0 x y t t',
  'namespace upvar ::n x y',
  'namespace upvar ::n x y k t',
  'variable y $n x',
);
const place = mostly(word('x x y own t(k) t($n) t($n,1) mine(k)'), word('t x(k) ::x ::t(k) ::n::x'), 4);
const access = either(
  tcl`set ${place} ${either(smallInteger, pick('$n'))}`,
  tcl`${word('lappend append')} ${place} ${smallInteger} $n`,
  either(tcl`incr ${place}`, tcl`lset ${place} end $n`, tcl`dict set ${place} k $n`),
  either(tcl`set r [set ${place}]`, tcl`set r [llength $${place}]`, tcl`set r [info exists ${place}]`),
  either(
    tcl`lassign {1 2} ${place} ${place}`,
    tcl`foreach {${word('x t(k)')} mine(k)} {1 2 3} {}`,
    tcl`regexp {(.)} $n ${place} ${place}`,
    tcl`unset -nocomplain -- ${place} ${place}`,
  ),
);
const change = either(
  tcl`unset -nocomplain ${place}`,
  tcl`trace add variable ${word('x t t(k)')} ${word('read write unset')} note`,
  pick('set x {1 2}', 'array set x {k 1}', 'upvar #0 other x', 'namespace delete ::n; namespace eval ::n {}'),
);
const statement = mostly(
  access,
  either(
    link,
    tcl`catch {${access}} r`,
    tcl`if {$n % 2} {${either(link, access)}}`,
    either(pick('set kept [same $x]', 'same 1'), tcl`above {${either(access, change)}}`),
  ),
  2,
);

export const links: Generator = {
  prelude: String.raw`${REPORTER}
set x 1; set t(k) 2; set notes {}
namespace eval n {variable x 3}
proc note {name key event} {set ::notes [string range "$name $key $event $::notes" 0 200]}
proc same {value} {return $value}
proc above {script} {catch {uplevel 1 $script}}
proc caller {turns} {
    set a 5; set table(k) 6
    for {set n 0} {$n < $turns} {incr n} {set code [catch {short [expr {$n % 3}] [lindex {a b table(k)} [expr {$n % 3}]]} result]}
    list $code $result $a $table(k)
}`,
  scripts: tcl`proc short {n name} {
set r {}
${several(link, '\n', 0, 3)}
${several(statement, '\n', 1, 4)}
return $r
}
${several(mostly(tcl`report {caller ${mostly(word('1 2 3'), pick('700'), 8)}}`, tcl`catch {${change}}`, 2), '\n', 2, 6)}
report {list $notes [lmap name {x t(k) t(0) n::x} {catch {set $name} value; string range $value end-30 end}]}`,
  tiers: EVERY_TIER,
};
