/** Short procs that call one another in every way there is, and whose callees change while they are hot. */

import { EVERY_TIER, REPORTER, type Generator } from './generator.ts';
import { between, either, mostly, pick, several, tcl, word, type Text } from './text.ts';
import { double, integer, smallInteger, value } from './values.ts';

const operand = mostly(word('$a $b'), mostly(integer, double, 5), 3);
const sum = tcl`[expr {${operand} ${word('+ + - * < & / %')} ${operand}}]`;
const argument = either(operand, operand, sum);

const leafStatement = mostly(
  either(
    tcl`set ${word('a b')} ${sum}`,
    pick('incr a', 'incr ::g', 'lappend ::seen $a'),
    tcl`if {$a > $b} {return ${sum}}`,
  ),
  either(
    either(
      tcl`upvar 1 ${word('a b l')} v; ${word('incr set lappend')} v ${smallInteger}`,
      pick('uplevel 1 {set b 9}', 'uplevel 1 {unset -nocomplain b}'),
    ),
    pick(
      'note [info level] [info level 0]',
      'note [uplevel 1 {lsort [info locals]}]',
      'note [string trimright [namespace current] 0123456789]',
    ),
    tcl`if {$a == ${between(0, 4)}} {${pick('error stop', 'return -code break', 'return -level 2 7', 'tailcall list $a', 'pause', 'unset b')}}`,
  ),
  3,
);
const leafBody = tcl`${several(leafStatement, '; ', 0, 2)}; ${either(tcl`return ${argument}`, tcl`expr {$a + $b}`)}`;
const parameters = pick('a b', 'a b', 'a {b 2}', 'a b args', '{a 1} {b 2.5} {c 3}');

const callOf = (callee: Text): Text =>
  tcl`[${callee} ${argument} ${mostly(argument, pick('', '1 2', '{*}{4}'), 12)}]`;
const leafCall = either(
  callOf(pick('leaf')),
  callOf(pick('leaf', '$::name', 'n::leaf', 'n leaf', 'alias', 'apply $::lambda', 'o run', '$::object run')),
  either(pick('[size $l]', '[first $l]', '[first [same $l]]', '[sum $a 3]'), tcl`[expr {twice(${operand})}]`),
);
const statement = either(
  tcl`set ${word('a b')} ${leafCall}`,
  tcl`set a [expr {${either(operand, leafCall)} ${word('+ - <')} ${leafCall} + $b}]`,
  either(tcl`lappend l ${leafCall}`, tcl`lset l 0 ${argument}`, pick('set l [same $l]', 'keep $l')),
  either(
    tcl`if {${leafCall} > 2} {incr b}`,
    tcl`catch {set b ${leafCall}}`,
    tcl`foreach b {1 2} {set a ${leafCall}}`,
  ),
);

const change = either(
  tcl`proc ${word('leaf n::leaf')} {${parameters}} {${leafBody}}`,
  tcl`oo::${pick('define Base', 'define Derived', 'objdefine o')} method run {${parameters}} {${leafBody}}`,
  pick(
    'oo::objdefine o mixin Extra',
    'oo::define Derived filter Watch',
    'set object [Base new]',
    'oo::objdefine o unexport run',
  ),
  pick(
    'rename leaf {}',
    'rename leaf n::other; rename n::leaf leaf',
    'set name n::leaf',
    'interp alias {} alias {} list',
  ),
  pick(
    'trace add execution leaf enter note',
    'proc size {l} {lappend ::seen $l; return 1}',
    'proc tcl::mathfunc::twice {x} {return 0.5}',
  ),
);

export const calls: Generator = {
  prelude: String.raw`${REPORTER}
set g 0; set seen {}; set name leaf; set notes {}
proc note {args} {set ::notes [string range "$args $::notes" 0 999]}
proc pause {} {if {[info coroutine] ne ""} {yield paused}}
proc size {l} {llength $l}
proc first {l} {lindex $l 0}
proc same {l} {return $l}
proc keep {l} {set ::kept $l}
proc sum {a n} {if {$n == 0} {return $a}; expr {[sum $a [expr {$n - 1}]] + $n}}
proc tcl::mathfunc::twice {x} {expr {2 * $x}}
namespace eval n {variable v 1; proc leaf {a b} {variable v; incr v}; namespace export leaf; namespace ensemble create}
interp alias {} alias {} leaf
oo::class create Base {variable v; constructor {} {set v 0}; method run {a b} {incr v}; method Watch {args} {incr ::g; next {*}$args}}
oo::class create Derived {superclass Base; method run {a b} {expr {[next $a $b] + $a}}}
oo::class create Extra {method run {args} {list [next {*}$args]}}
set object [Derived create o]
proc repeat {turns a b {turn -1} {change {}}} {
    for {set i 0} {$i < $turns} {incr i} {
        if {$i == $turn} {uplevel #0 $change}
        set last [middle $a [expr {$b + $i % 2}]]
    }
    return $last
}`,
  scripts: tcl`proc leaf {${parameters}} {${leafBody}}
set lambda {{${parameters}} {${leafBody}}}
proc middle {a b} {
set l [list 1 2]
${several(statement, '\n', 1, 4)}
list $a $b $l
}
${several(
  either(
    tcl`report {repeat ${mostly(word('1 4'), pick('480'), 10)} ${mostly(smallInteger, value, 3)} ${smallInteger}}`,
    tcl`report {repeat ${mostly(pick('5 1 2 3'), pick('480 1 2 470'), 10)} {${change}}}`,
    either(
      tcl`report {coroutine c repeat 3 ${smallInteger} 1}; report c`,
      tcl`report {middle ${value} ${value}}`,
    ),
  ),
  '\n',
  1,
  5,
)}
report {list $g $notes [lrange $seen end-9 end] [lappend kept]}`,
  tiers: EVERY_TIER,
};
