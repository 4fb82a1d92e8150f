/** Generators of regular expressions and of subjects, over so few characters that they often match. */

import fc from 'fast-check';

function joined(
  part: fc.Arbitrary<string>,
  minLength: number,
  maxLength: number,
  glue = '',
): fc.Arbitrary<string> {
  return fc.array(part, { minLength, maxLength, size: 'max' }).map((parts) => parts.join(glue));
}

function oneOf(words: string): fc.Arbitrary<string> {
  return fc.constantFrom(...words.split(' '));
}

const set = oneOf('a a a b b c . . [ab] [^a] [bc] \\w \\W \\s \\n A [[:upper:]] \\u00e9');
const constraint = oneOf('^ $ ^ $ \\A \\Z \\m \\M \\y \\Y');
const greedy = oneOf('* * + + ? ? {2} {0,2} {1,2} {2,} {1,1} {0}');
const quantifier = fc.oneof(
  { weight: 5, arbitrary: fc.constant('') },
  { weight: 4, arbitrary: greedy },
  { weight: 1, arbitrary: greedy.map((symbol) => `${symbol}?`) },
);

function quantified(atom: fc.Arbitrary<string>): fc.Arbitrary<string> {
  return fc.tuple(atom, quantifier).map((parts) => parts.join(''));
}

function nested(depth: number, leaf: fc.Arbitrary<string>): fc.Arbitrary<string> {
  const items = [
    { weight: 10, arbitrary: quantified(leaf) },
    { weight: 1, arbitrary: constraint },
  ];
  if (depth > 0) {
    const inside = (openers: string): fc.Arbitrary<string> =>
      fc.tuple(oneOf(openers), nested(depth - 1, leaf)).map(([opener, body]) => `${opener}${body})`);
    items.push(
      { weight: 9, arbitrary: quantified(inside('( ( ( (?:')) },
      { weight: 1, arbitrary: inside('(?= (?!') },
    );
  }
  const branch = fc.oneof(
    { weight: 20, arbitrary: joined(fc.oneof(...items), 1, 3) },
    { weight: 1, arbitrary: fc.constant('') },
  );
  return fc.oneof(branch, branch, joined(branch, 2, 3, '|'));
}

const row = joined(
  fc.oneof(
    quantified(set),
    quantified(set).map((item) => `(${item})`),
  ),
  1,
  5,
);

const SYMBOLS =
  'a b c 1 2 0 , - ^ $ . * + ? | ( ) ( ) [ ] [ ] { } \\ \\ : = ! # < > (?: (?= (?# [: :] [. .] [= =] [^ alpha space ' +
  '\\( \\) \\{ \\} \\1 \\d \\W \\x41 \\u \\c \\e \\m \\< \\07 \\10 {1} {1,2} \\{1\\} \t \n';

/** The kinds of pattern, each aimed at another part of the engine. */
export const PATTERNS = {
  shallow: nested(1, set),
  deep: nested(2, set),
  rows: fc.tuple(oneOf(' ^'), row, oneOf(' $')).map((parts) => parts.join('')),
  backReferences: fc
    .tuple(
      quantified(nested(0, set).map((body) => `(${body})`)),
      nested(1, fc.oneof(set, fc.constant('\\1'))),
    )
    .map(([first, rest]) => `${first}(?:${rest})`),
  syntax: fc
    .tuple(oneOf('    (?b) (?b) (?e) (?x) (?bx) (?q) ***: ***='), joined(oneOf(SYMBOLS), 0, 6))
    .map((parts) => parts.join('')),
};

export const subject = joined(fc.constantFrom(...'aaaaabbbbcc A\n\u00e9'), 0, 9);
export const switches = oneOf('     -nocase -line -linestop -lineanchor');
