// What has happened earlier, in this interpreter or in another that shares its compiled code, must not leave code slow.

import { describe, expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';
import { standardLibrary } from '../../src/stdlib/index.ts';
import { Engine } from '../../src/vm/engine.ts';
import { Machine } from '../../src/vm/machine.ts';
import { TIERS } from './support.js';

const WRAP = 'rename expr real; proc expr args {uplevel 1 real $args}';
const UNWRAP = 'rename expr {}; rename real expr';

/** An `expr` that is called is a step, and one that is inlined is none. The count includes asking for it. */
const stepsOf = (tcl, script) =>
  tcl.eval(`set before [info cmdcount]; ${script}; expr {[info cmdcount] - $before - 1}`).toNumber();

function withOwnEngine() {
  const engine = new Engine(standardLibrary, 'hot');
  const machine = new Machine(standardLibrary, {}, { engine });
  const run = (script) => `${machine.runNow(() => machine.evaluate(script))}`;
  return { engine, run, command: (name) => machine.global.command(name) };
}

describe.each(TIERS)('jit %s', (jit) => {
  test('a built-in that gets its meaning back is inlined again', () => {
    const tcl = new Interp({ jit });
    tcl.eval(
      `proc next {n} {expr {$n + 1}}; ${WRAP}; for {set i 0} {$i < 500} {incr i} {next $i}; ${UNWRAP}`,
    );
    expect(stepsOf(tcl, 'next 1')).toBe(1);
  });

  test('it is inlined in one interpreter after being redefined in another', () => {
    const script = 'proc double {n} {expr {$n * 2}}; double 1; eval {if 1 {expr {$tcl_version * 3}}}';
    for (let times = 0; times < 3; times++) {
      const wrapped = new Interp({ jit });
      wrapped.eval(WRAP);
      wrapped.eval(script);
    }
    expect(stepsOf(new Interp({ jit }), script)).toBe(2);
  });
});

test('code that is used in turn with and without a redefinition is not compiled each time', () => {
  const { engine, run } = withOwnEngine();
  run(`
    namespace eval own {proc list args {return own}}
    proc turn {} {lmap space {::own ::} {concat [namespace eval $space {if 1 {list a}}] [namespace eval $space {apply $::lambda}]}}
    proc note args {}
    proc traced {} {apply $::lambda}
    trace add execution traced enterstep note
    set lambda {{} {list b}}
    proc rounds {} {foreach round {1 2 3 4} {traced; set last [turn]}; return $last}
    rounds; rounds; rounds`);
  const compiled = [];
  engine.onCompile = (length) => compiled.push(length);
  expect(run('rounds')).toBe('{own b} {a b}');
  expect(compiled).toEqual([]);
});

test('a command goes straight to its new code once a built-in has its meaning back', () => {
  const { run, command } = withOwnEngine();
  run(
    'proc next {n} {incr ::calls; expr {$n + 1}}; proc warm {} {for {set i 0} {$i < 50000} {incr i} {next $i}}',
  );
  run(`${WRAP}; warm`);
  const wrapped = command('next').run;
  run(`${UNWRAP}; warm`);
  expect(command('next').run).not.toBe(wrapped);
  expect(command('next').run).toBe(command('next').definition.compiled.call);
});

test.each([
  ['stays pure if it fails now and then', 700, true],
  ['stops being pure if it keeps failing', 2, false],
])('a pure proc %s', (_, period, isPure) => {
  const { run, command } = withOwnEngine();
  run(`
    proc ratio {a b} {expr {$a / $b}}
    proc repeat {period} {for {set i 1} {$i < 100000 + 5000 * $period} {incr i} {catch {ratio $i [expr {$i % $period}]}}}
    repeat ${period}`);
  expect(command('ratio').definition.compiled.regions[0].isPure).toBe(isPure);
});
