// The elementary functions against JavaScript's own, which are within a last digit or two of the truth.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as circular from '../../src/runtime/math/elementary/circular.ts';
import * as exponential from '../../src/runtime/math/elementary/exponential.ts';
import * as triangles from '../../src/runtime/math/elementary/triangles.ts';

const within = (bound) => fc.integer().map((integer) => (integer / 2 ** 31) * bound);
const argument = fc.oneof(
  fc.double(),
  within(1),
  within(10),
  within(750),
  within(4e6),
  fc.integer({ min: -9, max: 9 }),
);

test.each(Object.entries({ ...circular, ...exponential, ...triangles }))(
  '%s is next to Math’s',
  (name, own) => {
    const property = fc.property(argument, argument, (x, y) => {
      fc.pre(name !== 'pow' || Math.abs(x) !== 1);
      const [actual, expected] = [own(x, y), Math[name](x, y)];
      if (expected === 0 || !Number.isFinite(expected)) expect(actual).toBe(expected);
      else
        expect(Math.abs(actual - expected)).toBeLessThanOrEqual(
          Math.abs(expected) * 2 ** -51 + Number.MIN_VALUE,
        );
    });
    fc.assert(property, { seed: 7, numRuns: 3000 });
  },
);
