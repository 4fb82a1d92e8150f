// What the package exports must keep working for ever, so a change to these lists is a promise.

import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/project.ts';

const EXPORTS = {
  tclvm: ['Interp', 'TclError', 'TclLimitError', 'TclValue'],
  'tclvm/node': ['Pool', 'nodeHost'],
};

function evaluate(expression) {
  const program = `const require = (await import('node:module')).createRequire(import.meta.url);
    console.log(JSON.stringify(${expression}));`;
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd: ROOT }));
}

test.each(Object.entries(EXPORTS))('%s exports the same things to import and require', (entry, names) => {
  expect(evaluate(`Object.keys(await import('${entry}'))`)).toEqual(names);
  expect(evaluate(`Object.keys(require('${entry}')).sort()`)).toEqual(names);
  const identical = `Object.entries(await import('${entry}')).every(([name, value]) => require('${entry}')[name] === value)`;
  expect(evaluate(identical)).toBe(true);
});

test('the bundle for other platforms has the same exports, and runs', () => {
  expect(evaluate(`Object.keys(await import('./dist/portable.js'))`)).toEqual(EXPORTS.tclvm);
  expect(evaluate(`new (await import('./dist/portable.js')).Interp().eval('expr {6 * 7}').toNumber()`)).toBe(
    42,
  );
});
