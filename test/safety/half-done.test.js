// Stops a script wherever a command accounts for its work, and checks that nothing is left half done.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { beforeEach, describe, expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';
import { nodeHost } from '../../src/node/index.ts';
import { meter } from '../../src/runtime/meter.ts';
import { TIERS } from '../api/support.js';
import { scratchFolder } from '../support/tclvm.js';

let folder;
beforeEach(() => {
  folder = scratchFolder();
});

/** Runs `script` with each `spend` a poll, and aborts it at one of those. Returns whether it got that far. */
async function stopAtPoll(tcl, script, polls) {
  const controller = new AbortController();
  let isArmed = true;
  const poll = () => {
    if (!isArmed) return;
    meter.work = 0;
    if (--polls === 0) controller.abort();
  };
  tcl.define('arm', () => {
    meter.supervisors = [
      { allowance: () => Infinity, checkpoint: () => undefined, poll },
      ...meter.supervisors,
    ];
    meter.work = 0;
  });
  const error = await tcl.evalAsync(`arm; ${script}`, controller).then(
    () => undefined,
    (thrown) => thrown,
  );
  isArmed = false;
  expect(error).toBe(controller.signal.reason);
  return controller.signal.aborted;
}

describe.each(TIERS)('jit %s', (jit) => {
  async function afterEachStop(setUp, script, check) {
    let stops = 0;
    for (let wasStopped = true; wasStopped; stops++) {
      const tcl = new Interp({ jit, host: nodeHost({ folders: [folder] }) });
      tcl.eval(setUp);
      wasStopped = await stopAtPoll(tcl, script, stops + 1);
      check((query) => `${tcl.eval(query)}`);
      tcl.dispose();
    }
    expect(stops).toBeGreaterThan(1);
  }

  test('a proc of the library is whole once it has been looked up', () =>
    afterEachStop('', 'info args unknown; lsort {b a}', (ask) => {
      expect(ask('catch nothing message; set message')).toBe('invalid command name "nothing"');
    }));

  test('so are the root classes', () =>
    afterEachStop('', 'oo::object new', (ask) => {
      expect(ask('oo::class create C {variable v; method m {} {set v 7}}; [C new] m')).toBe('7');
    }));

  test('a namespace is deleted or left alone', () => {
    const setUp = `
      namespace eval n {
        namespace export *
        foreach name {p q} {proc $name {} {}; namespace eval $name {oo::object create o}}
        array set ::n::a {x 1 y 2}
        variable b 1
        trace add variable ::n::a(x) unset list
        trace add variable ::n::b unset list
      }
      namespace import n::p
      upvar 0 n::a(y) element n::b scalar`;
    const query = `list [namespace exists n] [llength [info commands p]] [info exists element] [info exists scalar] \\
      [llength [lsearch -all [info class instances oo::object] ::n::*]] [llength [lsearch -all [namespace children] ::n]]`;
    return afterEachStop(setUp, 'namespace delete n; lsort {b a}', (ask) => {
      expect(['1 1 1 1 2 1', '0 0 0 0 0 0']).toContain(ask(query));
    });
  });

  test('an object has been constructed, and is gone once its destructor has been spent', () => {
    const setUp = `
      oo::class create Base {
        variable state
        constructor {} {set state made}
        destructor {set ::destructed 1}
        method state {} {set state}
      }
      oo::class create Derived {superclass Base}`;
    return afterEachStop(setUp, 'Derived create o; o destroy', (ask) => {
      if (ask('info commands o') === '') return;
      expect(ask('list [o state] [catch {o destroy}] $destructed')).toBe('made 0 1');
    });
  });

  const LINES = Array.from({ length: 12 }, (_, line) => `línea ${line}`);

  test.each([
    ['a file', '', (bytes) => bytes],
    ['a compressed file', 'zlib push gzip $file', gunzipSync],
  ])('%s keeps all that was written before the stop', (_, push, unpack) => {
    const setUp = `set file [open out w]; ${push}; fconfigure $file -encoding utf-8 -buffersize 25; set done 0`;
    const script = `while {$done < ${LINES.length}} {puts $file "línea $done"; incr done; if {$done == 7} {flush $file}}`;
    return afterEachStop(setUp, script, (ask) => {
      const done = Number(ask('close $file; set done'));
      const lines = `${unpack(readFileSync(join(folder, 'out')))}`.split('\n');
      expect(lines.slice(0, done)).toEqual(LINES.slice(0, done));
    });
  });

  test('so does a file that is given a very long text', () =>
    afterEachStop(
      'set file [open out w]; fconfigure $file -encoding utf-8; puts $file first; set long [string repeat é 1000000]',
      'puts $file $long',
      (ask) => {
        ask('close $file');
        expect(readFileSync(join(folder, 'out'), 'utf8').slice(0, 6)).toBe('first\n');
      },
    ));

  test.each([
    ['a file', '', (text) => text],
    ['a compressed file', 'zlib push gunzip $file', gzipSync],
  ])('%s can be read on from the stop', (_, push, pack) => {
    writeFileSync(join(folder, 'in'), pack(LINES.join('\n')));
    const setUp = `set file [open in]; ${push}; fconfigure $file -encoding utf-8 -buffersize 25; set lines {}`;
    const script = 'while {[gets $file line] >= 0} {lappend lines $line}';
    return afterEachStop(setUp, script, (ask) => {
      const inHand = Number(ask('llength $lines'));
      const lines = ask(`${script}; join $lines ,`).split(',');
      expect([LINES, LINES.toSpliced(inHand, 1)]).toContainEqual(lines);
    });
  });
});

test('output too large to be copied under the memory limit does not stop every later call', () => {
  let printed = 0;
  const tcl = new Interp({ limits: { memoryBytes: 16e6 }, stdout: (text) => (printed += text.length) });
  tcl.eval('fconfigure stdout -buffering full; puts -nonewline a; chan pending output stdout');
  for (let size = 2e6; size < 16e6; size += 1e6) {
    try {
      tcl.eval(`puts -nonewline a; chan pending output stdout; puts [string repeat x ${size}]`);
    } catch (error) {
      expect(error.limit).toBe('memoryBytes');
    }
    expect(tcl.eval('expr {1 + 1}').toNumber()).toBe(2);
  }
  expect(printed).toBeGreaterThan(2e6);
});
