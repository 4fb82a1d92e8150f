/** Traces on the renaming and deletion of commands. */

import type { Command, CommandWatcher } from '../../runtime/commands/command.ts';
import type { Callback } from './callback.ts';

/** The commands whose rename traces are running. Renaming one again from there fires nothing. */
const renaming = new WeakSet<Command>();

export class CommandTrace implements CommandWatcher {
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

  /** Errors are ignored. */
  private fire(oldName: string, newName: string, event: string): void {
    const { namespace, watchers } = this.command;
    if (!this.events.includes(event) || !watchers?.includes(this)) return;
    namespace.interp.runNow(() => this.callback.call(namespace.interp, [oldName, newName, event]));
  }
}
