// What the browser test runs in the page.

import { Interp } from 'tclvm';

const { Function: RealFunction } = globalThis;
let generated = 0;
globalThis.Function = new Proxy(RealFunction, {
  construct(target, args) {
    const made = new target(...args);
    generated++;
    return made;
  },
});

async function exercise() {
  let output = '';
  const tcl = new Interp({ stdout: (text) => (output += text), files: { 'a.tcl': 'puts é' } });
  tcl.define('later', ([value]) => new Promise((resolve) => setTimeout(resolve, 1, value)));
  tcl.define('through', async ([script], interp) => (await null, interp.evalAsync(script)));
  tcl.eval('source a.tcl; proc fib {n} {expr {$n < 2 ? $n : [fib [incr n -1]] + [fib [incr n -1]]}}');
  const limited = tcl.snapshot().spawn({ limits: { steps: 100 } });
  new Interp().eval('puts {to the console}');
  return {
    fib: tcl.call('fib', 22).toNumber(),
    waited: `${await tcl.evalAsync('after 1 {set v [through {later a}]}; vwait v; set v')}`,
    slept: `${tcl.eval('after 2; zlib inflate [zlib deflate [clock format 0 -gmt 1 -format %Y]]')}`,
    limit: await limited.callAsync('fib', 22).catch((error) => error.limit),
    aborted: await tcl
      .evalAsync('while 1 {}', { signal: AbortSignal.timeout(20) })
      .catch((error) => error.name),
    output,
    usedJit: generated > 0,
  };
}

globalThis.outcome = exercise();
