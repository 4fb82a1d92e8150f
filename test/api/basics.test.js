import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Interp, TclError } from '../../src/api/index.ts';
import { thrownBy, TIERS } from './support.js';

describe('values', () => {
  const tcl = new Interp();
  tcl.eval('proc same {x} {return $x}');

  test.each([
    ['a b', 'a b'],
    [42, '42'],
    [-0, '0'],
    [1.5, '1.5'],
    [1e300, '1e+300'],
    [Infinity, 'Inf'],
    [5n, '5'],
    [2n ** 70n, '1180591620717411303424'],
    [true, '1'],
    [null, ''],
    [[1, ['a b', ''], {}], '1 {{a b} {}} {}'],
    [{ 1: 'x', b: [true] }, '1 x b 1'],
    [
      new Map([
        [1, 'a'],
        ['1', 'b'],
      ]),
      '1 b',
    ],
    [JSON.parse('{"__proto__": "p"}'), '__proto__ p'],
    [Buffer.from('hi'), 'hi'],
  ])('%o goes in as %j', (input, text) => {
    expect(tcl.call('same', input).toString()).toBe(text);
  });

  test('keys of an object are found however they are spelled', () => {
    expect(tcl.call('dict', 'get', { 7: 'seven', '07': 'padded' }, '7').toString()).toBe('seven');
  });

  test('what has no Tcl form is refused', () => {
    const circular = {};
    circular.self = circular;
    for (const input of [() => 1, Symbol('s'), new Date(), [new URL('file:///')], circular])
      expect(() => tcl.call('same', input)).toThrow(TypeError);
  });

  test('bytes are copied both ways', () => {
    const bytes = new Uint8Array([1, 2]);
    const value = tcl.call('same', bytes);
    bytes[0] = value.toBytes()[1] = 9;
    expect(value.toBytes()).toEqual(new Uint8Array([1, 2]));
  });

  test('a result does not change with its variable', () => {
    const before = tcl.eval('set l [lrepeat 20 a]; lappend l b');
    tcl.eval('lset l 0 z; lappend l c');
    expect(before.toList().join('')).toBe(`${'a'.repeat(20)}b`);
  });

  test.each([
    ['toNumber', 'expected floating-point number but got "{x"'],
    ['toBigInt', 'expected integer but got "{x"'],
    ['toBoolean', 'expected boolean value but got "{x"'],
    ['toList', 'unmatched open brace in list'],
    ['toDict', 'unmatched open brace in dict'],
  ])('%s throws a TclError', (method, message) => {
    const error = thrownBy(() => tcl.call('same', '{x')[method]());
    expect(error).toBeInstanceOf(TclError);
    expect(error.message).toBe(message);
  });

  test('any strings survive as a list', () => {
    const survives = (words) => {
      const text = tcl.call('same', words).toString();
      expect(tcl.call('same', text).toList().map(String)).toEqual(words);
    };
    fc.assert(fc.property(fc.array(fc.string({ unit: fc.constantFrom(...'a {}"\\$[\n#;') })), survives), {
      seed: 1,
    });
  });
});

describe.each(TIERS)('jit %s', (jit) => {
  test('an error carries its place, and the interpreter goes on', () => {
    const tcl = new Interp({ jit });
    tcl.eval('proc inner {} {\n  expr {1 / 0}\n}\nproc outer {} {\n  inner\n}', { file: 'lib.tcl' });
    const error = thrownBy(() => tcl.eval('\nouter', { file: 'main.tcl' }));
    expect(error).toMatchObject({ errorCode: 'ARITH DIVZERO {divide by zero}', file: 'lib.tcl', line: 2 });
    expect(error.errorInfo).toContain('(procedure "inner" line 2)');
    expect(error.callStack.map(({ command, file, line }) => `${file}:${line} ${command}`)).toEqual([
      'lib.tcl:2 expr {1 / 0}',
      'lib.tcl:5 inner',
      'main.tcl:2 outer',
    ]);
    expect(tcl.getVar('errorCode').toString()).toBe(error.errorCode);
  });

  test('return and break at the top level', () => {
    const tcl = new Interp({ jit });
    expect(tcl.eval('return 3; error no').toNumber()).toBe(3);
    expect(() => tcl.eval('break')).toThrow('invoked "break" outside of a loop');
  });

  test("a host command sees its caller's variables", () => {
    const tcl = new Interp({ jit });
    tcl.define('double', ([name], interp) =>
      interp.setVar(`${name}`, 2 * interp.getVar(`${name}`).toNumber()),
    );
    expect(tcl.eval('proc f {x} {double x; double x; return $x}; f 3').toNumber()).toBe(12);
    expect(tcl.getVar('x')).toBeUndefined();
  });

  test('whatever a host command throws is a Tcl error with that cause', () => {
    const tcl = new Interp({ jit });
    for (const thrown of [new RangeError('bad'), 'text', Object.create(null), 7]) {
      tcl.define('fail', () => {
        throw thrown;
      });
      expect(tcl.eval('catch fail').toNumber()).toBe(1);
      expect(thrownBy(() => tcl.eval('proc f {} fail; f')).cause).toBe(thrown);
    }
  });

  test('an error keeps its code and trace through a host command', () => {
    const tcl = new Interp({ jit });
    tcl.define('through', ([script], interp) => interp.eval(script));
    const error = thrownBy(() => tcl.eval('through {throw {A B} oops}'));
    expect(error.errorCode).toBe('A B');
    expect(error.errorInfo).toMatch(/"throw \{A B\} oops"\n {4}invoked from within\n"through/);
  });

  test('endless recursion through a host command is an ordinary error', () => {
    const tcl = new Interp({ jit, limits: { depth: 1e6 } });
    tcl.define('again', (args, interp) => interp.eval('again'));
    expect(() => tcl.eval('again')).toThrow('too many nested evaluations');
    expect(tcl.eval('info level').toNumber()).toBe(0);
  });

  describe('a generator', () => {
    const setUp = () => {
      const tcl = new Interp({ jit });
      const log = [];
      const times = function* ([count, body]) {
        for (let turn = 0; turn < count.toNumber(); turn++) yield body;
      };
      tcl.define('times', times, { loop: true });
      tcl.define('guarded', function* ([body]) {
        try {
          return yield body;
        } catch (error) {
          log.push(error.message);
          throw error;
        } finally {
          log.push('closed');
        }
      });
      return { tcl, log };
    };

    test('honours break, continue and return', () => {
      const { tcl } = setUp();
      const script = 'times 9 {if {[incr i] == 2} continue; if {$i == 5} break; lappend l $i}; set l';
      expect(tcl.eval(script).toString()).toBe('1 3 4');
      expect(tcl.eval('proc f {} {times 9 {return early}; return late}; f').toString()).toBe('early');
    });

    test('that is no loop passes break on, and is closed', () => {
      const { tcl, log } = setUp();
      expect(tcl.eval('foreach i {1 2} {guarded break}; list $i [guarded {list ok}]').toString()).toBe(
        '1 ok',
      );
      expect(thrownBy(() => tcl.eval('guarded {throw X bad}')).errorCode).toBe('X');
      expect(log).toEqual(['closed', 'closed', 'bad', 'closed']);
    });

    test('can be left by yield', () => {
      const { tcl } = setUp();
      expect(tcl.eval('list [coroutine c times 3 {yield [incr n]}] [c] [c]').toString()).toBe('1 2 3');
    });
  });

  test('math functions check their arguments', () => {
    const tcl = new Interp({ jit });
    tcl.defineFunction('half', (x) => x / 2);
    expect(tcl.eval('expr {half(3) + half(4)}').toString()).toBe('3.5');
    expect(() => tcl.eval('expr {half(1, 2)}')).toThrow('too many arguments for math function "half"');
    expect(() => tcl.eval('expr {half("a")}')).toThrow('expected floating-point number but got "a"');
  });

  test('a watcher sees elements, writes through upvar, and writes after unset', () => {
    const tcl = new Interp({ jit });
    const seen = [];
    const watcher = (value, name) => seen.push(`${name}=${value}`);
    const stop = tcl.watch('x', watcher);
    tcl.watch('a', watcher);
    tcl.eval('proc f {} {upvar x y; set y 1}; f; unset x; set x 2; set a(k) 3; unset a(k)');
    stop();
    tcl.eval('set x 4');
    expect(seen).toEqual(['x=1', 'x=undefined', 'x=2', 'a(k)=3', 'a(k)=undefined']);
  });
});

test('a package loads once, on demand', async () => {
  const tcl = new Interp();
  let loads = 0;
  tcl.definePackage('p', '2.1', async (interp) => interp.setVar('::loaded', await ++loads));
  expect(loads).toBe(0);
  expect(`${await tcl.evalAsync('list [package require p] [package require p 2] $loaded')}`).toBe(
    '2.1 2.1 1',
  );
});

test('each interpreter has its own tcl_precision', () => {
  const [one, other] = [new Interp(), new Interp()];
  one.define('other', () => other.eval('expr {1 / 3.0}').toString());
  expect(`${one.eval('set tcl_precision 3; list [other] [expr {1 / 3.0}]')}`).toBe(
    '0.3333333333333333 0.333',
  );
});

test('tcl_precision leaves no mark on the bytecode that interpreters share', () => {
  const script = 'join [list [expr {3.14159}] [expr {max(1, 3.14159)}]]';
  const results = [3, 3, 3, 0].map((digits) => {
    const tcl = new Interp();
    tcl.setVar('tcl_precision', digits);
    return tcl.eval(script).toString();
  });
  expect(results).toEqual(['3.14 3.14', '3.14 3.14', '3.14 3.14', '3.14159 3.14159']);
});

test('exit ends only the script, even through a host command', () => {
  const tcl = new Interp();
  tcl.define('through', ([script], interp) => interp.eval(script));
  expect(thrownBy(() => tcl.eval('catch {through {exit 3}}; set after 1'))).toBeInstanceOf(TclError);
  expect(tcl.getVar('after')).toBeUndefined();
});

test('misuse is reported', () => {
  expect(() => new Interp({ limit: {} })).toThrow('unknown option "limit"');
  expect(() => new Interp({ limits: { time: 5 } })).toThrow('unknown limit "time"');
  expect(() => new Interp({ limits: { steps: NaN } })).toThrow('limits.steps must be a positive number');
  expect(() => new Interp().eval(5)).toThrow('a script must be a string');
  expect(() => new Interp().define('x')).toThrow('a command must be a function');
  expect(() => new Interp().remove('nothing')).toThrow(`can't delete "nothing"`);
});

test('a host command may dispose of its interpreter', () => {
  const tcl = new Interp();
  tcl.define('quit', () => tcl.dispose());
  expect(() => tcl.eval('catch quit; while 1 {}')).toThrow('deleted interpreter');
  tcl.dispose();
});
