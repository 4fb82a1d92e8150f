import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';
import { nodeHost } from '../../src/node/index.ts';
import { scratchFolder } from '../support/tclvm.js';

test('output is captured whole, by the end of each call', () => {
  const seen = { stdout: '', stderr: '' };
  const tcl = new Interp({
    stdout: (text) => (seen.stdout += text),
    stderr: (text) => (seen.stderr += text),
  });
  expect(() => tcl.eval('puts é; puts stderr b; puts -nonewline [string repeat € 5000]; error x')).toThrow(
    'x',
  );
  expect(seen).toEqual({ stdout: `é\n${'€'.repeat(5000)}`, stderr: 'b\n' });
});

test('glob lists a directory whose entries cannot be looked at', () => {
  const files = {
    directory: '/',
    list: () => ['a', 'b'],
    status(path) {
      if (path === '/closed') return { type: 'directory', size: 0, mode: 0o444, mtime: 0 };
      throw Object.assign(new Error('denied'), { code: 'EACCES' });
    },
  };
  const script = 'lmap words {/closed/* /closed/a {-types f /closed/*}} {glob -nocomplain {*}$words}';
  expect(`${new Interp({ host: { files } }).eval(script)}`).toBe('{/closed/a /closed/b} {} {}');
});

describe('files in memory', () => {
  const files = {
    'main.tcl': 'set here [info script]\nerror oops',
    '/lib/demo/pkgIndex.tcl': 'package ifneeded demo 1.0 [list source [file join $dir demo.tcl]]',
    '/lib/demo/demo.tcl': 'package provide demo 1.0; proc demo {} {return é}',
    '/data': new Uint8Array([1, 2, 3]),
  };

  test('serve source, package require, glob and open', () => {
    const tcl = new Interp({ files });
    expect(() => tcl.eval('source main.tcl')).toThrow(
      expect.objectContaining({ file: '/main.tcl', line: 2 }),
    );
    expect(`${tcl.eval('lappend auto_path /lib; package require demo; demo')}`).toBe('é');
    expect(`${tcl.eval('lsort [glob -tails -directory /lib/demo *]')}`).toBe('demo.tcl pkgIndex.tcl');
    expect(tcl.eval('set f [open /data rb]; seek $f 1; read $f').toBytes()).toEqual(new Uint8Array([2, 3]));
  });

  test('cannot be changed', () => {
    const tcl = new Interp({ files });
    for (const script of ['open /data w', 'file delete /data', 'file mkdir /new'])
      expect(() => tcl.eval(script)).toThrow('read-only file system');
  });

  test('must not clash', () => {
    expect(() => new Interp({ files: { a: '', 'a/b': '' } })).toThrow('clashes');
  });
});

describe('granted folders', () => {
  function setUp() {
    const top = scratchFolder({ secret: 'SECRET' });
    for (const name of ['work', 'work/sub', 'work/sub/kept', 'work-other', 'shelf'])
      mkdirSync(join(top, name));
    for (const name of ['work/a', 'work-other/a', 'shelf/a']) writeFileSync(join(top, name), name);
    const links = {
      out: '../secret',
      up: top,
      dangling: '../made',
      inside: 'sub/../a',
      loop: 'loop',
      shelf: '../shelf',
    };
    for (const [name, target] of Object.entries(links)) symlinkSync(target, join(top, 'work', name));
    const readOnly = ['shelf', 'work/sub/kept'].map((name) => ({ path: join(top, name), readOnly: true }));
    const tcl = new Interp({ host: nodeHost({ folders: [join(top, 'work'), ...readOnly] }) });
    tcl.setVar('top', top);
    return { tcl, top };
  }

  test('can be read and written', () => {
    const { tcl, top } = setUp();
    tcl.eval('file mkdir x/y; set f [open x/y/b w]; puts -nonewline $f new; close $f; file rename x z');
    expect(readFileSync(join(top, 'work/z/y/b'), 'utf8')).toBe('new');
    expect(`${tcl.eval('list [read [open inside]] [read [open shelf/a]] [glob z/*]')}`).toBe(
      'work/a shelf/a z/y',
    );
    tcl.eval('file delete out; file delete -force z');
    expect(readdirSync(top)).toContain('secret');
    tcl.dispose();
  });

  test.each([
    'open ../secret',
    'open $top/secret',
    'open sub/../../secret',
    'open out',
    'open up/secret',
    'open ../work-other/a',
    'open shelf/../secret',
    'open missing/../out',
    'open dangling w',
    'open loop',
    'source out',
    'file size out',
    'file copy ../secret b',
    'file copy a ../b',
    'file rename a ../b',
    'file rename ../secret b',
    'file mkdir ../b',
    'file delete up/secret',
    'file link -symbolic b $top/secret',
    'file link -hard b out',
    'glob ../*',
    'glob up/*',
    'file attributes out -permissions 0777',
    'file mtime out 0',
    'cd ..; open secret',
    'open shelf/a w',
    'open ../shelf/b {RDONLY CREAT}',
    'file delete ../shelf/a',
    'file rename ../shelf/a b',
    'file link -hard b ../shelf/a',
    'open sub/kept/b w',
    'file rename sub moved',
    'file rename $top/work $top/moved',
    'exec true',
    'open |true',
    '[interp create] eval [list open $top/secret]',
  ])('refuse %s', (script) => {
    const { tcl, top } = setUp();
    const before = readdirSync(top);
    expect(tcl.call('catch', script).toNumber()).toBe(1);
    expect(readdirSync(top)).toEqual(before);
    expect(readdirSync(join(top, 'shelf'))).toEqual(['a']);
  });

  test('hide what exists outside', () => {
    expect(`${setUp().tcl.eval('list [file exists ../secret] [file exists out] [file readable out]')}`).toBe(
      '0 0 0',
    );
  });
});

test('exec and the environment are granted apart, and changes stay inside', () => {
  const tcl = new Interp({ host: nodeHost({ exec: true, env: { PATH: process.env.PATH } }) });
  expect(
    `${tcl.eval('set env(TCLVM_PROBE) 1; list [lsort [array names env]] [exec sh -c {echo $TCLVM_PROBE}]')}`,
  ).toBe('{PATH TCLVM_PROBE} 1');
  expect(process.env.TCLVM_PROBE).toBeUndefined();
  expect(() => tcl.eval('socket -server x -myaddr 127.0.0.1 0')).toThrow();
});

test('dispose closes files, with their output written', () => {
  const folder = scratchFolder();
  const tcl = new Interp({ host: nodeHost() });
  tcl.call('apply', 'path {puts [open $path w] kept}', join(folder, 'a'));
  tcl.dispose();
  expect(readFileSync(join(folder, 'a'), 'utf8')).toBe('kept\n');
});

test('several binary writes to a large buffer leave it in one piece', () => {
  const sizes = [];
  const write = (bytes) => (sizes.push(bytes.length), bytes.length);
  const tcl = new Interp({ host: { stdout: { write } } });
  tcl.eval(`
    fconfigure stdout -translation binary -buffering full -buffersize 100000
    for {set i 0} {$i < 12} {incr i} {puts -nonewline [binary format Ix9996 $i]}`);
  expect(sizes).toEqual([100_000, 20_000]);
});
