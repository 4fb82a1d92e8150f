import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';
import { nodeHost } from '../../src/node/index.ts';
import { scratchFolder } from '../support/tclvm.js';
import { TIERS } from './support.js';

const SET_UP = `
  for {set i 0} {$i < 40} {incr i} {lappend list [list $i x]; dict set dict k$i [list $i]; append text [string repeat $i 40]}
  array set table {a 1 b {2 3}}
  upvar 0 table(a) first list same
  namespace eval lib {
    variable count 0
    variable declared
    namespace export next
    proc next {} {variable count; incr count}
    namespace ensemble create
  }
  namespace eval user {namespace path ::lib; namespace unknown {list missing}}
  namespace eval odd {proc llength args {return odd}; proc size {} {llength {1 2}}}
  namespace import lib::next
  interp alias {} pair {} list 1
  set log {}
  set watched 0
  trace add variable watched write {apply {args {lappend ::log written}}}
  proc traced {} {return 1}
  trace add execution traced enter {apply {args {lappend ::log entered}}}
  trace add command traced {rename delete} {apply {args {lappend ::log gone}}}
  oo::class create Counter {variable n; constructor {} {set n 0}; method up {} {my Step}; method Step {} {incr n}}
  oo::class create Twice {superclass Counter; method up {} {next; next}}
  Twice create counter
  set unnamed [Counter new]
  package provide mine 1.0
  rename lreverse backwards
`;

const PROBES = [
  'list $list $dict $text $first [llength $same] [array get table]',
  'list [next] [lib next] [namespace eval user next] [namespace eval user nothing] [info vars lib::*]',
  'list [odd::size] [pair 2] [backwards {1 2}] [catch {lreverse {1 2}}] [llength {1 2}]',
  'incr watched; traced; set log',
  'list [counter up] [[Counter new] up] [info class subclasses Counter] [info object class counter]',
  'list [$unnamed up] [info object class $unnamed]',
  'list [package provide mine] [lsort [info procs]] [namespace origin next] [expr {1 / 3.0}]',
];

const CHANGES = [
  'lappend list new',
  'lset list 3 0 changed',
  'set same [lrange $same 1 end-1]',
  'dict set dict k1 changed',
  'dict lappend dict k2 more',
  'dict unset dict k3',
  'append text more',
  'incr first',
  'unset table',
  'unset list',
  'set table(c) 3',
  'next',
  'rename lib::next {}',
  'namespace delete lib',
  'proc lib::next {} {return other}',
  'rename pair {}',
  'incr watched',
  'unset watched',
  'traced',
  'rename traced {}',
  'counter up',
  'counter destroy',
  '$unnamed up',
  '$unnamed destroy',
  'Counter destroy',
  'oo::define Counter method Step {} {return 9}',
  'oo::objdefine counter method up {} {return own}',
  'package forget mine',
  'proc llength args {return 0}',
  'rename odd::llength {}',
  'set tcl_precision 4',
  'namespace ensemble configure lib -map {next ::list}',
  'namespace eval user {namespace path {}}',
];

const play = (tcl, scripts) =>
  scripts.map((script) => `${tcl.call('catch', script, 'result')} ${tcl.getVar('result')}`);

describe.each(TIERS)('jit %s', (jit) => {
  function original() {
    const tcl = new Interp({ jit });
    tcl.eval(SET_UP);
    return tcl;
  }

  test('a copy behaves as its original would, and changes neither the template nor the original', () => {
    const source = original();
    const template = source.snapshot();
    const untouched = play(original(), PROBES);
    expect(untouched.filter((answer) => !answer.startsWith('0 '))).toEqual([]);
    const holds = (changes, again) => {
      let copy = template.spawn();
      const answers = play(copy, changes);
      if (again) copy = copy.snapshot().spawn();
      expect([...answers, ...play(copy, PROBES)]).toEqual(play(original(), [...changes, ...PROBES]));
      expect(play(template.spawn(), PROBES)).toEqual(untouched);
    };
    const changes = fc.array(fc.constantFrom(...CHANGES), { maxLength: 6 });
    const canCopy = (scripts, again) => holds(scripts, again && !scripts.includes('unset table'));
    fc.assert(fc.property(changes, fc.boolean(), canCopy), { seed: 5, numRuns: 60 });
    expect(play(source, PROBES)).toEqual(untouched);
  });

  test('what the original does later does not reach the template', () => {
    const source = original();
    const template = source.snapshot();
    play(source, CHANGES);
    source.dispose();
    expect(play(template.spawn(), PROBES)).toEqual(play(original(), PROBES));
  });

  test('removed built-ins stay removed, inlined ones too', () => {
    const tcl = new Interp({ jit });
    tcl.remove('lindex', '::tcl::string::length');
    tcl.eval('namespace delete ::tcl::mathfunc');
    const copy = tcl.snapshot().spawn();
    for (const script of ['lindex a 0', 'string length a', 'expr {abs(1)}'])
      expect(() => copy.eval(`apply {{} {${script}}}`)).toThrow('invalid command name');
  });
});

test('an ensemble that a copy has not used still ends with its namespace', () => {
  const tcl = new Interp();
  tcl.eval('namespace eval lib {namespace ensemble create; namespace ensemble create -command ::far::away}');
  const template = tcl.snapshot();
  const script = 'namespace delete lib; list [info commands lib] [info commands far::*]';
  expect(`${template.spawn().eval(script)}`).toBe('{} {}');
  expect(`${template.spawn().snapshot().spawn().eval(script)}`).toBe('{} {}');
});

test.each([
  ['from outside', 'namespace delete outer'],
  ['by its own proc', 'outer::leave'],
])('so does one whose namespace is inside another that is deleted %s', (_, deletion) => {
  const tcl = new Interp();
  tcl.eval(`
    namespace eval outer::inner {namespace ensemble create -command ::lib}
    proc outer::leave {} {namespace delete ::outer}`);
  expect(`${tcl.snapshot().spawn().eval(`${deletion}; info commands lib`)}`).toBe('');
});

test('a variable that a copy has not used is gone when the destructors of its namespace run', () => {
  const tcl = new Interp();
  tcl.eval(
    'namespace eval lib {variable x 1; oo::class create C {destructor {set ::saw [info exists ::lib::x]}}; C create o}',
  );
  expect(`${tcl.snapshot().spawn().eval('namespace delete lib; set saw')}`).toBe('0');
});

test('host commands and watchers get the copy that called them', () => {
  const tcl = new Interp();
  const seen = [];
  tcl.define('who', (args, interp) => void seen.push(interp));
  tcl.watch('x', (value, name, interp) => seen.push(interp));
  const copy = tcl.snapshot().spawn();
  copy.eval('who; set x 1');
  expect(seen.map((interp) => interp === copy)).toEqual([true, true]);
});

test('a copy inherits limits and output, or has its own', () => {
  const [inherited, own] = [[], []];
  const template = new Interp({ limits: { steps: 10 }, stdout: (text) => inherited.push(text) }).snapshot();
  const script = 'puts -nonewline a; for {set i 0} {$i < 50} {incr i} {}';
  expect(() => template.spawn().eval(script)).toThrow('step limit');
  template.spawn({ limits: { steps: 100 }, stdout: (text) => own.push(text) }).eval(script);
  expect([inherited, own]).toEqual([['a'], ['a']]);
});

test('each copy has its own environment and directory', () => {
  const folder = scratchFolder();
  const tcl = new Interp({ host: nodeHost({ env: { A: '1' }, folders: [folder] }) });
  tcl.eval('set env(B) 2; file mkdir sub/inner; cd sub');
  const template = tcl.snapshot();
  tcl.eval('set env(A) later');
  template.spawn().eval('set env(A) changed; unset env(B); cd inner');
  expect(`${template.spawn().eval('list $env(A) $env(B) [pwd]')}`).toBe(`1 2 ${folder}/sub`);
});

test.each([
  ['coroutine c yield', 'coroutine "::c"'],
  ['open /a', /channel "file\d+"/],
  ['interp create kid', 'kid'],
  ['after 1000 x', 'after'],
  ['zlib stream deflate', 'zlib'],
  ['oo::class create C {destructor {oo::copy [self] ::o[incr ::n]}}; C new; C destroy', 'outlived a class'],
  [
    'oo::class create C {destructor {oo::copy [self]}}; oo::objdefine [C new] mixin [oo::class create M]; M destroy',
    'outlived a class',
  ],
])('%s is refused by name', (script, name) => {
  const tcl = new Interp({ files: { a: '' } });
  tcl.eval(script);
  expect(() => tcl.snapshot()).toThrow(name);
});

test('a running interpreter is refused', () => {
  const tcl = new Interp();
  tcl.define('snap', () => void tcl.snapshot());
  expect(() => tcl.eval('snap')).toThrow('cannot snapshot a running interpreter');
});

test('built-ins that load on demand can be in a snapshot, whenever they were first used', () => {
  const tcl = new Interp();
  tcl.snapshot();
  tcl.eval('rename lsort order; info commands ::oo::define::*; namespace which ::oo::copy');
  expect(tcl.snapshot().spawn().eval('order {b a}').toString()).toBe('a b');
});
