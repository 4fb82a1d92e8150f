/** Procs, lambdas and coroutines. */

import { deferred } from '../../runtime/commands/define.ts';
import type { Family } from '../../runtime/library.ts';
import { corotype, coroutine, infoCoroutine, inject, yieldCommand, yieldto } from './coroutines.ts';
import { disassemble } from './disassemble.ts';
import { apply } from './lambdas.ts';
import { proc, rename, tailcall } from './procs.ts';

export const proceduresFamily: Family = {
  '::': {
    commands: {
      proc,
      rename,
      tailcall,
      apply,
      coroutine: deferred(() => coroutine),
      yield: deferred(() => yieldCommand),
      yieldto: deferred(() => yieldto),
    },
  },
  '::tcl::info': { commands: { coroutine: deferred(() => infoCoroutine) } },
  '::tcl::unsupported': {
    commands: {
      corotype: deferred(() => corotype),
      disassemble: deferred(() => disassemble),
      inject: deferred(() => inject),
    },
  },
};
