// Lists too long to be sorted as one block, against JavaScript's stable sort.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interp } from 'tclvm';

const BLOCK = 65_536;
const scrambled = (at) => (Math.imul(at, 0x9e3779b1) >>> 8) % 100_000;
const SHAPES = {
  even: scrambled,
  tied: (at) => scrambled(at) % 7,
  uneven: (at) => 2 ** (scrambled(at) % 900) * (at % 3),
  rising: (at) => (at % 5000 === 0 ? 0 : at),
  falling: (at) => -at,
};

test.each(Object.keys(SHAPES))('%s keys', (shape) => {
  const tcl = new Interp();
  const length = fc.tuple(fc.integer({ min: 1, max: 2 }), fc.integer({ min: -1, max: 2 }));
  const property = fc.property(length, fc.boolean(), fc.boolean(), ([blocks, more], asText, decreasing) => {
    const numbers = Array.from({ length: blocks * BLOCK + more }, (_, at) => SHAPES[shape](at));
    // Texts that tie in their first characters are ranked again.
    const keys = asText ? numbers.map((number, at) => `${at % 2}-shared-${number}`) : numbers;
    const sign = decreasing ? -1 : 1;
    const order = [...keys.keys()].sort(
      (a, b) => sign * (keys[a] < keys[b] ? -1 : keys[a] > keys[b] ? 1 : 0),
    );
    tcl.setVar('keys', keys.join(' '));
    const options = `${asText ? '-ascii' : '-real'} ${decreasing ? '-decreasing' : ''}`;
    expect(tcl.eval(`lsort -indices ${options} $keys`).toString() === order.join(' ')).toBe(true);
  });
  fc.assert(property, { seed: 86, numRuns: 3 });
});

test('64-bit keys that a double cannot tell apart', () => {
  const tcl = new Interp();
  const key = fc
    .tuple(
      fc.constantFrom(0n, 1n << 53n, 1n << 60n, -(1n << 62n), (1n << 63n) - 600n),
      fc.bigInt(-500n, 500n),
    )
    .map(([base, offset]) => base + offset);
  const property = fc.property(
    fc.array(key, { maxLength: 200, size: 'max' }),
    fc.boolean(),
    (keys, decreasing) => {
      const order = [...keys.keys()].sort((a, b) => (decreasing ? -1 : 1) * Number(keys[a] - keys[b]));
      tcl.setVar('keys', keys.join(' '));
      expect(tcl.eval(`lsort -indices -integer ${decreasing ? '-decreasing' : ''} $keys`).toString()).toBe(
        order.join(' '),
      );
    },
  );
  fc.assert(property, { seed: 64, numRuns: 200 });
});
