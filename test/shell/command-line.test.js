import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { VERSION } from '../../scripts/project.ts';
import { COMMAND, scratchFolder, tclvm } from '../support/tclvm.js';

const printed = (stdout) => ({ status: 0, stdout, stderr: '' });
const SHOW_ARGUMENTS = 'puts "$argc|$argv|$tcl_interactive"';

function runFile(contents, before = [], after = []) {
  return tclvm([...before, 'my café.tcl', ...after], { cwd: scratchFolder({ 'my café.tcl': contents }) });
}

function inShell(line, cwd) {
  return spawnSync('sh', ['-c', `"$0" "$1" ${line}`, process.execPath, COMMAND], { cwd, encoding: 'utf8' });
}

describe('arguments', () => {
  test("those after the file are the script's", () => {
    const result = runFile(`puts "$argv0|[info script]"; ${SHOW_ARGUMENTS}`, ['--no-jit'], ['--help', 'a b']);
    expect(result).toEqual(printed('my café.tcl|my café.tcl\n2|--help {a b}|0\n'));
  });

  test('-e runs its script', () => {
    expect(tclvm(['-e', SHOW_ARGUMENTS, 'x'])).toEqual(printed('1|x|0\n'));
    expect(tclvm(['-e', ''])).toEqual(printed(''));
  });

  test('a first word with one dash is left for a script on standard input', () => {
    expect(tclvm(['-x', 'y'], { input: SHOW_ARGUMENTS })).toEqual(printed('2|-x y|0\n'));
  });

  test('--help and --version', () => {
    expect(tclvm(['--help']).stdout).toMatch(/^usage: tclvm/);
    expect(tclvm(['--version'])).toEqual(printed(`tclvm ${VERSION}\n`));
  });

  test.each([
    [['--no-jti'], 'unknown option "--no-jti"'],
    [['-e'], '-e needs a script'],
    [['--check'], '--check needs a file'],
  ])('%j is refused', (args, message) => {
    expect(tclvm(args)).toEqual({
      status: 2,
      stdout: '',
      stderr: `tclvm: ${message}\nTry "tclvm --help".\n`,
    });
  });

  test('info nameofexecutable can be run', () => {
    expect(tclvm(['-e', 'puts [exec [info nameofexecutable] << {puts inner}]'])).toEqual(printed('inner\n'));
  });
});

describe('files as people save them', () => {
  const script = 'set word {café\nau lait}\nputs [string length \\\n$word]$word';
  const utf16 = Buffer.from(`\ufeff${script}`, 'utf16le');
  test.each(
    Object.entries({
      LF: `${script}\n`,
      CRLF: script.replaceAll('\n', '\r\n'),
      CR: script.replaceAll('\n', '\r'),
      'UTF-8 with a mark': `\ufeff${script}`,
      'UTF-16LE': utf16,
      'UTF-16BE': Buffer.from(utf16).swap16(),
      'Latin-1': Buffer.from(script, 'latin1'),
      'data after ^Z': `${script}\n\x1a{{{`,
    }),
  )('%s', (_, contents) => {
    expect(runFile(contents)).toEqual(printed('12café\nau lait\n'));
  });

  test('-encoding', () => {
    expect(runFile(Buffer.from('puts \xe4', 'latin1'), ['-encoding', 'cp1251'])).toEqual(printed('д\n'));
  });
});

describe('errors', () => {
  test("an uncaught one prints Tcl's trace into a pipe", () => {
    expect(runFile('puts before\nproc f {} {\n  error boom\n}\nf')).toEqual({
      status: 1,
      stdout: 'before\n',
      stderr: `boom
    while executing
"error boom"
    (procedure "f" line 2)
    invoked from within
"f"
    (file "my café.tcl" line 5)
`,
    });
  });

  test.each([
    ['break', 'invoked "break" outside of a loop'],
    ['return -code error hi', 'hi'],
    ['return -code 5', 'command returned bad code: 5'],
  ])('%s at the top level', (command, message) => {
    const stderr = `${message}\n    while executing\n"${command}"\n    (file "my café.tcl" line 2)\n`;
    expect(runFile(`set a 1\n${command}`)).toEqual({ status: 1, stdout: '', stderr });
  });

  test('a missing file', () => {
    const stderr = 'couldn\'t read file "missing.tcl": no such file or directory\n';
    expect(tclvm(['missing.tcl'])).toEqual({ status: 1, stdout: '', stderr });
  });
});

describe('standard input', () => {
  test('commands run one by one, past errors, and share the input', () => {
    const input = 'puts [gets stdin]\ndata\nerror oops\nif 1 {\n  puts [history nextid]\n}\nputs "unfinished';
    expect(tclvm([], { input })).toEqual({ status: 0, stdout: 'data\n4\n', stderr: 'oops\n' });
  });

  test('setting tcl_interactive turns on prompts and results', () => {
    const input = 'set tcl_interactive 1\nset tcl_prompt2 {puts -nonewline >}\nlreve {a\nb}\n';
    expect(tclvm([], { input })).toEqual(printed('1\n% puts -nonewline >\n% >b a\n% '));
  });

  test('a script may put anything in tcl_interactive', () => {
    expect(tclvm(['-e', 'puts [set tcl_interactive maybe]']).stdout).toBe('maybe\n');
  });

  test('tcl_interactive stays a boolean', () => {
    const input = 'set tcl_interactive maybe\nunset tcl_interactive\nputs $tcl_interactive\n';
    const stderr = 'can\'t set "tcl_interactive": variable must have boolean value\n';
    expect(tclvm([], { input })).toEqual({ status: 0, stdout: '0\n', stderr });
  });

  test('closing it ends the shell with no further prompt', () => {
    expect(tclvm([], { input: 'set tcl_interactive 1\nclose stdin\nputs never\n' })).toEqual(
      printed('1\n% '),
    );
  });

  test('the shell waits for it when it is nonblocking', () => {
    const line = `(echo 'fconfigure stdin -blocking 0'; sleep 2; echo 'puts later') | "$0" "$1"`;
    expect(execFileSync('sh', ['-c', line, process.execPath, COMMAND], { encoding: 'utf8' })).toBe('later\n');
  });

  test('qualified names abbreviate, and ^old^new with no match repeats the event', () => {
    expect(tclvm([], { input: 'set tcl_interactive 1\n::lreve {a b}\n^x^y\n' })).toEqual({
      status: 0,
      stdout: '1\n% b a\n% b a\n% ',
      stderr: '::lreve {a b}\n',
    });
  });

  test('a byte-order mark and CRLF are accepted', () => {
    expect(tclvm([], { input: '\ufeffputs [list a \\\r\nb]\r\n' })).toEqual(printed('a b\n'));
  });
});

describe('nothing is lost', () => {
  const buffered =
    'fconfigure stdout -buffering full; set f [open out w]; puts -nonewline $f kept; puts -nonewline shown';
  test.each([
    ['', 0],
    ['exit 7', 7],
    ['error boom', 1],
    ['rename exit {}', 0],
  ])('when the script ends with "%s"', (ending, status) => {
    const cwd = scratchFolder();
    expect(tclvm(['-e', `${buffered}; ${ending}`], { cwd })).toMatchObject({ status, stdout: 'shown' });
    expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('kept');
  });

  test('a wrapped exit is called at the end', () => {
    expect(tclvm(['-e', 'proc exit {status} {puts "leaving with $status"}'])).toEqual(
      printed('leaving with 0\n'),
    );
  });

  test('into a slow pipe', () => {
    const { stdout } = inShell(`-e 'puts [string repeat x 999999]; exit' | (sleep 1; wc -c)`);
    expect(stdout.trim()).toBe('1000000');
  });

  test('a closed pipe is a Tcl error', () => {
    const { stdout, stderr } = inShell(`-e 'while 1 {puts line}' | head -n 1`);
    expect(stdout).toBe('line\n');
    expect(stderr).toMatch(/^error writing "stdout": broken pipe\n {4}while executing\n"puts line"\n/);
  });

  test.skipIf(!existsSync('/dev/full'))('a full disk is a Tcl error', () => {
    const { status, stderr } = inShell(`-e 'puts line' > /dev/full`);
    expect([status, stderr.split('\n')[0]]).toEqual([1, 'error writing "stdout": no space left on device']);
  });
});

describe('a large program, for which the command tunes V8', () => {
  const GROW = 'eval [string repeat "set x 1\\n" 2000]';

  test.skipIf(process.platform !== 'linux')('starts processes at its own priority', () => {
    const script = `puts [exec nice]; ${GROW}; puts [exec nice]`;
    expect(tclvm(['-e', script])).toEqual(printed(`${getPriority()}\n`.repeat(2)));
  });
});
