/** Arithmetic procs that are warmed up on one kind of number, and then handed others. */

import { EVERY_TIER, REPORTER, type Generator } from './generator.ts';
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

const scripts = tcl`proc f {a b c} {
    ${several(statement, '\n    ', 1, 3)}
    list $a $b $c
}
for {set n 0} {$n < ${word('0 3 450')}} {incr n} {catch {f ${either(three(smallInteger), three(double), three(number))}}}
${several(tcl`report {f ${either(three(integer), three(number), three(value))}}`, '\n', 1, 12)}`;

export const kernels: Generator = { prelude: REPORTER, scripts, tiers: EVERY_TIER };
