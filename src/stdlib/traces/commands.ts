/** Traces on the renaming and deletion of commands. */

import type { Command } from '../../runtime/commands/command.ts';
import type { CopyableWatcher } from '../../runtime/snapshot.ts';
import type { Callback } from './callback.ts';

/** The commands whose rename traces are running. Renaming one again from there fires nothing. */
const renaming = new WeakSet<Command>();

export class CommandTrace implements CopyableWatcher {
  constructor(
    private readonly command: Command,
    readonly events: readonly string[],
    readonly callback: Callback,
  ) {}

  renamed(oldFullName: string, newFullName: string): void {
    if (renaming.has(this.command)) return;
    renaming.add(this.command);
    this.fire(oldFullName, newFullName, 'rename');
    renaming.delete(this.command);
  }

  deleted(): void {
    this.fire(this.command.fullName, '', 'delete');
  }

  snapshot(): (copy: Command) => void {
    const { events, callback } = this;
    return (copy) => copy.watch(new CommandTrace(copy, events, callback));
  }

  /** Errors are ignored. */
  private fire(oldName: string, newName: string, event: string): void {
    const { namespace, watchers } = this.command;
    if (!this.events.includes(event) || !watchers?.includes(this)) return;
    namespace.interp.runNow(() => this.callback.call(namespace.interp, [oldName, newName, event]));
  }
}
