import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/tclvm.js';
import { hasTerminal, openTerminal } from '../support/terminal.js';

const [UP, LEFT, CTRL_C, CTRL_D] = ['\x1b[A', '\x1b[D', '\x03', '\x04'];

async function openShell(home = scratchFolder()) {
  const terminal = openTerminal(home);
  await terminal.shows('% ');
  /** Types `keys` and Enter, and waits for `output` and the next prompt. */
  const enter = async (keys, output) => {
    terminal.type(`${keys}\r`);
    await terminal.shows(`\n${output}\n% `);
  };
  const complete = async (keys, completed) => {
    terminal.type(keys);
    await terminal.shows(keys);
    terminal.type('\t');
    await terminal.shows(completed);
  };
  return { ...terminal, enter, complete };
}

describe.skipIf(!hasTerminal)('the shell at a terminal', () => {
  test('prints results, survives errors and ends on Ctrl-D', async () => {
    const shell = await openShell();
    await shell.enter('set tcl_interactive', '1');
    await shell.enter('error boom', 'boom');
    await shell.enter('lindex [split $errorInfo \\n] end', '"error boom"');
    shell.type(CTRL_D);
    expect((await shell.ended()).status).toBe(0);
  });

  test('exits with the status given', async () => {
    const shell = await openShell();
    shell.type('exit 3\r');
    expect((await shell.ended()).status).toBe(3);
  });

  test('edits lines and gathers several into one command', async () => {
    const shell = await openShell();
    await shell.enter(`expr 1+3${LEFT}2`, '24');
    shell.type('proc twice {x} {\r');
    await shell.shows('\n> ');
    shell.type('expr {2 * $x}}\r');
    await shell.shows('% ');
    await shell.enter('twice 21', '42');
  });

  test('keeps history between runs, in a private file', async () => {
    const home = scratchFolder();
    const first = await openShell(home);
    await first.enter('expr {6 * 7}', '42');
    first.type(CTRL_D);
    await first.ended();
    await (await openShell(home)).enter(UP, '42');
    expect(readFileSync(join(home, '.tclvm_history'), 'utf8')).toMatch(/^expr \{6 \* 7\}\n/);
    expect(statSync(join(home, '.tclvm_history')).mode & 0o777).toBe(0o600);
  });

  test('completes commands, subcommands, variables and paths', async () => {
    const home = scratchFolder();
    mkdirSync(join(home, 'my letters'));
    const shell = await openShell(home);
    await shell.enter('set greeting hello', 'hello');
    await shell.complete('list [stri', 'ng');
    await shell.complete(' toup', 'per');
    await shell.complete(' $gree', 'ting');
    await shell.complete('] my', '\\ letters/');
    await shell.enter('', 'HELLO {my letters/}');
  });

  test.each([
    ['a loop inside catch', 'while 1 {catch {while 1 {incr n}}}'],
    ['a sleep', 'after 600000'],
    ['a wait for events', 'after 600000 {}; vwait never'],
    ['a read of the terminal', 'gets stdin'],
  ])('Ctrl-C stops %s and keeps the interpreter', async (_, script) => {
    const shell = await openShell();
    for (const round of [1, 2]) {
      shell.type(`incr rounds; puts [string toupper started]; ${script}\r`);
      await shell.shows('STARTED');
      shell.type(CTRL_C);
      await shell.shows('interrupted\n% ');
      await shell.enter('set rounds', `${round}`);
    }
  });

  test('Ctrl-C at the prompt drops the unfinished command', async () => {
    const shell = await openShell();
    shell.type('if 1 {\rerror never');
    await shell.shows('> error never');
    shell.type(CTRL_C);
    await shell.shows('^C\n% ');
    await shell.enter('expr {1 + 1}', '2');
  });

  test('a script can read the terminal', async () => {
    const shell = await openShell();
    shell.type('puts [string toupper ready]; string reverse [gets stdin]\r');
    await shell.shows('READY');
    await shell.enter('abc', 'cba');
  });

  test('runs abbreviations, programs and earlier events', async () => {
    const shell = await openShell();
    await shell.enter('lreve {a b}', 'b a');
    await shell.enter('echo from a program', 'from a program');
    await shell.enter('expr 1+1', '2');
    await shell.enter('!!', 'expr 1+1\n2');
    await shell.enter('^1^4', 'expr 4+4\n8');
    await shell.enter('!lre', 'lreve {a b}\nb a');
  });

  test('reads .tclshrc and uses its prompts', async () => {
    const rc =
      'set tcl_prompt1 {puts -nonewline "[history nextid]: "}\nset tcl_prompt2 {puts -nonewline "more: "}';
    const shell = openTerminal(scratchFolder({ '.tclshrc': rc }));
    await shell.shows('1: ');
    shell.type('list {\r');
    await shell.shows('more: ');
    shell.type('}\r');
    await shell.shows('2: ');
  });

  test('suggests a command', async () => {
    await (await openShell()).enter('ptus hi', 'invalid command name "ptus"\ndid you mean "puts"?');
  });
});
