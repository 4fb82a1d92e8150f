import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder, tclvm } from '../support/tclvm.js';

describe('--check', () => {
  const check = (script) => tclvm(['--check', 'a.tcl'], { cwd: scratchFolder({ 'a.tcl': script }) });

  test('is silent on valid code, and runs none of it', () => {
    expect(check('puts hi\nset text {not "a script}\nexit 3')).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test.each([
    ['puts a\nset x {open', '2:7: missing close-brace'],
    ['proc f {} {\n  if 1 {\n    puts "a\n  }\n}', '3:10: missing "'],
    ['namespace eval n {\r\n  puts [list\r\n}', '2:8: missing close-bracket'],
    ['oo::class create C {\n  method m {} {puts "a"b}\n}', '2:24: extra characters after close-quote'],
  ])('finds the fault in %j', (script, fault) => {
    expect(check(script)).toEqual({ status: 1, stdout: `a.tcl:${fault}\n`, stderr: '' });
  });

  test('looks into bodies that are not compiled in place', () => {
    const commands = [
      'apply {x BODY ::ns} 1',
      'dict update d a b BODY',
      'time BODY 10',
      'uplevel 1 BODY',
      'after 10 BODY',
      'switch -regexp -matchvar m -- $x {a - b BODY}',
      'if $x {} elseif $y then BODY',
      'while $x BODY',
      'try $x on error {} BODY',
      'oo::define C method m {} BODY',
    ];
    const { stdout } = check(commands.join('\n').replaceAll('BODY', '{puts "a}'));
    expect(stdout.match(/(?<=^a\.tcl:)\d+/gm).map(Number)).toEqual(commands.map((_, at) => at + 1));
  });

  test('goes on past a file that cannot be read', () => {
    expect(tclvm(['--check', 'none.tcl', 'b.tcl'], { cwd: scratchFolder({ 'b.tcl': '[' }) })).toEqual({
      status: 1,
      stdout: 'b.tcl:1:1: missing close-bracket\n',
      stderr: 'couldn\'t read file "none.tcl": no such file or directory\n',
    });
  });
});

test('--disassemble lists each proc beside its source', () => {
  const cwd = scratchFolder({ 'a.tcl': 'proc twice {x} {\n  expr {2 * $x}\n}' });
  const { status, stdout } = tclvm(['--disassemble', 'a.tcl'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^proc twice\n.*\| 2: expr \{2 \* \$x\}$/m);
});

test.each([
  'lsearch $a $b',
  'lsearch -exact $a $b',
  'lsearch -all -inline $a $b',
  'lsort -integer $a',
  'scan $a %c',
  'binary scan $a cu b',
  'regsub -- a $a $b',
])('%s is compiled to no call, though its command is loaded late', (line) => {
  const cwd = scratchFolder({ 'a.tcl': `proc sample {a b} {${line}}` });
  const [, listing] = tclvm(['--disassemble', 'a.tcl'], { cwd }).stdout.split(/^proc sample$/m);
  expect(listing).toMatch(/^ *\d+ apply /m);
  expect(listing).not.toMatch(/^ *\d+ invoke /m);
});

describe('--coverage', () => {
  const files = {
    'main.tcl': 'source lib.tcl\nfor {set i 0} {$i < 1000} {incr i} {\n  sign $i\n}\ncd /\nexit 4',
    'lib.tcl':
      '# A comment.\nproc sign {n} {\n  if {$n < 0} {\n    return -1\n  }\n  return 1\n}\nproc unused {} {\n  puts no\n}',
  };

  test.each(['off', 'hot', 'always'])('counts the lines of every sourced file with the JIT %s', (jit) => {
    const cwd = scratchFolder(files);
    expect(tclvm(['--coverage', 'main.tcl'], { cwd, env: { TCLVM_JIT: jit } }).status).toBe(4);
    expect(readFileSync(join(cwd, 'lcov.info'), 'utf8').replaceAll('\n', ' ')).toBe(
      `TN: SF:${cwd}/main.tcl DA:1,1 DA:2,1000 DA:3,1000 DA:5,1 DA:6,1 LF:5 LH:5 end_of_record ` +
        `TN: SF:${cwd}/lib.tcl DA:2,1 DA:3,1000 DA:4,0 DA:6,1000 DA:8,1 DA:9,0 LF:6 LH:4 end_of_record `,
    );
  });

  test('says when the report cannot be written', () => {
    const { status, stderr } = tclvm(['--coverage=missing/out', '-e', ''], { cwd: scratchFolder() });
    expect(status).toBe(1);
    expect(stderr).toContain("tclvm: couldn't write");
  });
});

describe('--profile', () => {
  const script = `proc square {n} {expr {$n * $n}}
namespace eval app {proc rest {} {after 50}}
proc main {} {
  for {set i 0} {$i < 5000} {incr i} {square $i}
  app::rest
}
main
puts done`;

  test('counts calls exactly, and says what the JIT took', () => {
    const { stdout, stderr } = tclvm(['--profile', 'a.tcl'], {
      cwd: scratchFolder({ 'a.tcl': script }),
      env: { TCLVM_JIT: 'hot' },
    });
    expect(stdout).toBe('done\n');
    expect(stderr).toMatch(/ 5000 {2}compiled +square \(a\.tcl:1\)$/m);
    expect(stderr).toMatch(/ 1 {2}not hot +::app::rest \(a\.tcl:2\)$/m);
  });

  test('writes a .cpuprofile whose samples lie in its call tree', () => {
    const cwd = scratchFolder({ 'a.tcl': script });
    tclvm(['--profile=a.cpuprofile', 'a.tcl'], { cwd });
    const { nodes, samples, timeDeltas } = JSON.parse(readFileSync(join(cwd, 'a.cpuprofile'), 'utf8'));
    const named = (name) => nodes.find(({ callFrame }) => callFrame.functionName === name);
    expect(named('main').children).toContain(named('::app::rest').id);
    expect(samples).toContain(named('::app::rest').id);
    expect(timeDeltas).toHaveLength(samples.length);
    expect(nodes.map(({ id }) => id)).toEqual(expect.arrayContaining([...new Set(samples)]));
  });
});
