/** Regular expressions and their subjects, over so few characters that they often match. */

import fc from 'fast-check';
import { eachReported, type Generator } from './generator.ts';
import { either, mostly, pick, quoted, several, tcl, word, type Text } from './text.ts';

const set = word(String.raw`a a a b b c . . [ab] [^a] [bc] \w \W \s \n A [[:upper:]] \u00e9`);
const constraint = word(String.raw`^ $ ^ $ \A \Z \m \M \y \Y`);
const greedy = word('* * + + ? ? {2} {0,2} {1,2} {2,} {1,1} {0}');
const quantifier = either(pick(''), mostly(greedy, tcl`${greedy}?`, 5));

function nested(depth: number, leaf: Text): Text {
  let item = tcl`${leaf}${quantifier}`;
  if (depth > 0) {
    const inner = nested(depth - 1, leaf);
    const group = tcl`${word('( ( ( (?:')}${inner})${quantifier}`;
    item = either(item, mostly(group, tcl`${word('(?= (?!')}${inner})`, 10));
  }
  const branch = mostly(several(mostly(item, constraint, 15), '', 1, 3), pick(''), 20);
  return mostly(branch, several(branch, '|', 2, 3), 3);
}

/** The shape that the engine hands to JavaScript's own. */
const row = tcl`${pick('', '^')}${several(either(tcl`${set}${quantifier}`, tcl`(${set}${quantifier})`), '', 1, 5)}${pick('', '$')}`;

/** The shape of which only the head is matched. */
const head = either(row, nested(0, set), tcl`${pick('', '^')}(${nested(1, set)})${nested(1, set)}`);
const openEnded = tcl`${head}${word('(.*) (.*) (.+) (.*?) (.+?) .* .+ (.{2,})')}${pick('', '$')}`;

const openFronted = tcl`${word('.* (.*) (.+?) [^a]* ([^b]+) (.*a|^b)')}${head}`;

const symbol = word(String.raw`a b c 1 2 0 , - ^ $ . * + ? | ( ) ( ) [ ] [ ] { } \ \ : = ! # < > (?: (?= (?#
  [: :] [. .] [= =] [^ alpha space \( \) \{ \} \1 \d \W \x41 \u \c \e \m \< \07 \10 {1} {1,2} \{1\}`);
const flavour = either(pick(''), word('(?b) (?b) (?e) (?x) (?bx) (?q) ***: ***='));
const soup = tcl`${flavour}${several(mostly(symbol, pick(' ', '\t', '\n'), 20), '', 0, 6)}`;

const subject = quoted(several(fc.constantFrom(...'aaaaabbbbcc A\né'), '', 0, 9));
const switches = either(pick(''), word('-nocase -line -linestop -lineanchor'));

function usesOf(pattern: Text): Text {
  const common = tcl`${switches} -- ${quoted(pattern)}`;
  return either(
    tcl`lmap s [list ${several(subject, ' ', 1, 8)}] {regexp -inline -indices ${common} $s}`,
    either(
      tcl`regexp -all -inline -start ${word('0 1 end')} ${common} ${subject}`,
      tcl`regsub ${pick('-all', '-all', '', '-all -start 2')} ${common} ${subject} {<&|\1>}`,
    ),
  );
}

export const regexps: Generator = eachReported(
  either(
    usesOf(either(nested(1, set), nested(2, set), row, either(openEnded, openFronted))),
    either(usesOf(soup), tcl`regexp -about -- ${quoted(soup)}`, usesOf(row)),
  ),
);

/** These stand apart because tclsh never returns from a few of them, which makes a run slow. */
export const backReferences: Generator = eachReported(
  usesOf(tcl`(${nested(0, set)})${quantifier}(?:${nested(1, either(set, pick('\\1')))})`),
);
