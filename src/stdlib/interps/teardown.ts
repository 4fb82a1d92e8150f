/** Deleting an interpreter. No script runs in it any more, so only what reaches outside it needs undoing. */

import type { Command } from '../../runtime/commands/command.ts';
import { deleteCommand } from '../../runtime/commands/table.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { knownLineage } from './lineage.ts';

export function deletedError(): Completion {
  const message = 'attempt to call eval in deleted interpreter';
  return tclError(message, 'TCL', 'IDELETE', message);
}

export function deleteInterpreter(interp: Interpreter): void {
  if (interp.deleted) return;
  interp.deleted = true;
  if (interp.frame !== interp.globalScope) interp.intercept(deletedError);
  const lineage = knownLineage(interp);
  if (lineage === undefined) return release(interp);
  lineage.parent?.children.delete(lineage.name);
  if (lineage.command !== undefined) deleteCommand(lineage.command);
  for (const child of [...lineage.children.values()]) deleteInterpreter(child.interp);
  if (lineage.visits === 0) release(interp);
  else lineage.afterVisits = () => release(interp);
}

function release(interp: Interpreter): void {
  const watched = [...(knownLineage(interp)?.hidden.values() ?? [])];
  gatherWatched(interp.global, watched);
  for (const command of watched) deleteCommand(command);
  for (const [key, state] of interp.states) key.dispose?.(state, interp);
}

function gatherWatched(root: Namespace, watched: Command[]): void {
  const pending = [root];
  for (let namespace = pending.pop(); namespace !== undefined; namespace = pending.pop()) {
    for (const command of namespace.madeCommands()) if (command.watchers?.length) watched.push(command);
    for (const child of namespace.madeChildren()) pending.push(child);
  }
}
