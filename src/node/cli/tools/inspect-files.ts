/** `--check` and `--disassemble`, which read files and run nothing. */

import { attempt, Completion } from '../../../runtime/completion.ts';
import { readScript } from '../../../stdlib/files/script.ts';
import { standardLibrary } from '../../../stdlib/index.ts';
import { checkSyntax, disassembleScript } from '../../../vm/inspect.ts';
import type { Options } from '../options.ts';
import { positionAt } from '../position.ts';
import type { Shell } from '../shell.ts';

/** Gives the exit status: 1 if a file cannot be read, or `inspect` finds fault with one. */
function inspectEach(
  shell: Shell,
  { args, encoding }: Options,
  inspect: (text: string, file: string) => boolean,
): number {
  let status = 0;
  for (const file of args) {
    const sound = attempt(() => inspect(readScript(shell.interp, file, encoding), file));
    if (sound instanceof Completion) shell.print('stderr', `${sound.value}\n`);
    if (sound !== true) status = 1;
  }
  return status;
}

export function checkFiles(shell: Shell, options: Options): number {
  return inspectEach(shell, options, (text, file) => {
    const faults = checkSyntax(text, standardLibrary);
    for (const { message, offset } of faults) {
      const { line, column } = positionAt(text, offset);
      shell.print('stdout', `${file}:${line}:${column}: ${message.split('\n')[0]}\n`);
    }
    return faults.length === 0;
  });
}

export function disassembleFiles(shell: Shell, options: Options): number {
  return inspectEach(shell, options, (text, file) => {
    if (options.args.length > 1) shell.print('stdout', `==> ${file} <==\n`);
    shell.print('stdout', disassembleScript(text, standardLibrary));
    return true;
  });
}
