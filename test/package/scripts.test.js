// The tools that judge the engine must themselves be able to tell right from wrong.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCases, parseCases } from '../../scripts/cases/format.ts';
import { tally } from '../../scripts/conformance/tally.ts';

test('any answer survives being written to a cases file', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', ' ', '\n', '\r', '\0', '\ud800', '=== ', '--- ok', '!!! ', 'é'),
  });
  const answer = fc.oneof(
    fc.record({ code: fc.constantFrom(0, 3), result: text }),
    fc.record({ code: fc.constant(1), result: text, errorCode: text }),
  );
  fc.assert(
    fc.property(answer, (answer) => {
      const one = { title: 'a case', script: 'script', answer };
      const { cases } = parseCases(formatCases({ preamble: '', cases: [one, one] }));
      expect(cases).toMatchObject([one, one]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('conformance counts skips, failures and tests never reached against tclvm', () => {
  const passed = (...names) => names.map((name) => `++++ ${name} PASSED\n`).join('');
  const ours = `${passed('twice', 'only-ours')}++++ skipped SKIPPED: slow\n==== failed FAILED\n`;
  expect(tally(passed('twice', 'twice', 'skipped', 'failed', 'unreached'), ours)).toEqual({
    expected: 5,
    failing: ['twice', 'skipped', 'failed', 'unreached'],
  });
});
