// An expression is worked out from its tree when it is first seen, and compiled when it comes again.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interp } from 'tclvm';
import { expressionOf, value } from '../../fuzz/generators/values.ts';

const operand = fc.constantFrom(
  '$a',
  '$b',
  '$c',
  '"$a$b"',
  '"a"',
  '{1 2}',
  '0x10',
  '1.50',
  'true',
  '$missing',
);

test('the first answer is the same as the second', () => {
  const tcl = new Interp();
  tcl.eval('proc answer {text a b c} {list [catch {expr $text} result] $result}');
  const property = fc.property(expressionOf(operand, 3), value, value, value, (text, ...values) => {
    tcl.setVar('text', text);
    const answer = () => tcl.eval(`answer $text ${values.join(' ')}`).toString();
    expect(answer()).toBe(answer());
  });
  fc.assert(property, { seed: 86, numRuns: 3000 });
});
