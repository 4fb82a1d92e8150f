/**
 * Loops that mostly call nothing, which is where the JIT keeps variables in registers, unboxes doubles
 * and edits collections in place. Now and then one turn breaks what the turns before it have suggested.
 *
 * `a` and `b` hold integers, `x` and `y` doubles, `s` a string, `l` a list, `m` a matrix, `d` a dict and `t` an array.
 */

import fc from 'fast-check';
import { EVERY_TIER, REPORTER, type Generator } from './generator.ts';
import { between, either, mostly, pick, several, tcl, word, type Text } from './text.ts';
import { double, edgeInteger, integer, smallInteger, value } from './values.ts';

const whole = mostly(word('a b'), word('t(0) ::g'), 6);
const real = word('x y');
const index = either(word('0 1 end'), pick('[expr {$i % 3}]', '[expr {$a & 1}]', '$k', '$k'));
const key = either(word('0 p $k $k'), word('$k,1 $k,$k k$k 0,$k'));

const lookUp = either(
  either(tcl`[lindex $l ${index}]`, tcl`[lindex $m ${index} ${index}]`, pick('[llength $l]')),
  pick('[string length $s]', '[dict size $d]', '[dict get $d p]', '$t(0)', '[scan [string index $s end] %c]'),
  either(tcl`[dict exists $d ${key}]`, tcl`[info exists t(${key})]`, tcl`[incr ${whole}]`),
);

const { integral, floating, test } = fc.letrec<Record<'integral' | 'floating' | 'test', string>>((tie) => {
  const [n, f, truth] = [tie('integral'), tie('floating'), tie('test')];
  const limited = (leaf: Text, compound: Text): Text =>
    fc.oneof({ maxDepth: 3, depthIdentifier: 'operands', withCrossShrink: true }, leaf, compound, compound);
  const relation = word('< <= > >= == !=');
  return {
    integral: limited(
      either(word('$a $b $i'), word('$a $b $k $::g'), either(integer, lookUp)),
      either(
        tcl`(${n} ${word('+ + - * & | ^')} ${n})`,
        tcl`(${n} ${word('+ - * & | ^')} ${integer})`,
        tcl`(${n} ${word('/ %')} ${either(word('2 3 7 256 -3 1000003 4294967296'), tcl`(${n} | 1)`)})`,
        either(
          tcl`(${n} ${word('<< >>')} ${word('1 5 31 32 $k ($i&63)')})`,
          tcl`((${n} ${word('* + - ^')} ${n}) & ${word('0xffffffff 0x7fffffff 255 0xffffffffffffffff')})`,
        ),
        either(
          tcl`${word('- ~ ! abs int wide')}(${n})`,
          either(truth, tcl`(${truth} ? ${n} : ${n})`),
          either(tcl`${word('min max')}(${n}, ${n})`, tcl`${word('int round entier')}(${f})`),
        ),
      ),
    ),
    floating: limited(
      mostly(word('$x $y'), mostly(word('0.5 1.0 -2.5 0.1 3.0'), double, 5), 3),
      either(
        tcl`(${f} ${word('+ - * /')} ${f})`,
        either(tcl`(${f} ${word('+ - * /')} ${n})`, tcl`(${n} ${word('+ - * /')} ${f})`),
        either(
          tcl`${word('- abs sin floor ceil double')}(${f})`,
          either(tcl`double(${n})`, tcl`sqrt(abs(${f}))`, tcl`(${f} ** 2)`),
          either(tcl`${word('min max')}(${f}, ${either(f, n)})`, tcl`(${truth} ? ${f} : ${either(f, n)})`),
        ),
      ),
    ),
    test: limited(
      pick('($k == 1)', '($a < $b)', '($x > $y)', '($a eq $b)', '($a in $l)'),
      either(
        tcl`(${n} ${relation} ${n})`,
        tcl`(${f} ${relation} ${either(f, n)})`,
        tcl`(${truth} ${word('&& ||')} ${truth})`,
      ),
    ),
  };
});

const item = either(word('$a $b $i'), tcl`[expr {${integral}}]`);

const arithmetic = either(
  tcl`set ${whole} [expr {${integral}}]`,
  tcl`set ${real} [expr {${floating}}]`,
  either(tcl`incr ${whole} ${either(pick('', '$b', '$i'), integer)}`, tcl`set ${whole} [expr {${integral}}]`),
  either(
    pick('set a $b', 'set y $x', 'lassign [list $b $a] a b', 'set b [expr {$a + [set a $i]}]'),
    tcl`set ${whole} [expr $a ${word('+ - * & <')} $b]`,
  ),
);

const edit = either(
  either(tcl`lappend l ${item}`, tcl`lset l ${index} ${item}`, tcl`lset m ${index} ${index} ${item}`),
  either(tcl`dict set d ${key} ${item}`, tcl`dict incr d ${key}`, tcl`dict lappend d z ${item}`),
  either(
    tcl`set t(${key}) ${item}`,
    tcl`incr t(${key})`,
    tcl`lappend t(z) ${item}`,
    pick('unset -nocomplain t($k,1)'),
  ),
  either(
    tcl`append s ${either(item, word('$x abcdefghijklmnopqrstuvwxyz'))}`,
    pick('set s "$k[string range $s end-9 end]"'),
  ),
  either(
    tcl`set kept ${pick('$l', '$m', '$d', '$s', '[lindex $m 1]')}`,
    pick('lset m 0 $l', 'lset m 1 [lindex $m 0]', 'set l [lindex $m 2]', 'dict set d z $l', 'set t(z) $l'),
    pick('set l [linsert [lrange $l 1 end] end $k]', 'set l [lreplace $l 0 0 $i]', 'set l [lreverse $l]'),
  ),
);

const surprise = either(
  either(tcl`set ${either(whole, real)} ${value}`, tcl`set ${either(whole, real)} ${edgeInteger}`),
  either(tcl`set ${whole} ${double}`, tcl`set ${real} ${smallInteger}`, tcl`lset l 0 ${value}`),
  pick(
    'break',
    'continue',
    'error stop',
    'unset b',
    'unset t',
    'unset -nocomplain x; set x 1.5',
    'note $a $x $l',
  ),
  either(
    tcl`poke ${word('a b x l')} ${value}`,
    tcl`trace add variable ${word('a x l t t(0) ::g')} ${word('read write')} count`,
    pick('proc ::tcl::mathfunc::abs {x} {return 7}', 'proc llength {x} {return 2}'),
  ),
);

const turn = mostly(between(0, 5), word('410 440 480'), 6);

const { block } = fc.letrec<{ block: string; statement: string }>((tie) => {
  const body = tie('block');
  const compound = either(
    either(tcl`if {${test}} {${body}}`, tcl`if {${test}} {${body}} else {${body}}`),
    either(
      tcl`foreach k {0 1 2} {${body}}`,
      tcl`for {set k 0} {$k < 2} {incr k} {${body}; if {[incr inner] > 3000} break}`,
      tcl`foreach {b k} [list $a 0 $i 1] {${body}}`,
    ),
    either(
      tcl`switch -- $k {0 {${body}} 1 - 5 {incr b} default {${arithmetic}}}`,
      tcl`catch {${body}}`,
      tcl`try {${body}} finally {${arithmetic}}`,
    ),
  );
  const simple = mostly(mostly(arithmetic, edit, 3), tcl`if {$i == ${turn}} {${surprise}}`, 5);
  return {
    statement: fc.oneof(
      { maxDepth: 2, withCrossShrink: true },
      { arbitrary: simple, weight: 5 },
      { arbitrary: compound, weight: 1 },
    ),
    block: several(tie('statement'), '\n', 1, 4),
  };
});

/** Some of the names may stand for a global, an element, or one another. */
const links = mostly(
  pick(''),
  pick(
    'global l m; upvar #0 h b',
    'upvar #0 g b',
    'upvar 0 a b',
    'upvar 0 x y',
    'upvar 0 t(0) b',
    'upvar #0 table t',
  ),
  3,
);

/** Enough instructions for the loop to be cut into several regions. */
const padding = mostly(pick(''), pick('set pad [expr {$i + 1}]; '.repeat(130)), 25);

const body = tcl`set b 1; set y 0.25; set s x; set kept {}; set t(0) 0; set i 0; set k 0
set l [lrepeat ${word('3 20')} 1]; set m [lrepeat 3 $l]; set d [dict create p 1]
set code [catch {for {} {$i < $turns} {incr i} {
set k [expr {$i % 3}]
${padding}${block}
${pick('if {$a > 1e30 || $a < -1e30} {set a $i}; if {$b > 1e30 || $b < -1e30} {set b $i}')}
}} why]
list $code $why $i [lmap name {a b x y s l m d kept ::g} {if {[info exists $name]} {set $name}}] [lsort -stride 2 [array get t]]`;

const turns = mostly(word('3 8'), pick('500'), 8);
const start = either(smallInteger, integer);

export const loops: Generator = {
  prelude: String.raw`${REPORTER}
set g 2; set notes {}
proc note {args} {set ::notes [string range "$args $::notes" 0 999]}
proc count {args} {incr ::traced}
proc poke {name value} {upvar 1 $name variable; set variable $value}`,
  scripts: mostly(
    tcl`proc f {turns a x} {
${links}
${body}
}
${several(tcl`report {f ${turns} ${mostly(start, value, 8)} ${mostly(word('0.5 -1.5'), value, 4)}}`, '\n', 1, 3)}
report {list $notes [incr traced]}`,
    tcl`set turns ${turns}; set a ${start}; set x 0.5
${body}`,
    5,
  ),
  tiers: EVERY_TIER,
};
