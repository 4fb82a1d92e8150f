import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Interp } from '../../src/api/index.ts';
import { TIERS } from '../api/support.js';
import { scratchFolder } from '../support/tclvm.js';

const SECRET = 'S3CRET';

const ALL_COMMANDS = `apply {{} {
  set pending ::
  set commands {}
  while {[llength $pending]} {
    set pending [lassign $pending namespace]
    lappend pending {*}[namespace children $namespace]
    lappend commands {*}[info commands [string trimright $namespace :]::*]
  }
  return $commands
}}`;

/** Calls every command, and every subcommand that its errors name, with arguments that point at things to steal. */
function sweep(newCaller, path) {
  const baits = [path, `|touch ${path}.made`, 'TCLVM_SECRET', '::env(TCLVM_SECRET)', 'secret', '~', 'w', ''];
  const argumentLists = [[], ...baits.flatMap((bait) => [[bait], [bait, path], ['', bait], [bait, 'w']])];
  const leaks = [];
  const commands = newCaller()('eval', ALL_COMMANDS).split(' ');
  for (const command of commands) {
    const choices = /must be (.*)/.exec(newCaller()(command, '?'))?.[1].split(/,? or |, /) ?? [];
    for (const words of [[command], ...choices.map((choice) => [command, choice])]) {
      const call = newCaller();
      for (const args of argumentLists) {
        const answer = call(...words, ...args);
        if (answer.includes(SECRET) || answer.includes('internal error'))
          leaks.push([...words, ...args, answer]);
      }
    }
  }
  expect(commands.length).toBeGreaterThan(200);
  return leaks;
}

function answerOf(action) {
  try {
    return action().toString();
  } catch (error) {
    return error.message;
  }
}

const QUIET = { limits: { timeMs: 2000 }, stdout() {}, stderr() {} };

test('no command of a default interpreter reaches files, programs, the environment or another interpreter', () => {
  const folder = scratchFolder({ secret: `error ${SECRET}` });
  process.env.TCLVM_SECRET = SECRET;
  const neighbour = new Interp();
  neighbour.eval(`set secret ${SECRET}; proc secret args {return ${SECRET}}`);
  const newCaller = () => {
    const tcl = new Interp(QUIET);
    return (...words) => answerOf(() => tcl.call(...words));
  };
  expect(sweep(newCaller, join(folder, 'secret'))).toEqual([]);
  expect(readdirSync(folder)).toEqual(['secret']);
  expect(readFileSync(join(folder, 'secret'), 'utf8')).toBe(`error ${SECRET}`);
  expect(`${neighbour.eval('list $secret [secret]')}`).toBe(`${SECRET} ${SECRET}`);
  expect(newCaller()('socket', '-server', 'x', '-myaddr', '127.0.0.1', 0)).toMatch(
    /^(couldn't open socket|invalid command)/,
  );
});

describe('under a parent that has everything', () => {
  /** Sweeps a child, and returns what it stole and which parts of the host it used. */
  function sweepChild(create) {
    const used = new Set();
    // Every interpreter may read the local time zone and make a pipe.
    const spy = (part, fields = {}) =>
      new Proxy(fields, {
        get: (_, name) =>
          fields[name] ??
          ((path) => {
            if (path !== '/etc/localtime' && name !== 'pipe') used.add(part);
            throw Object.assign(new Error('EACCES'), { code: 'EACCES' });
          }),
      });
    const newCaller = () => {
      const host = {
        files: spy('files', { directory: '/', temporaryDirectory: '/' }),
        processes: spy('processes', { id: 1 }),
        network: spy('network'),
        environment: { TCLVM_SECRET: SECRET, HOME: `/${SECRET}` },
      };
      const tcl = new Interp({ ...QUIET, host });
      tcl.eval(`set secret ${SECRET}; proc secret args {return ${SECRET}}; ${create}`);
      return (...words) => answerOf(() => tcl.call('child', 'eval', words));
    };
    return { leaks: sweep(newCaller, '/secret'), used: [...used].sort() };
  }

  test('a safe child reaches nothing', () => {
    expect(sweepChild('interp create -safe child')).toEqual({ leaks: [], used: [] });
  });

  test('the same sweep sees what a trusted child reaches', () => {
    const { leaks, used } = sweepChild('interp create child');
    expect(leaks).not.toEqual([]);
    expect(used).toEqual(['files', 'network']);
  });
});

const HOSTILE = [
  ...["'", '"', '`', '\\', '\n', '\r', '\u2028', '\u2029', '\0', '*/', '//', '</script>', '\ud800'].map(
    (breaker) => `${breaker};globalThis.pwned=1;${breaker}`,
  ),
  '${globalThis.pwned=1}',
  '__proto__',
  'constructor',
  'toString',
  'hasOwnProperty',
];

describe.each(TIERS)('jit %s', (jit) => {
  test.each(HOSTILE)('%j is an ordinary name and literal', (text) => {
    const tcl = new Interp({ jit });
    const quoted = text.replace(
      /[^\w]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    const word = tcl.call('list', 'x', text).toString().slice(2);
    const body = `
      set a(${quoted}) ${word}
      upvar 0 a(${quoted}) link
      dict set d ${word} $link
      switch -- [set ${word}] {other {} ${word} {lappend r [dict get $d ${word}]}}
      foreach [list ${word}] [list "${quoted}"] {lappend r [string cat [set ${word}] ""]}
      if {"${quoted}" eq $link} {lappend r [namespace eval ${word} {namespace tail [namespace current]}]}
      try {throw [list ${word}] ${word}} trap [list ${word}] message {lappend r $message}
      return $r`;
    tcl.eval(`proc ${word} [list [list ${word}]] {${body}}`, { file: text });
    expect(tcl.eval(`apply {{} {${word} ${word}}}`).toList().map(String)).toEqual([text, text, text, text]);
    expect(globalThis.pwned).toBeUndefined();
  });
});

test.each(['__proto__', 'constructor', 'toString'])('%s finds nothing of JavaScript in any table', (name) => {
  const host = { environment: {} };
  const scripts = [
    '@',
    'set @',
    'set env(@)',
    'string @',
    'string is @ x',
    'expr {@(1)}',
    'package present @',
    'encoding convertto @ x',
    'binary encode @ x',
    'clock add 0 1 @',
    'clock format 0 -timezone :@',
    'fconfigure stdout -@',
    'puts @ x',
    'zlib @ x',
    'oo::object @',
    'return -level 0 -code @',
    'regexp {[[:@:]]} x',
    'regexp {[[.@.]]} x',
    'interp limit {} @',
    'trace add @ x y z',
    'lsort -@ {}',
    'open /@',
    'after @',
    'info object @',
    'seek stdout 0 @',
  ];
  for (const script of scripts) {
    const tcl = new Interp({ ...QUIET, host, files: {} });
    const answer = `${tcl.call('catch', script.replace('@', name), 'm')} ${tcl.getVar('m')}`;
    expect(answer, script).toMatch(/^1 /);
    expect(answer, script).not.toMatch(/internal error|native code|\[object/);
  }
});
