/** What a safe interpreter goes without. */

import { Command, type Definition } from '../../runtime/commands/command.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { hide, keepHidden } from './hidden.ts';
import { lineageOf } from './lineage.ts';

const HIDDEN = 'cd encoding exec exit fconfigure file glob load open pwd socket source unload';
/** The procs that other interpreters start with. Sourcing `init.tcl` brings them back. */
export const STARTING_PROCS = [
  'auto_execok',
  'auto_import',
  'auto_load',
  'auto_load_index',
  'auto_qualify',
  'tclLog',
  'unknown',
];
/** The subcommands of hidden ensembles that can still be called by their full names. */
const HARMLESS = {
  file: ['channels', 'join', 'pathtype', 'separator', 'split', 'system'],
  encoding: ['convertfrom', 'convertto', 'names', 'system'],
};

function refusal(ensemble: string, subcommand: string): Definition {
  const message = `not allowed to invoke subcommand ${subcommand} of ${ensemble}`;
  return { run: () => tclError(message, 'TCL', 'SAFE', 'SUBCOMMAND') };
}

export function makeSafe(interp: Interpreter): void {
  const { global } = interp;
  lineageOf(interp).safe = true;
  for (const name of HIDDEN.split(' ')) if (global.command(name)) hide(interp, name, name);
  for (const name of STARTING_PROCS) global.bind(name, undefined);
  for (const [ensemble, harmless] of Object.entries(HARMLESS)) {
    const namespace = global.descend(['tcl', ensemble]);
    for (const name of namespace?.commandNames() ?? []) {
      const part = namespace?.command(name);
      if (part === undefined || harmless.includes(name)) continue;
      keepHidden(interp, new Command(global, name, part.definition), `tcl:${ensemble}:${name}`);
      part.redefine(refusal(ensemble, name));
    }
  }
}
