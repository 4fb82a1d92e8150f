/** The commands that `namespace import` makes. */

import type { Outcome } from '../completion.ts';
import type { Interpreter } from '../interpreter.ts';
import type { Value } from '../values/value.ts';
import type { Command, Definition } from './command.ts';

export class Imported implements Definition {
  readonly run = runTarget;

  /** `target` changes when the command behind it is defined again. */
  constructor(public target: Command) {}
}

function runTarget(this: Command, interp: Interpreter, name: Value, args: Value[]): Outcome {
  return (this.definition as Imported).target.run(interp, name, args);
}

/** The command at the end of a chain of imports. */
export function originOf(command: Command): Command {
  while (command.definition instanceof Imported) command = command.definition.target;
  return command;
}
