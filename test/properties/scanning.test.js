// Texts that are long enough, or asked about often enough, to be scanned by a short cut.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';

const textOf = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: 'max' });

test('info complete says of a growing script what it says of each stage alone', () => {
  const tcl = new Interp();
  const isComplete = (script) => tcl.call('info', 'complete', script).toNumber();
  const piece = textOf(['{', '{', '}', '\\', '\n', ' ', ' {', '"', '[', ']', '#', '$', '*', 'a'], 3);
  const property = fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
    const stages = pieces.map((_, count) => pieces.slice(0, count + 1).join(''));
    const alone = stages.map((stage) => isComplete('') && isComplete(stage));
    expect(stages.map(isComplete)).toEqual(alone);
  });
  fc.assert(property, { seed: 5, numRuns: 3000 });
});

const AS_REGEXP = { '*': '.*', '?': '.', '[ab]': '[ab]', '\\*': '\\*', '\\a': 'a', a: 'a', b: 'b', c: 'c' };

test('string match agrees with a regular expression on a long text', () => {
  const tcl = new Interp();
  const parts = fc.array(fc.constantFrom(...Object.keys(AS_REGEXP)), { maxLength: 6 });
  const property = fc.property(parts, textOf([...'aaabbc*'], 60), (middle, text) => {
    for (const pattern of [
      ['*', ...middle],
      ['*', ...middle, '*'],
    ]) {
      const matches = new RegExp(`^${pattern.map((part) => AS_REGEXP[part]).join('')}$`).test(text);
      expect(tcl.call('string', 'match', pattern.join(''), text).toNumber()).toBe(Number(matches));
    }
  });
  fc.assert(property, { seed: 6, numRuns: 2000 });
});

test('string map gives for a long text what trying each key at each place would', () => {
  const tcl = new Interp();
  const word = (least) => fc.string({ unit: fc.constantFrom(...'aaab<é\0'), minLength: least, maxLength: 3 });
  const odd = fc.constantFrom('€', 'a€', 'b'.repeat(32), 'b'.repeat(33));
  const part = (least) => fc.oneof({ arbitrary: word(least), weight: 12 }, odd);
  const pairs = fc.array(fc.tuple(part(1), part(0)), { minLength: 1, maxLength: 20 });
  const length = fc.constantFrom(150, 300, 4200, 9000);
  const property = fc.property(
    pairs,
    textOf([...'aaab<é\0'], 40),
    length,
    part(0),
    (mapping, unit, size, end) => {
      const text = ''.padEnd(size, unit) + end;
      let expected = '';
      for (let at = 0; at < text.length;) {
        const [key, replacement] = mapping.find(([each]) => text.startsWith(each, at)) ?? [
          text[at],
          text[at],
        ];
        expected += replacement;
        at += key.length;
      }
      expect(tcl.call('string', 'map', mapping.flat(), text).toString()).toBe(expected);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 1000 });
});
