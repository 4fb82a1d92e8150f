/**
 * A namespace and a command that share a generated name, as those of a new object do, before their parent lists them.
 *
 * Entering them in tables and taking them out again is half the cost of a short-lived object. So the parent lists its
 * newcomers only when something is looked for there. Until then nothing can have traced, imported or renamed them.
 * The name that scripts are given has this as its cached form, so calling it needs no lookup.
 */

import type { Command } from './commands/command.ts';
import type { Interpreter } from './interpreter.ts';
import type { Namespace } from './namespace.ts';
import type { Roster, Seat } from './roster.ts';
import { TclText } from './values/text.ts';
import type { Value } from './values/value.ts';

export class Newcomer {
  readonly fullName: TclText;
  private readonly seat: Seat<Newcomer>;

  constructor(
    readonly namespace: Namespace,
    readonly command: Command,
    /** Does whatever else was put off. */
    readonly onListed: (newcomer: Newcomer) => void,
    waiting: Roster<Newcomer>,
  ) {
    this.fullName = new TclText(namespace.fullName);
    this.fullName.form = this;
    this.seat = waiting.add(this);
  }

  /** Call when they are listed, or gone. */
  leave(): void {
    this.seat.leave();
    this.fullName.form = this.command.newcomer = undefined;
  }
}

/** The command that a name means in `interp`, if the value itself can tell. */
export function newcomerNamed(name: Value, interp: Interpreter): Command | undefined {
  if (typeof name !== 'object') return undefined;
  const { form } = name;
  return form instanceof Newcomer && form.namespace.interp === interp ? form.command : undefined;
}
