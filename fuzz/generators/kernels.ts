/** Arithmetic procs that are warmed up on one kind of number, and then handed others. */

import { either, mostly, several, tcl, word } from './text.ts';
import { double, expressionOf, integer, number, smallInteger, value } from './values.ts';

const name = word('a b c');
const expression = expressionOf(word('$a $b $c'), 3);
const assignment = mostly(
  tcl`set ${name} [expr {${expression}}]`,
  either(
    tcl`incr ${name}`,
    tcl`incr ${name} ${either(integer, word('$a $b'))}`,
    tcl`set ${name} ${word('$a $b $c')}`,
  ),
  3,
);
const statement = either(
  assignment,
  assignment,
  tcl`if {${expression}} {${assignment}} else {${assignment}}`,
  tcl`for {set i 0} {$i < 2} {incr i} {${assignment}}`,
);
const three = (argument: typeof value): typeof value => several(argument, ' ', 3, 3);

export const kernels = tcl`proc f {a b c} {
    ${several(statement, '\n    ', 1, 3)}
    list $a $b $c
}
proc report {args} {
    if {[catch {f {*}$args} result]} {append result " ($::errorCode)"}
    append ::report "$args => $result\n"
}
for {set n 0} {$n < ${word('0 3 450')}} {incr n} {catch {f ${either(three(smallInteger), three(double), three(number))}}}
${several(tcl`report ${either(three(integer), three(number), three(value))}`, '\n', 1, 12)}`;
