/** Well-formed and broken calls of the commands that take a template: `format`, `scan`, `binary` and `clock scan`. */

import fc from 'fast-check';
import { eachReported } from './generator.ts';
import { between, either, mostly, pick, quoted, several, tcl, word, type Text } from './text.ts';
import { integer, number, value } from './values.ts';

const maybe = (words: string): Text => either(pick(''), word(words));
const anyDouble = either(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((double) => double.toExponential()),
  fc
    .tuple(fc.integer({ min: -9999, max: 99999 }), fc.constantFrom(2, 8, 1000, 0.2))
    .map(([a, b]) => `${a / b}`),
);

const flags = several(word('- + 0 #'), '', 0, 2);
const layout = tcl`%${flags}${mostly(pick(''), pick(' '), 6)}${maybe('1 5 12 25')}${maybe('. .0 .1 .2 .3 .10 .17 .120')}`;
const formatSoup = several(word('% % % 1$ 2$ * . 3 - l h d s c f x z a'), '', 1, 7);

export const formats = eachReported(
  either(
    tcl`format {${layout}${maybe('h l ll')}${word('d i u o x X b')}} ${integer}`,
    tcl`format {${layout}${word('f e E g G')}} ${either(number, anyDouble, anyDouble)}`,
    tcl`format {${layout}${word('s c')}} ${either(value, between(0, 1000))}`,
    tcl`format {${formatSoup}} ${several(word('0 3 -4 65 a 1.5'), ' ', 0, 3)}`,
  ),
);

const conversion = tcl`%${mostly(pick(''), word('* 1$ 2$'), 6)}${mostly(pick(''), word('0 1 2 3'), 3)}${mostly(pick(''), word('l ll h L'), 5)}${word('d d i u o x b c s f g n [a-c] [^1] []a] [a-] [0-9-] [-a] [c-a] [a-c-e] z % [')}`;
const scanTemplate = quoted(several(mostly(conversion, pick(' ', 'a', '-', '.'), 4), '', 0, 3));
const scanInput = quoted(
  several(either(pick(...'0 1 9 a b d e x 0x 0b . - + in inf nan é ]'.split(' '), ' '), number), '', 0, 4),
);

export const scans = eachReported(
  either(
    tcl`scan ${scanInput} ${scanTemplate}`,
    tcl`set x -; set y -; list [scan ${scanInput} ${scanTemplate} ${pick('x', 'x y')}] $x $y`,
  ),
);

const count = maybe('0 1 2 3 9 *');
const move = tcl`${word('x X @')}${count}`;
const numeric = word('c s S t i I n w W m f r R d q Q');
const field = mostly(
  either(tcl`${numeric}${maybe('u')}${count}`, tcl`${word('a A b B h H')}${count}`, move),
  pick(' ', 'z', '2'),
  15,
);
const bytes = quoted(
  fc.uint8Array({ maxLength: 20, size: 'max' }).map((array) => String.fromCharCode(...array)),
);
const encoded = quoted(
  several(pick(...'YQ Y Jj = = 0 a f ! # $ ` 86)C é'.split(' '), ' ', '\n', '\t'), '', 0, 6),
);
const scheme = word('hex base64 uuencode');

export const binaries = eachReported(
  either(
    tcl`binary encode hex [binary format {${several(field, '', 1, 3)}} ${several(either(value, word('0110 1f ab')), ' ', 1, 3)}]`,
    tcl`binary encode hex [binary format {${numeric}${move}${numeric}*} ${number} {${several(number, ' ', 0, 3)}}]`,
    tcl`lassign {- - -} x y z; list [binary scan ${bytes} {${several(field, '', 1, 3)}} x y z] $x $y $z`,
    tcl`binary encode ${word('base64 uuencode')} ${pick('', '-maxlen 6', '-maxlen 13 -wrapchar \\t', '-wrapchar |', '-maxlen 0')} ${bytes}`,
    tcl`set s ${scheme}; binary encode hex [binary decode $s [binary encode $s ${bytes}]]`,
    tcl`binary encode hex [binary decode ${scheme} ${maybe('-strict')} ${encoded}]`,
  ),
);

const dateWord = either(
  word(`today tomorrow yesterday next last ago day days week month year hours monday fri jan February dec am pm
    UTC EST +0100 -5 , T 2004-10-30 20041030 10/30/04 1/2 12:30 1:02:03 24:00 30-Oct-2004 20041030T120000 .`),
  between(0, 32),
);
const dateField = pick(
  ...`%Y=2004 %Y=1969 %y=38 %m=2 %m=13 %d=31 %d=07 %b=Feb %B=ju %j=366 %H=23 %I=12 %p=pm %M=59 %S=60 %a=Tue %u=7 %G=2005
    %V=53 %s=86400 %z=-0330 %Z=EST %D=10/30/2004 %T=01:02:03 %J=2451545 %C=19 %d=x`.split(/\s+/),
);
const dated = several(dateField, ' ', 1, 5).map(
  (pairs) => `{${pairs.replace(/%.=/g, '')}} -format {${pairs.replace(/=\S+/g, '')}}`,
);

export const clockScans = eachReported(
  tcl`clock scan ${either(tcl`{${several(dateWord, ' ', 0, 4)}}`, dated)} -gmt 1 -base ${word('0 1099137600 951782400')}`,
);
