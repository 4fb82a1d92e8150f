/** Procs that mostly only compute values, and call one another and themselves, from scripts that are built at run time. */

import { EVERY_TIER, type Generator } from './generator.ts';
import { between, either, mostly, pick, several, tcl, word } from './text.ts';
import { double, integer, smallInteger, value } from './values.ts';

const operand = mostly(word('$a $a $b $n $::g'), mostly(integer, double, 3), 3);
const sum = tcl`[expr {${operand} ${word('+ + - * < & / %')} ${operand}}]`;
const argument = either(operand, sum);
/** `n` falls with each call, so every recursion ends. */
const call = tcl`${word('f g h')} [expr {$n - ${word('1 1 2')}}] ${argument} ${mostly(argument, pick('', '1 2'), 10)}`;

const statement = mostly(
  either(
    tcl`set ${word('a b c')} ${either(sum, tcl`[${call}]`, pick('$c'))}`,
    tcl`if {$a > $b} {${either(tcl`return ${argument}`, tcl`tailcall ${call}`)}}`,
    tcl`${pick('foreach c {1 2.5}', 'for {set i 0} {$i < 3} {incr i}')} {set a ${either(sum, tcl`[${call}]`)}}`,
    either(
      tcl`lappend l ${argument}; set b [lindex $l end]`,
      tcl`set t($n) ${argument}; set b $t(${word('$n 1')})`,
      pick('global g; set b $g', 'variable v; set b [info exists v]'),
    ),
  ),
  tcl`if {$a == ${between(0, 4)}} {${pick('incr ::g', 'error stop', 'set b [info level]', 'upvar 1 a up; set up 7', 'unset b')}}`,
  6,
);
const body = tcl`if {$n <= 0} {return ${argument}}; ${several(statement, '; ', 1, 3)}; ${either(call, tcl`tailcall ${call}`, pick('expr {$a + $b}', 'list $a'))}`;
const parameters = pick('n a b', 'n a b', 'n a {b 2}');
const start = tcl`${word('f g h')} ${between(0, 4)} ${mostly(smallInteger, value, 5)} ${mostly(smallInteger, double, 3)}`;

/** Stack traces go into the last error's own, which is compared between the tiers alone. */
export const functions: Generator = {
  prelude: String.raw`set g 1
proc report {script} {
    if {[catch {eval [string trim " $script"]} result options] == 1} {set result [dict get $options -errorinfo]}
    append ::report [lindex [split $result \n] 0] \n
    append ::traces $result \n
}
proc repeat {turns name n a b} {
    for {set i 0} {$i < $turns} {incr i} {set last [$name $n $a [f 1 $i $b]]}
    for {set i 0} {$i < $turns} {incr i} {set last [g $n $a $i]}
    return $last
}`,
  scripts: tcl`proc f {${parameters}} {${body}}
proc g {${parameters}} {${body}}
proc h {${parameters}} {${body}}
${several(
  either(
    tcl`report {set x [${start}]; list a$x [${start}]}`,
    tcl`report {repeat ${mostly(word('1 4'), pick('150'), 10)} ${start}}`,
    tcl`proc ${word('f g h')} {${parameters}} {${body}}`,
  ),
  '\n',
  2,
  6,
)}
error "[append report {}]$g" [append traces {}]`,
  tiers: EVERY_TIER,
};
