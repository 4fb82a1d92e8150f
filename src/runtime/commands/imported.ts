/** The commands that `namespace import` makes. */

import type { Outcome } from '../completion.ts';
import type { Interpreter } from '../interpreter.ts';
import { cannotSnapshot, type CopyableDefinition } from '../snapshot.ts';
import type { Value } from '../values/value.ts';
import type { Command, Definition } from './command.ts';

export class Imported implements CopyableDefinition {
  readonly run = runTarget;

  /** `target` changes when the command behind it is defined again. */
  constructor(public target: Command) {}

  snapshot(command: Command): (copy: Command) => Definition {
    const { fullName, namespace } = this.target;
    if (namespace.interp.global.findCommand(fullName) !== this.target)
      throw cannotSnapshot(`command "${command.fullName}"`);
    return (copy) => {
      const target = copy.namespace.findCommand(fullName) as Command;
      (target.importers ??= new Set()).add(copy);
      return new Imported(target);
    };
  }
}

function runTarget(this: Command, interp: Interpreter, name: Value, args: Value[]): Outcome {
  return (this.definition as Imported).target.run(interp, name, args);
}

/** The command at the end of a chain of imports. */
export function originOf(command: Command): Command {
  while (command.definition instanceof Imported) command = command.definition.target;
  return command;
}
