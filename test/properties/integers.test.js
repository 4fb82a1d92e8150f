// Chains of integer operators, whose results pass between numbers, wide integers and bigints, against JavaScript's bigints.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Interp } from 'tclvm';

const modulo = (a, b) => ((a % b) + b) % b;
const nearPower = fc
  .tuple(
    fc.constantFrom(0n, 21n, 31n, 32n, 52n, 53n, 63n, 64n, 94n, 95n, 96n),
    fc.bigInt(-2n, 2n),
    fc.constantFrom(1n, -1n),
  )
  .map(([power, offset, sign]) => sign * (1n << power) + offset);
const integer = fc.oneof(nearPower, fc.bigInt(-(2n ** 66n), 2n ** 66n), fc.bigInt(-(2n ** 33n), 2n ** 33n));
const count = fc.bigInt(0n, 66n);
const step = (text, apply, operand = integer) => operand.map((b) => ({ text, b, apply }));

const steps = fc.oneof(
  step('$a + $b', (a, b) => a + b),
  step('$b - $a', (a, b) => b - a),
  step('$a - ($b << 20)', (a, b) => a - (b << 20n)),
  step('$a * $b', (a, b) => a * b),
  step('$a * $b', (a, b) => a * b, fc.bigInt(-(2n ** 21n), 2n ** 21n)),
  step('$a & $b', (a, b) => a & b),
  step('$a | wide($b)', (a, b) => a | BigInt.asIntN(64, b)),
  step('$a ^ $b', (a, b) => a ^ b),
  step('~$a', (a) => ~a),
  step('$a << $b', (a, b) => a << b, count),
  step('(wide($a) + 1 << 30) << $b', (a, b) => ((BigInt.asIntN(64, a) + 1n) << 30n) << b, count),
  step('[incr a $b]', (a, b) => a + b),
  step('$a >> $b', (a, b) => a >> b, count),
  step('wide($a)', (a) => BigInt.asIntN(64, a)),
  step(
    '$a % $b',
    modulo,
    integer.filter((b) => b !== 0n),
  ),
  step('$a % $b', modulo, fc.bigInt(1n, 2n ** 21n)),
  step('($a * $b + 7) % 1000000007', (a, b) => modulo(a * b + 7n, 1000000007n)),
  step('(($a >> 9) + ~$b) & 0xfffff', (a, b) => ((a >> 9n) + ~b) & 0xfffffn),
  step(
    '$a + ($a + 1 > $b) + 2 * ($a - 1 == $b) + 4 * ($b - 1 <= $a)',
    (a, b) => a + BigInt(a + 1n > b) + 2n * BigInt(a - 1n === b) + 4n * BigInt(b - 1n <= a),
  ),
  step('$a ^ $b ? -($a ^ $b) : !($a | $b)', (a, b) => (a ^ b ? -(a ^ b) : BigInt(!(a | b)))),
  step('$a < $b ? $a : -$a', (a, b) => (a < b ? a : -a)),
);

test.each([false, true])('integer operators agree with bigints (jit: %s)', (jit) => {
  const tcl = new Interp({ jit });
  const property = fc.property(integer, fc.array(steps, { minLength: 1, maxLength: 6 }), (start, chain) => {
    let expected = start;
    tcl.setVar('a', start);
    for (const { text, b, apply } of chain) {
      expected = apply(expected, b);
      tcl.setVar('b', b);
      expect(tcl.eval(`set a [expr {${text}}]`).toString()).toBe(`${expected}`);
    }
    expect(tcl.eval('set a').toBigInt()).toBe(expected);
  });
  fc.assert(property, { seed: 64, numRuns: 4000 });
});
