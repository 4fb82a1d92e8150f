/** The package entry `tclvm`. It runs in any JavaScript engine; `docs/embedding.md` is its manual. */

export { TclError, TclLimitError, type TclStackFrame } from './errors.ts';
export type { CommandOptions, HostCommand } from './host-commands.ts';
export { Interp, type Script, type Snapshot } from './interp.ts';
export type { AsyncOptions, InterpOptions, Limits, ScriptOptions, SpawnOptions } from './options.ts';
export { TclValue, type TclInput } from './value.ts';
