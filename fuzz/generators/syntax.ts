/** Well-formed and broken text for the parsers of scripts, expressions and lists. */

import { eachReported } from './generator.ts';
import { either, pick, quoted, several, tcl, word, type Text } from './text.ts';
import { expressionOf, number } from './values.ts';

const soup = (most: number, ...tokens: string[]): Text => several(pick(...tokens), '', 0, most);
const SET_UP = 'set a 1; set b {x y}; set t(1) one; set t() none';
const QUOTING = ['{', '}', '{', '}', '"', '\\', ' ', ' ', '\n', '\t', '#', 'a', 'b', '[', ']', '$', ';', 'é'];
const ESCAPES = ['\\\n', '\\n', '\\x4', '\\u41', '\\101', '\\{', '\\ ', '\r'];

const script = quoted(
  soup(9, ...QUOTING, ...ESCAPES, '$a', '${b}', '$t(', '(', ')', '::', '{*}', '[list ', 'list ', '1'),
);

export const scripts = eachReported(
  either(
    tcl`eval [string cat {list } ${script}]`,
    tcl`apply [list {a b} [string cat {list } ${script}]] 2 z`,
    tcl`info complete ${script}`,
    tcl`subst ${pick('', '-nocommands', '-novariables', '-nobackslashes')} ${script}`,
  ),
  SET_UP,
);

const expressionSoup = soup(
  7,
  ...'1 2 0 08 0x 1. e . + - * ** / < << == ! ~ & && || ? : ( ) ( ) , $a $b $ " "a" {b} { [ [list] abs( max( x eq in true Inf _ ='.split(
    ' ',
  ),
  ' ',
  ' ',
);
const unbracketed = several(
  tcl`${word('+ - * / % < > <= == != & | ^ && || eq ne')} ${pick('', '', '-', '!', '~')}${word('0 1 2 3 7 $a')}`,
  ' ',
  1,
  5,
);

export const expressions = eachReported(
  tcl`expr ${quoted(either(expressionSoup, tcl`${number} ${unbracketed}`, expressionOf(number, 3)))}`,
  SET_UP,
);

const listText = quoted(soup(8, ...QUOTING, ...ESCAPES));

export const lists = eachReported(
  either(
    tcl`${word('list concat')} ${several(listText, ' ', 1, 3)}`,
    tcl`${word('llength lreverse lsort join split')} ${listText}`,
    tcl`lindex ${listText} ${several(word('0 1 end'), ' ', 0, 2)}`,
    tcl`${pick('lrange', 'lreplace', 'linsert')} ${listText} ${word('0 1 end')} ${word('0 1 end')}`,
    tcl`set v ${listText}; lappend v ${listText}`,
    tcl`dict ${word('keys values size')} ${listText}`,
    tcl`set i {}; list [string is list -failindex i ${listText}] $i`,
  ),
);
