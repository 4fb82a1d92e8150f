import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/tclvm.js';
import { hasTerminal, openTerminal } from '../support/terminal.js';

function report(script, environment) {
  return openTerminal(scratchFolder({ 'main.tcl': script }), ['main.tcl'], environment).ended();
}

describe.skipIf(!hasTerminal)('an uncaught error at a terminal', () => {
  test('marks the command, suggests another and shows the calls', async () => {
    const { status, text } = await report(
      'proc count {items} {\n    return [llenght $items]\n}\nputs [count {a b}]\n',
    );
    expect(text).toBe(`error: invalid command name "llenght"
 --> main.tcl:2:13
2 |     return [llenght $items]
  |             ^^^^^^^^^^^^^^
did you mean "llength"?
call stack:
  in procedure "count" at main.tcl:2:13
  in top level at main.tcl:4:7
`);
    expect(status).toBe(1);
  });

  test.each([
    ['proc f {} {\n set total 1\n puts $totl\n}\nf', 'total'],
    ['set counter 1\nputs $Counter', 'counter'],
    ['namespace eval shop {proc checkout {} {}}\nshop::chekout', 'shop::checkout'],
    ['string lenght abc', 'length'],
  ])('suggests for %j', async (script, name) => {
    expect((await report(script)).text).toContain(`did you mean "${name}"?`);
  });

  test('suggests nothing far-fetched', async () => {
    expect((await report('zzqqxx')).text).toBe(
      'error: invalid command name "zzqqxx"\n --> main.tcl:1:1\n1 | zzqqxx\n  | ^^^^^^\n',
    );
  });

  test.each([
    ['set a 1\nproc f {} {\n  puts a\n', 'missing close-brace', '2:11'],
    ['set a 1\nputs [list a \\\n  [list b\n', 'missing close-bracket', '3:3'],
    ['proc f {} {\n  puts "open\n}\nf\n', 'missing "', '2:8'],
  ])('points at what %j leaves open', async (script, message, position) => {
    expect((await report(script)).text).toContain(`error: ${message}\n --> main.tcl:${position}\n`);
  });

  test('shortens a very deep stack', async () => {
    const { text } = await report('proc f {} {f}\nf');
    expect(text).toMatch(/\.\.\. \d+ more\n/);
    expect(text.split('\n').length).toBeLessThan(25);
  });

  test('is coloured unless NO_COLOR is set', async () => {
    expect((await report('error a')).raw).toContain('\x1b[');
    expect((await report('error a', { NO_COLOR: '1' })).raw).not.toContain('\x1b');
  });
});
