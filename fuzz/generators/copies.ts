/** The property that a value behaves exactly as a fresh copy of its string does, however it was made and used. */

import type { Generator } from './generator.ts';
import { either, pick, several, tcl, word } from './text.ts';
import { number, oddWord, value } from './values.ts';

const item = either(value, oddWord);

const maker = either(
  either(tcl`set v ${item}`, tcl`expr {${number} ${word('+ * /')} ${word('1 1.0 -1 3')}}`),
  either(
    tcl`${pick('list', 'concat', 'string cat', 'lrepeat 7')} ${several(item, ' ', 0, 4)}`,
    tcl`dict create ${several(tcl`${item} ${item}`, ' ', 0, 3)}`,
    tcl`dict remove [dict create a 1 b 2 ${item} 3] ${word('a b')}`,
    tcl`lrange [list ${several(item, ' ', 1, 4)} {*}[lrepeat 30 #]] 1 ${word('1 2 end')}`,
  ),
  either(
    tcl`binary format ${word('a* a3 A3')} ${item}`,
    tcl`encoding convertto utf-8 ${item}`,
    tcl`set v [string repeat ${pick('{ }', '0', '{a }', 'é')} 600]; append v ${item}`,
    tcl`${pick('split', 'string trim', 'string toupper', 'format %s', 'regexp -inline .*')} ${item}`,
  ),
);

const use = either(
  pick(
    ...String.raw`expr {$v}; expr {$v + 1}; expr {-$v}; expr {$v == 1}; expr {$v < "a"}; expr {$v eq 1}; expr {$v ? 1 : 0}; expr $v
      expr {1 in $v}; expr {$v in {1 1.0 a}}; expr {max($v, 0)}; expr {round($v)}; incr v; format {%d} $v; format {%s %g} $v $v
      string index abcdef $v; lindex {a {b c}} $v; lrange {a b c} $v end; scan $v %d; list {*}$v; subst $v; eval list $v`.split(
      /; |\n\s*/,
    ),
  ),
  tcl`${pick('llength', 'lreverse', 'lsort', 'lsort -real', 'lsort -integer', 'join', 'split', 'list', 'concat a', 'dict size', 'dict get', 'dict keys', 'dict merge', 'dict remove', 'lsearch {1 a 0.5}')} $v`,
  either(
    tcl`string ${word('length bytelength reverse toupper trim cat')} $v`,
    tcl`string is ${word('integer entier double boolean list digit')} ${pick('', '-strict')} $v`,
    tcl`${pick('string equal', 'string compare', 'string first', 'string match', 'string map', 'regexp --', 'lsearch -exact')} ${either(tcl`$v ${item}`, tcl`${item} $v`)}`,
  ),
  either(
    tcl`${pick('lappend v', 'append v', 'lset v 0', 'lset v end 0', 'dict set v a', 'dict unset v', 'dict lappend v 1', 'linsert $v 0', 'lreplace $v 0 0', 'lrepeat 2 $v')} ${item}`,
    pick(
      'lindex $v end',
      'lrange $v 0 end',
      'string range $v 1 end',
      'string index $v 0',
      'binary encode hex $v',
      'lmap {p q} $v {set p}',
    ),
    pick(
      'set t($v) 1; array names t',
      'dict exists {1 a 0.5 b} $v',
      'switch -- $v {1 {list one} 0.5 {list half} {} {list none}}',
      'array set t $v; lsort [array names t]',
    ),
  ),
);

export const copies: Generator = {
  prelude: String.raw`proc use {script v} {list [catch $script result] $result $v}
proc check {maker earlier script} {
    set copy [string range x[eval $maker] 1 end]
    set original [eval $maker]
    foreach other $earlier {use $other $original}
    set outcomes [list [use $script $original] [use $script $copy]]
    if {![string equal {*}$outcomes] || $original ne $copy} {append ::report "broken property: $outcomes "}
    append ::report "$maker; $script => [lindex $outcomes 0]\n"
}`,
  scripts: several(tcl`check {${maker}} {${several(tcl`{${use}}`, ' ', 0, 2)}} {${use}}`, '\n', 1, 10),
  tiers: ['always'],
};
