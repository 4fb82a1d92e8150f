/** Values at the edges of what each representation holds, and expressions over them. */

import fc from 'fast-check';
import { between, either, mostly, pick, tcl, word, type Text } from './text.ts';

export const smallInteger = between(-3, 9);

export const edgeInteger = word(`
  31 32 33 63 64 255 65535 1073741823 1073741824 2147483647 2147483648 -2147483648 -2147483649
  4294967295 4294967296 94906267 3037000500 4503599627370497 9007199254740991 9007199254740992
  -9007199254740991 -9007199254740993 9223372036854775807 9223372036854775808 -9223372036854775808
  18446744073709551615 18446744073709551616 0xff 0xffffffff 0x7fffffff 0x80000000 0b101 0o17 010 +5 -0`);

export const double = word(
  '0.5 1.0 -2.5 0.0 -0.0 0.1 1e3 1.50 .5 1e-7 1e17 1e308 5e-324 9007199254740992.0 Inf -Inf',
);

export const integer = mostly(smallInteger, edgeInteger, 3);
export const number = mostly(integer, double, 5);

/** Each is a whole word of a script. */
export const oddWord = pick(
  'a',
  '{}',
  '{ 7}',
  '08',
  'NaN',
  'true',
  'end',
  '{1 2 3}',
  '{a 1 b 2}',
  '{{1 2} {3 4}}',
  '{a   b}',
  '\\{',
  'é',
  '#x',
  '__proto__',
);

export const value = mostly(number, oddWord, 5);

const OPERATORS = '+ + + - - * * / % & & | ^ < <= > >= == != && ||';

/** An expression whose leaves are numbers and `operand`s. Powers and shifts are kept small. */
export function expressionOf(operand: Text, maxDepth: number): Text {
  return fc.letrec<{ term: string }>((tie) => {
    const term = tie('term');
    const compound = either(
      tcl`(${term} ${word(OPERATORS)} ${term})`,
      tcl`(${term} ${word(OPERATORS)} ${term})`,
      tcl`(${term} ${word(OPERATORS)} ${number})`,
      tcl`(${term} ${word('<< >>')} ${either(word('0 1 5 31 32 53 64'), tcl`(${term} & 63)`)})`,
      tcl`((${word('~ + +')}${term} >> ${word('0 1 8 24 31 32')}) & ${word('1 255 511 0x7fffffff 0xffffffff')})`,
      tcl`((${term} ${word('* + - ^ |')} ${term}) ${word('& & %')} ${word('0xffffffff 0x7fffffff 255 256 4294967296 0xffffffffffffffff')})`,
      either(
        tcl`${word('- ~ ! +')}(${term})`,
        tcl`(${term} ? ${term} : ${term})`,
        tcl`(${term} ** ${word('0 1 2 3 -1')})`,
      ),
      either(
        tcl`${word('abs int wide double round entier floor ceil sqrt isqrt bool')}(${term})`,
        tcl`${word('min max fmod')}(${term}, ${term})`,
        tcl`(${operand} ${word('eq ne in ni')} ${operand})`,
      ),
    );
    const leaf = mostly(operand, number, 4);
    return {
      term: fc.oneof(
        { maxDepth, withCrossShrink: true },
        { arbitrary: leaf, weight: 1 },
        { arbitrary: compound, weight: 2 },
      ),
    };
  }).term;
}
