/** Procs, lambdas and coroutines. */

import type { Family } from '../../runtime/library.ts';
import { corotype, coroutine, infoCoroutine, inject, yieldCommand, yieldto } from './coroutines.ts';
import { disassemble } from './disassemble.ts';
import { apply } from './lambdas.ts';
import { proc, rename, tailcall } from './procs.ts';

export const proceduresFamily: Family = {
  '::': { commands: { proc, rename, tailcall, apply, coroutine, yield: yieldCommand, yieldto } },
  '::tcl::info': { commands: { coroutine: infoCoroutine } },
  '::tcl::unsupported': { commands: { corotype, disassemble, inject } },
};
