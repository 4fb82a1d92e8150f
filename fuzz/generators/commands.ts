/** Built-ins called with odd arguments. */

import { eachReported, type Generator } from './generator.ts';
import { either, mostly, pick, quoted, several, tcl, word, between } from './text.ts';
import { oddWord, value } from './values.ts';

const text = quoted(
  several(
    pick('a', 'b', 'ab', 'A', ' ', '_', '1', '.', 'é', 'É', 'ß', 'ǆ', '\0', '*', '?', '[', ']', '-', '\\'),
    '',
    0,
    5,
  ),
);
const index = mostly(word('0 1 2 3 -1 end end-1 end+1 1+1'), value, 10);
const CLASSES =
  'alnum alpha ascii boolean control digit double entier false graph integer list lower print punct space true upper wideinteger wordchar xdigit';

export const strings = eachReported(
  either(
    tcl`string ${word('length bytelength reverse toupper tolower totitle trim trimleft trimright')} ${either(text, value)}`,
    tcl`string ${word('index wordstart wordend toupper totitle')} ${text} ${index}`,
    tcl`string ${word('range replace tolower totitle')} ${text} ${index} ${index}`,
    tcl`string ${word('first last')} ${text} ${text} ${either(pick(''), index)}`,
    tcl`string ${word('trim trimleft trimright cat match')} ${text} ${text}`,
    tcl`string ${word('compare equal match')} ${pick('', '-nocase', '-length 1', '-n -l 2')} ${text} ${text}`,
    tcl`string map ${pick('', '-nocase')} [list ${several(tcl`${text} ${text}`, ' ', 0, 3)}] ${text}`,
    tcl`set i {}; list [string is ${word(CLASSES)} ${pick('', '-strict', '-failindex i')} ${either(text, value)}] $i`,
  ),
);

const argument = either(
  value,
  oddWord,
  word(
    'x x t t(1) l d p ::n ::n::v :: * 0 1 2 end-1 #0 -- - stdout 1000000000000 -2147483648 utf-8 oo::object o',
  ),
  word(`-all -nocase -index -stride -command -inline -start -exact -regexp -force -code -level -options -errorcode
    -format -gmt -map -safe add create eval variable write if then else on error finally gzip inflate`),
  pick(
    '{set x}',
    '{x {return $x}}',
    '{error e}',
    'break',
    'list',
    '{[}',
    '[list]',
    '[expr {1e400}]',
    '[binary format c 200]',
    '$l',
    '$d',
  ),
);

/**
 * The prelude lists the built-ins and their subcommands itself, so that none is left out. It passes over
 * those that wait or end the script, and keeps only JavaScript exceptions, because results may hold the time.
 */
export const builtins: Generator = {
  prelude: String.raw`set calls {}
foreach name [lsort [concat [info commands] [info commands tcl::mathop::*] [info commands tcl::mathfunc::*] tcl::prefix oo::class oo::define oo::objdefine oo::copy]] {
    if {$name in {after vwait exit time while for}} continue
    lappend calls $name
    if {[namespace ensemble exists $name] || $name in {interp package trace zlib}} {
        catch {$name ?? x} message
        foreach subcommand [regexp -all -inline {\w{3,}} [lindex [split $message :] end]] {lappend calls "$name $subcommand"}
    }
}
namespace eval n {variable v 1}; proc p {args} {}; oo::class create o
set x 1; set t(1) 2; set l [list a {b c} 3]; set d [dict create a 1 b {c 2}]
set seen {}
proc attempt {number words} {
    catch {uplevel #0 [lindex $::calls [expr {$number % [llength $::calls]}]] $words} result
    if {[string match {*internal\ error*} $result]} {lappend ::seen $result}
}`,
  scripts: tcl`${several(tcl`attempt ${between(0, 9999)} {${several(argument, ' ', 0, 4)}}`, '\n', 1, 40)}
set seen`,
  tiers: ['always'],
  staysInTclvm: true,
};
