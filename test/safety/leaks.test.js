// What a script has deleted must be free for the garbage collector, though the interpreter lives on.

import { spawnSync } from 'node:child_process';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { COMMAND } from '../../scripts/project.ts';
import { Interp } from '../../src/api/index.ts';
import { unwrap } from '../../src/runtime/completion.ts';
import { standardLibrary } from '../../src/stdlib/index.ts';
import { Machine } from '../../src/vm/machine.ts';
import { collect, heapUsed } from '../support/heap.js';

function outputInSmallHeap(script) {
  const command = ['--max-old-space-size=250', COMMAND, '-e', script];
  return spawnSync(process.execPath, command, { encoding: 'utf8' }).stdout;
}

const SET_UP = `
  oo::class create Thing {method end {} {my destroy; self class}}
  namespace eval library {proc shared {} {}; namespace export shared}
  set end {proc end {} {namespace delete [namespace current]; shared}}`;

test.each([
  ['an object', 'Thing createWithNamespace $name $name', '$name end'],
  ['a namespace with a path', 'namespace eval $name {namespace path ::library} \\; $end', '${name}::end'],
  [
    'a namespace with imports',
    'namespace eval $name {namespace import ::library::*} \\; $end',
    '${name}::end',
  ],
])('%s that deletes itself is not kept', async (_, make, end) => {
  const machine = new Machine(standardLibrary, {});
  const run = (script) => unwrap(machine.runNow(() => machine.evaluate(script)));
  run(`${SET_UP}; oo::objdefine Thing export createWithNamespace`);
  const all = Array.from({ length: 100 }, (_, at) => {
    const name = `n${at}`;
    run(`set name ::${name}; ${make}`);
    const made = new WeakRef(machine.global.child(name));
    run(end);
    return made;
  });
  await setImmediate();
  collect();
  // Caches may still know a few.
  expect(all.filter((made) => made.deref()).length).toBeLessThan(10);
  expect(run('namespace exists library')).toBe(1);
});

test('a row that was parsed again and again does not keep the text that it was cut from', () => {
  const machine = new Machine(standardLibrary, {});
  const before = heapUsed();
  const script = `
    for {set text 0} {$text < 40} {incr text} {
        set rows [lrepeat 300 "$text [string repeat {a-rather-long-element } 3]"]
        set rows [split [join [lmap row $rows {string cat $row [incr number]}] \\n]\\n[string repeat x 2000000] \\n]
        foreach turn {1 2 3} {foreach row [lrange $rows 0 end-1] {incr total [llength $row]}}
    }
    set total`;
  expect(machine.runNow(() => machine.evaluate(script))).toBe(40 * 300 * 3 * 5);
  expect(heapUsed() - before).toBeLessThan(40e6);
});

describe('short pieces do not keep the long texts that they were cut from', () => {
  const TEXTS = 400;
  const pieceOf = (number) => `a_rather_long_name_${number}`;
  const MAKE = 'set text "a_rather_long_name_$i [string repeat x 1000000]"';

  test.each([
    ['regexp {(\\w+) } $text -> piece; set kept($piece) 1', 'lsort -dictionary [array names kept]'],
    ['lappend kept [lindex [split $text] 0]', 'set kept'],
    ['dict set kept $i [list [lindex $text 0]]', 'concat {*}[dict values $kept]'],
    [
      'append kept($i) [lindex [scan $text %s] 0]',
      'lmap i [lsort -integer [array names kept]] {set kept($i)}',
    ],
  ])('%s', (keep, read) => {
    const tcl = new Interp();
    const before = heapUsed();
    tcl.eval(`for {set i 0} {$i < ${TEXTS}} {incr i} {${MAKE}; ${keep}}`);
    expect(heapUsed() - before).toBeLessThan(150e6);
    expect(tcl.eval(read).toString()).toBe(Array.from({ length: TEXTS }, (_, at) => pieceOf(at)).join(' '));
    tcl.dispose();
  });

  test.each([
    ['list some words $i', 'eval $piece'],
    ['^some_pattern_$i+', 'regexp $piece a'],
    ['some words %d $i', 'format $piece 1'],
    ['some words %Y $i', 'clock format 0 -format $piece -gmt 1'],
  ])('nor does a cache, for %s', (piece, use) => {
    const tcl = new Interp();
    const before = heapUsed();
    tcl.eval(`
      for {set i 0} {$i < 40} {incr i} {
          set piece [lindex [split "${piece}|[string repeat x 1000000]" |] 0]
          ${use}; ${use}
      }`);
    tcl.dispose();
    expect(heapUsed() - before).toBeLessThan(15e6);
  });

  test('nor does a piece of many thousands of characters', () => {
    const tcl = new Interp();
    const before = heapUsed();
    tcl.eval(`
      for {set i 0} {$i < ${TEXTS}} {incr i} {
          lappend kept [lindex [split "[string repeat y 20000]$i [string repeat x 1000000]"] 0]
      }`);
    expect(heapUsed() - before).toBeLessThan(150e6);
    expect(tcl.eval('lindex $kept 7').toString()).toBe(`${'y'.repeat(20_000)}7`);
    tcl.dispose();
  });

  test('nor those that the host passed in', () => {
    const tcl = new Interp();
    tcl.eval('proc keep {text} {lappend ::kept [lindex [split $text] 0]; return}');
    const before = heapUsed();
    for (let at = 0; at < TEXTS; at++) tcl.call('keep', `${pieceOf(at)} ${'x'.repeat(1e6)}`);
    expect(heapUsed() - before).toBeLessThan(150e6);
    expect(tcl.eval('lindex $kept 7').toString()).toBe(pieceOf(7));
  });

  test('nor under the command', () => {
    const script = `for {set i 0} {$i < ${TEXTS}} {incr i} {${MAKE}; lappend kept [lindex $text 0]}; puts [lindex $kept 7]`;
    expect(outputInSmallHeap(script)).toBe(`${pieceOf(7)}\n`);
  });
});

test.each([
  ['lappend ::words $word', 'lindex $words 20000', 'abcde', 50],
  ['set ::words($i) $word', 'set words(20000)', 'x', 130],
])('%s does not keep all the pieces that the word was built from', (keep, read, piece, count) => {
  const tcl = new Interp();
  const before = heapUsed();
  tcl.eval(`apply {{} {
    for {set i 0} {$i < 40000} {incr i} {
        set word $i
        for {set count 0} {$count < ${count}} {incr count} {append word ${piece}}
        ${keep}
    }
  }}`);
  expect(heapUsed() - before).toBeLessThan(40e6);
  expect(tcl.eval(read).toString()).toBe(`20000${piece.repeat(count)}`);
  tcl.dispose();
});

test('info complete reads a long script in little memory', () => {
  const script = `
    set script [string repeat "set a {b c}; # \\{\\n" 1000000]
    puts [lmap end {{} {set a [} "# \\\\\\n" {set a {b}c "}} {info complete $script$end}]`;
  expect(outputInSmallHeap(script)).toBe('1 0 0 1\n');
});

test('what cached scripts still hold is let go when the heap is full', () => {
  const script = `
    for {set i 0} {$i < 400} {incr i} {
        apply {{i} {
            eval {set text [string toupper [string repeat x 1000000]]}
            foreach turn {1 2 3} {set ::last [eval "string index \\$text $i"]}
        }} $i
    }
    puts $i$last`;
  expect(outputInSmallHeap(script)).toBe('400X\n');
});

test('cached patterns do not each keep a large automaton', () => {
  const machine = new Machine(standardLibrary, {});
  const before = heapUsed();
  const script = `
    set seed 1
    for {set i 0} {$i < 2000} {incr i} {
        set seed [expr {$seed * 48271 % 2147483647}]
        append text [expr {$seed & 64 ? "a" : "b"}]
    }
    for {set i 0} {$i < 60} {incr i} {incr found [regexp "(a|ab)*a.{20}x$i" "\${text}a[string repeat b 20]x$i"]}
    set found`;
  expect(machine.runNow(() => machine.evaluate(script))).toBe(60);
  expect(heapUsed() - before).toBeLessThan(60e6);
});

test('cached patterns keep nothing for each part of Unicode that they have read', () => {
  const machine = new Machine(standardLibrary, {});
  const used = () => heapUsed() + process.memoryUsage().arrayBuffers;
  const before = used();
  const script = `
    for {set i 1} {$i < 216} {incr i} {append text [format %c [expr {$i * 256 + 7}]]}
    for {set i 0} {$i < 240} {incr i} {incr found [regexp "(.|ab)*(c|bcd)$i" "\${text}c$i"]}
    set found`;
  expect(machine.runNow(() => machine.evaluate(script))).toBe(240);
  expect(used() - before).toBeLessThan(20e6);
});
