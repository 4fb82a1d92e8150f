/**
 * How things that belong to one interpreter take part in a snapshot of it.
 *
 * Built-ins, procs, ensembles, values and variable traces hold no interpreter, so spawned interpreters
 * share them. Anything else freezes itself when the snapshot is taken and returns a function that makes
 * it anew. That function must not read the original, which may have changed by then.
 *
 * Spawning restores namespaces and variables first, then each state (see `StateKey.snapshot`), then
 * commands, and last their watchers. Every command can be found by name from the start.
 */

import type { Command, CommandWatcher, Definition } from './commands/command.ts';
import { tclError, type Completion } from './completion.ts';

/** A command whose definition is neither shared nor copyable is refused by name. */
export interface CopyableDefinition extends Definition {
  /** Returns how to make the definition of `copy`, the same command in a spawned interpreter. */
  snapshot(command: Command): (copy: Command) => Definition;
}

/** Any other watcher is left out, and is for whoever added it to add again. */
export interface CopyableWatcher extends CommandWatcher {
  snapshot(command: Command): (copy: Command) => void;
}

/** `what` is such as `channel "file3"`. */
export function cannotSnapshot(what: string): Completion {
  return tclError(`cannot snapshot ${what}`, 'TCL', 'OPERATION', 'SNAPSHOT');
}
