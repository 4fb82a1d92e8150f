/** The list and dict commands, with every kind of index and option. */

import { eachReported } from './generator.ts';
import { either, mostly, pick, quoted, several, tcl, word, type Text } from './text.ts';

const index = mostly(
  word('0 0 1 1 2 3 -1 end end end-1 end+1 1+1'),
  pick('x', '{}', '{0 1}', '{end end+1}', '1.0', 'end-x', 'e', '08'),
  8,
);
const item = mostly(
  word('a b B ab 0 1 2 10 -3 01 1.5 a1 a01 A2 é #'),
  pick('{}', '{a b}', '\\{', '{1 2}'),
  6,
);
const flat = tcl`[list ${several(item, ' ', 0, 6)}]`;
const numbers = tcl`{${several(word('0 1 2 2 3 10 -3 0x2'), ' ', 0, 6)}}`;
const rows = tcl`[list ${several(tcl`[list ${item} ${item}]`, ' ', 0, 4)}]`;
const nested = either(
  flat,
  rows,
  pick('{a  b c}', '{{a  b} {c {d e}} f}', '{{} {}}', '{a {b "c} d}', '"a \\{"', '{#a {#b c}}'),
);
const dict = mostly(pick('{}', '{a 1 b 2}', '{a  1 a 2}', '{a {b 1 0 x} b {}}', '{1 a 01 b}'), nested, 5);
const keys = (least: number): Text => several(word('a a b 0 1'), ' ', least, 2);
const options = (...names: string[]): Text => several(pick(...names), ' ', 0, 3);
const ORDERS = [
  '-ascii',
  '-dictionary',
  '-integer',
  '-real',
  '-nocase',
  '-decreasing',
  '-index 0',
  '-index end',
  '-index {1 0}',
];

export const collections = eachReported(
  either(
    tcl`set v ${nested}; list [catch {lset v ${several(index, ' ', 0, 3)} ${item}} why] $why $v`,
    either(
      tcl`lindex ${nested} ${several(index, ' ', 0, 3)}`,
      tcl`lrange ${nested} ${index} ${index}`,
      tcl`lreplace ${nested} ${index} ${index} ${several(item, ' ', 0, 2)}`,
      tcl`linsert ${nested} ${index} ${several(item, ' ', 0, 2)}`,
      tcl`split ${quoted(several(pick('a', 'b', ' ', ',', '\n', 'é'), '', 0, 6))} ${pick('', '{}', ',', 'a,')}`,
    ),
    tcl`lsort ${options(...ORDERS, '-unique', '-indices', '-stride 2', '-command {string compare}')} ${either(flat, rows, numbers)}`,
    tcl`lsearch ${options(...ORDERS, '-exact', '-sorted', '-bisect', '-regexp', '-start 1')} ${options('-all', '-inline', '-not', '-subindices', '-exact')} ${either(flat, rows, numbers)} ${either(item, word('2 a* *'))}`,
    either(
      tcl`dict ${word('get exists remove replace keys values')} ${dict} ${keys(0)}`,
      either(
        tcl`dict merge ${several(dict, ' ', 0, 3)}`,
        tcl`dict filter ${dict} ${word('key value')} ${keys(0)}`,
      ),
      tcl`set v ${dict}; dict ${word('set set unset incr append lappend')} v ${keys(1)} ${either(pick(''), item)}`,
      tcl`set v ${dict}; dict with v ${keys(0)} {set b 5; unset -nocomplain a}; set v`,
    ),
  ),
);
