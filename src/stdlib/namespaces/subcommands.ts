/** Commands such as `package` and `interp`, which have subcommands but are not ensembles that a script can change. */

import type { Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { CalledAs, choose } from '../../runtime/commands/usage.ts';
import { toText } from '../../runtime/values/value.ts';

export function withSubcommands(
  usage: string,
  subcommands: Readonly<Record<string, Definition>>,
): Definition {
  let names: string[] | undefined;
  return command(usage, (args, interp, name, self) => {
    const chosen = choose(args[0], (names ??= Object.keys(subcommands)));
    return subcommands[chosen].run.call(
      self,
      interp,
      new CalledAs(toText(name), [name, chosen]),
      args.slice(1),
    );
  });
}
