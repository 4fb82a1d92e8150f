/** Deleting an interpreter. No script runs in it any more, so no trace or destructor fires. */

import { deleteCommand } from '../../runtime/commands/table.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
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
  const namespaces = [interp.global];
  for (const namespace of namespaces) {
    for (const command of namespace.madeCommands()) if (command.watchers?.length) watched.push(command);
    for (const child of namespace.madeChildren()) namespaces.push(child);
  }
  for (const command of watched) deleteCommand(command);
  for (const [key, state] of interp.states) key.dispose?.(state, interp);
  // Compiled code is shared, and remembers the variables that it last used. They must not keep their contents alive.
  for (const namespace of namespaces)
    for (const variable of namespace.variables.variables.values()) variable.discard();
}
