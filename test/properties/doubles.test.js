// Texts that look like doubles, on either side of each bound of the direct readers.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';

const digits = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength, maxLength });
const exponent = fc
  .tuple(fc.constantFrom('e+', 'e-', 'E-', 'e'), fc.integer({ min: 0, max: 40 }))
  .map(([mark, power]) => mark + `${power}`.padStart(2, '0'));
const pointed = fc.tuple(digits(1, 9), digits(0, 9)).map((halves) => halves.join('.'));
const unsigned = fc.oneof(
  pointed,
  fc.tuple(fc.oneof(pointed, digits(1, 17)), exponent).map((parts) => parts.join('')),
);

test('a double is read as the nearest to its digits', () => {
  const tcl = new Interp();
  const property = fc.property(fc.constantFrom('', '-', '  ', ' -'), unsigned, (lead, rest) => {
    tcl.setVar('text', lead + rest);
    expect(tcl.eval('expr {$text * 1}').toNumber()).toBe(Number(lead + rest));
  });
  fc.assert(property, { seed: 11, numRuns: 3000 });
});
