/** Calls per second through the built library. */

import { createRequire } from 'node:module';
import Benchmark from 'benchmark';
import { markdownTable } from '../../scripts/markdown.ts';
import type * as Library from '../../src/api/index.ts';
import { whole } from './statistics.ts';

export function libraryTable(): string {
  const { Interp }: typeof Library = createRequire(import.meta.url)('tclvm');
  const tcl = new Interp();
  tcl.define('echo', ([value]) => value);
  tcl.eval('proc twice {x} {expr {2 * $x}}; set user {name Ann age 21}');
  const compiled = tcl.compile('twice [dict get $user age]');
  const actions: Record<string, () => Library.TclValue> = {
    '`call` of a proc': () => tcl.call('twice', 21),
    '`run` of a compiled script': () => compiled.run(),
    '`eval` of a known script': () => tcl.eval('twice 21'),
    '`eval` that calls JavaScript': () => tcl.eval('echo 42'),
    '`new Interp` and one `eval`': () => new Interp().eval('expr {6 * 7}'),
  };
  const rows = Object.entries(actions).map(([name, action]) => {
    if (action().toNumber() !== 42) throw new Error(`${name} gave a wrong result`);
    const { hz, stats } = new Benchmark(action, { maxTime: 1 }).run();
    return [name, whole(hz), `±${stats.rme.toFixed(1)}%`];
  });
  return markdownTable([['library', 'calls per second', 'margin'], ...rows]);
}
