/**
 * Whole programs: procs, loops, links, traces, coroutines, errors, redefinitions and edits in place.
 *
 * Every program uses the same few names, so that any statement makes sense anywhere: `a` and `b` start
 * as numbers, `s` as a string, `l` and `m` as lists, `d` as a dict and `t` as an array.
 */

import fc from 'fast-check';
import { EVERY_TIER, type Generator } from './generator.ts';
import { either, mostly, pick, several, tcl, word, type Text } from './text.ts';
import { expressionOf, integer, number, smallInteger, value } from './values.ts';

const anyName = word('a b s l m d t(0) t($a) ::g ::n::v');
const typed = (names: string): Text => mostly(word(names), anyName, 12);
const [counter, string, list, dict] = ['a a b t(0) ::g ::n::v', 's', 'l l m t(l)', 'd'].map(typed);
const read = (name: Text): Text => name.map((chosen) => `$${chosen}`);
const index = word('0 0 1 2 end end end-1 -1 $b');
const key = word('x y 1 $a');
const proc = word('p q');

const query = either(
  either(
    tcl`[lindex ${read(list)} ${index}]`,
    tcl`[llength ${read(list)}]`,
    tcl`[lrange ${read(list)} ${index} ${index}]`,
  ),
  either(
    tcl`[dict size ${read(dict)}]`,
    tcl`[dict get ${read(dict)} ${key}]`,
    tcl`[dict exists ${read(dict)} ${key}]`,
  ),
  either(
    tcl`[string length ${read(string)}]`,
    tcl`[string index ${read(string)} ${index}]`,
    tcl`[string range ${read(string)} end-2 end]`,
  ),
  either(
    tcl`[incr ${counter}]`,
    tcl`[info exists ${anyName}]`,
    tcl`[lappend ${list} ${smallInteger}]`,
    tcl`[set ${counter} ${number}]`,
  ),
  tcl`[${proc} ${read(counter)} ${smallInteger}]`,
  tcl`[leaf ${read(counter)}]`,
);
const expression = expressionOf(mostly(read(counter), query, 4), 2);
const argument = either(
  value,
  read(anyName),
  read(anyName),
  query,
  tcl`[expr {${expression}}]`,
  tcl`"${read(anyName)} ${query}"`,
);

const edit = either(
  tcl`set ${counter} [expr {${expression}}]`,
  tcl`incr ${counter} ${either(pick(''), integer, read(counter))}`,
  either(
    tcl`set ${anyName} ${argument}`,
    tcl`set ${list} ${read(list)}`,
    tcl`set e $d; dict set d ${key} ${argument}; note $e`,
  ),
  either(
    tcl`append ${string} ${argument}`,
    tcl`append ${string} [string repeat ab 300]`,
    tcl`set s "$s${read(counter)}"`,
  ),
  either(tcl`lappend ${list} ${argument}`, tcl`lappend ${list} ${read(list)} ${argument}`),
  either(tcl`lset ${list} ${index} ${argument}`, tcl`lset ${list} ${index} 0 ${argument}`),
  either(
    tcl`set ${list} [lreplace ${read(list)} ${index} ${index}]`,
    tcl`set ${list} [linsert ${read(list)} ${index} ${argument}]`,
    tcl`set ${list} [lassign ${read(list)} ${anyName}]`,
    tcl`set ${list} [list {*}${read(list)} ${argument}]`,
  ),
  either(
    tcl`dict set ${dict} ${key} ${argument}`,
    tcl`dict set ${dict} z ${key} ${argument}`,
    tcl`dict ${word('unset incr')} ${dict} ${key}`,
    tcl`dict ${word('lappend append')} ${dict} ${key} ${argument}`,
  ),
  tcl`note ${argument} ${argument}`,
  tcl`note ${argument}`,
);

const exit = either(
  pick(
    'break',
    'continue',
    'error oops',
    'throw {MY CODE} thrown',
    'return -code break',
    'return -level 2 far',
  ),
  tcl`return ${argument}`,
  tcl`tailcall ${proc} $b $a`,
);

const upheaval = either(
  either(tcl`unset -nocomplain ${word('a l t t(0) ::g')}`, tcl`catch {unset ${anyName}}`),
  tcl`upvar ${word('0 1 1 #0')} ${word('a l s t(0) g')} u; ${word('incr append lappend set')} u ${smallInteger}`,
  pick(
    'global g; incr g',
    'namespace upvar ::n v w; incr w',
    'variable g; note $g',
    'note [lsort [info locals]]',
    'note [info level 0]',
  ),
  tcl`trace add variable ${word('a b l s t ::g')} ${word('read write unset')} ${word('traced traced bump')}`,
  tcl`${word('poke drop watch grow')} ${word('a b l s')}`,
  either(
    tcl`proc leaf {x} {expr {${expressionOf(pick('$x'), 1)}}}`,
    pick(
      'proc llength {x} {return 2}',
      'proc ::tcl::mathfunc::abs {x} {return 7}',
      'proc ::tcl::string::length {x} {return 3}',
    ),
    pick(
      'catch {rename lindex old; proc lindex {args} {return 1}}',
      'catch {rename q {}}; proc q {a b} {return $b}',
    ),
  ),
  either(
    pick('pause $a', 'note [resume]'),
    tcl`set ${counter} [expr {${read(counter)} + [pause ${smallInteger}]}]`,
  ),
  tcl`if {${expression}} {${exit}}`,
  tcl`if {$a > 1} {${exit}}`,
);

const { block } = fc.letrec<{ block: string; statement: string }>((tie) => {
  const body = tie('block').map((text) => `{\n${text.replace(/^/gm, '    ')}\n}`);
  const compound = either(
    either(tcl`if {${expression}} ${body}`, tcl`if {${expression}} ${body} else ${body}`),
    either(
      tcl`for {set i 0} {$i < 3 && [more]} {incr i} ${body}`,
      tcl`while {[more] && ${expression}} ${body}`,
    ),
    either(
      tcl`foreach ${pick('a', 'x', '{a b}')} [lrange ${read(list)} 0 3] ${body}`,
      tcl`foreach x ${read(list)} b {1 2} ${body}`,
      tcl`set m [lmap x {1 2.5 3} ${body}]`,
      tcl`dict for {k b} ${read(dict)} ${body}`,
    ),
    tcl`switch -- ${argument} {0 ${body} 1 - a {incr b} default {note other}}`,
    either(
      tcl`note [catch ${body} r] $r`,
      tcl`try ${body} on error {r} {note $r} finally ${body}`,
      tcl`try ${body} trap ARITH {} ${body}`,
    ),
    either(
      tcl`eval ${body}`,
      tcl`uplevel ${word('0 1 #0')} ${body}`,
      tcl`dict update d x a ${body}`,
      tcl`namespace eval ::n {note [info level]}`,
    ),
  );
  const simple = mostly(edit, upheaval, 4);
  return {
    statement: fc.oneof(
      { maxDepth: 2, withCrossShrink: true },
      { arbitrary: simple, weight: 3 },
      { arbitrary: compound, weight: 1 },
    ),
    block: several(tie('statement'), '\n', 1, 4),
  };
});

const LOCALS =
  'set s x; set l {1 2 3}; set m [list {4 5} 6]; set d [dict create x 1 y 2]; set t(0) 0; set t(l) 7';

/** `more` rations calls and loop turns, so that every program ends. */
const prelude = String.raw`namespace eval n {variable v 1}
set g 2; set a 3; set b 1; ${LOCALS}
proc note {args} {append ::notes [string range $args 0 200] \n; return 1}
proc more {} {expr {[incr ::ration -1] > 0}}
proc leaf {x} {expr {$x + 1}}
proc traced {name key op} {note $name $key $op}
proc bump {name key op} {upvar 1 $name v; catch {incr v}}
proc poke {name} {upvar 1 $name v; set v 1.5}
proc grow {name} {uplevel 1 [list lappend $name 8]}
proc drop {name} {uplevel 1 [list unset -nocomplain $name]}
proc watch {name} {upvar 1 $name v; trace add variable v write traced}
proc pause {x} {expr {[info coroutine] eq "" ? 1 : [yield $x]}}
proc resume {} {if {[info commands ::co] eq "" && [more]} {coroutine ::co q 1 2} else {::co 5}}
proc run {args} {set ::ration 12; if {[catch {uplevel #0 $args} r o] == 1} {note $r [dict get $o -errorcode]} else {note $r}}`;

const procedure = (name: string): Text => tcl`proc ${pick(name)} {a b} {
if {![more]} {return 0}
${pick(LOCALS)}
${block}
note $a $b $s $l $m $d
return $a
}`;

const call = tcl`run ${proc} ${mostly(smallInteger, value, 3)} ${mostly(word('0 1 2'), value, 6)}`;

const scripts = tcl`${procedure('p')}
${procedure('q')}
${mostly(pick(''), pick('for {set n 0} {$n < 150} {incr n} {set notes {}; run p 1 2}'), 12)}
${several(mostly(call, pick('run resume'), 5), '\n', 2, 6)}
set notes`;

export const programs: Generator = { prelude, scripts, tiers: EVERY_TIER };
