/** The `tclvm` command. */

import { readFileSync, writeSync } from 'node:fs';
import { Completion } from '../../runtime/completion.ts';
import { contextNamed } from '../../runtime/frame.ts';
import { errorInfoOf, finishTopLevel } from '../../runtime/return-options.ts';
import { listOf } from '../../runtime/values/list.ts';
import { TclText } from '../../runtime/values/text.ts';
import { standardLibrary } from '../../stdlib/index.ts';
import type { JitMode } from '../../vm/engine.ts';
import { Machine } from '../../vm/machine.ts';
import { systemHost } from '../host/index.ts';

export function main(args: string[]): void {
  let jit = (process.env.TCLVM_JIT ?? 'hot') as JitMode;
  if (args[0] === '--no-jit') {
    jit = 'off';
    args.shift();
  }
  const machine = new Machine(standardLibrary, systemHost(true), { jit });
  const first = args.shift() ?? '/dev/stdin';
  const file = first === '-e' ? undefined : first;
  const text = file === undefined ? (args.shift() ?? '') : readFileSync(file, 'utf8');
  machine.setVar('argv0', first);
  machine.setVar('argc', args.length);
  machine.setVar('argv', listOf(args));
  machine.setVar('tcl_interactive', 0);
  const script = new TclText(text, { file, line: 1 });
  const context = file === undefined ? undefined : contextNamed(`file "${file}"`);
  const result = finishTopLevel(machine.runNow(() => machine.evaluateTopLevel(script, undefined, context)));
  const failed = result instanceof Completion;
  if (failed) writeSync(2, `${errorInfoOf(result)}\n`);
  process.exitCode = failed ? 1 : 0;
  machine.runNow(() => machine.invoke('exit', [failed ? 1 : 0]));
}
