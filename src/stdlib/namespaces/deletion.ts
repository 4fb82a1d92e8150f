/**
 * Deleting namespaces.
 *
 * A namespace in which code is running loses its name at once, but keeps its variables and commands
 * until the last of that code has ended.
 */

import type { Command } from '../../runtime/commands/command.ts';
import { Imported } from '../../runtime/commands/imported.ts';
import { deleteCommand } from '../../runtime/commands/table.ts';
import type { Frame } from '../../runtime/frame.ts';
import type { Namespace, NamespaceTemplate } from '../../runtime/namespace.ts';
import type { Newcomer } from '../../runtime/newcomer.ts';
import { destroyTable } from '../../runtime/variables/access.ts';
import { inDeletionOrder } from '../../runtime/variables/hash-order.ts';
import { LocalTable, VariableTable } from '../../runtime/variables/table.ts';
import { addTrace } from '../../runtime/variables/traces.ts';

const NONE: readonly never[] = [];

/** The namespaces that have been deleted but not yet emptied. */
const lingering = new WeakSet<Namespace>();

export function deleteNamespace(namespace: Namespace): void {
  if (namespace.deleted) return;
  const callbacks = namespace.onDelete;
  namespace.onDelete = undefined;
  callbacks?.forEach((callback) => callback());
  deleteUnusedEnsembles(namespace);
  if (namespace.deleted) return;
  namespace.deleted = true;
  namespace.unknownHandler = undefined;
  namespace.pathUsers?.members.forEach((other) =>
    other.setPath(other.path.filter((used) => used !== namespace)),
  );
  const user = outermostUser(namespace);
  if (user === undefined) return empty(namespace);
  lingering.add(namespace);
  forgetVariables(namespace);
  unlink(namespace);
  forgetCommands(namespace);
  if (user.scope === user && isWatched(namespace)) whenReturned(user, () => finishDeletion(namespace));
}

/** One that has been used is in `onDelete`. */
function deleteUnusedEnsembles({ template, interp }: Namespace): void {
  template?.ensembles?.forEach((definition, fullName) => {
    const command = interp.global.findCommand(fullName);
    if (command?.definition === definition) deleteCommand(command);
  });
}

/** Call when code has stopped running in a deleted namespace. */
export function finishDeletion(namespace: Namespace): void {
  if (outermostUser(namespace) === undefined && lingering.delete(namespace)) empty(namespace);
}

/** Whether deleting it would run no script and leave nothing for later. */
export function isInert(namespace: Namespace): boolean {
  return namespace.isBare && !namespace.variables.hasTraces && outermostUser(namespace) === undefined;
}

/** `deleteNamespace` and `deleteCommand`, for a newcomer that is inert. */
export function deleteNewcomer(newcomer: Newcomer): void {
  const { namespace, command } = newcomer;
  command.namespace.dismiss(newcomer);
  namespace.deleted = command.deleted = true;
  namespace.unknownHandler = undefined;
  namespace.exports = NONE;
  namespace.dropTemplate();
  namespace.setPath(NONE);
  emptyVariables(namespace);
}

function outermostUser(namespace: Namespace): Frame | undefined {
  if (namespace.parent === undefined) return undefined;
  let user: Frame | undefined;
  for (let frame: Frame | undefined = namespace.interp.frame; frame !== undefined; frame = frame.parent) {
    if (frame.namespace === namespace) user = frame;
  }
  return user;
}

/** Whether a script could notice the namespace being emptied. If not, the garbage collector does it. */
function isWatched(namespace: Namespace): boolean {
  return (
    namespace.variables.traced ||
    namespace.onDelete !== undefined ||
    hasEnsembles(namespace.template) ||
    namespace.madeCommands().some(isKnownElsewhere) ||
    namespace.madeChildren().some(isWatched)
  );
}

function hasEnsembles(template: NamespaceTemplate | undefined): boolean {
  if (template === undefined) return false;
  return template.ensembles !== undefined || [...template.children.values()].some(hasEnsembles);
}

function isKnownElsewhere({ watchers, importers, definition }: Command): boolean {
  return Boolean(watchers?.length || importers?.size) || definition instanceof Imported;
}

/** No script can name a local with colons in it, so the trace fires only when the proc returns. */
function whenReturned(frame: Frame, action: () => void): void {
  const sentinel = (frame.extraLocals ??= new LocalTable()).obtain('::');
  addTrace(frame.namespace.interp, sentinel, { events: ['unset'], fire: action });
}

function unlink(namespace: Namespace): void {
  const { parent, name } = namespace;
  if (parent?.child(name) === namespace) parent.removeChild(name);
}

/** The variables live on, but their qualified names no longer lead to them. */
function forgetVariables({ interp }: Namespace): void {
  interp.variableEpoch++;
  for (let frame: Frame | undefined = interp.frame; frame !== undefined; frame = frame.parent)
    if (frame.unpacked !== undefined) frame.code?.unbind(frame.unpacked);
}

/** The commands live on, but their full names no longer lead to them. */
function forgetCommands(namespace: Namespace): void {
  for (const command of namespace.madeCommands())
    namespace.interp.commandChanged(namespace, command.name, command);
  for (const child of namespace.madeChildren()) forgetCommands(child);
}

function empty(namespace: Namespace): void {
  const isGlobal = namespace.parent === undefined;
  emptyVariables(namespace);
  const hasMore = !namespace.isBare || namespace.template !== undefined;
  if (hasMore) deleteCommands(namespace);
  // Its children keep their variables for a little longer, and a trace may have made more here.
  if (hasMore && (namespace.madeChildren().length > 0 || namespace.variables.size > 0))
    namespace.interp.variableEpoch++;
  unlink(namespace);
  if (namespace.path.length > 0) namespace.setPath(NONE);
  if (hasMore) deleteChildren(namespace);
  emptyVariables(namespace);
  namespace.exports = NONE;
  if (!isGlobal) return;
  namespace.deleted = false;
  namespace.variables = new VariableTable(false);
}

function deleteCommands(namespace: Namespace): void {
  // A deletion trace may make more commands.
  for (let names = namespace.commandNames(); names.length > 0; names = namespace.commandNames()) {
    for (const name of inDeletionOrder(names)) {
      const command = namespace.command(name);
      if (command === undefined) continue;
      deleteCommand(command);
      // While its rename traces run, a command has its old name as well.
      if (namespace.command(name) === command) namespace.bind(name, undefined);
    }
  }
}

function deleteChildren(namespace: Namespace): void {
  for (const name of inDeletionOrder(namespace.childNames())) {
    const child = namespace.child(name);
    if (child !== undefined) deleteNamespace(child);
  }
}

function emptyVariables(namespace: Namespace): void {
  const { interp, variables } = namespace;
  // One that its template has yet to make would outlive the others. The global table is replaced instead.
  const { size } = namespace.parent === undefined ? variables : variables.all();
  if (size > 0) destroyTable(interp, variables, namespace);
  variables.deleted = true;
}
