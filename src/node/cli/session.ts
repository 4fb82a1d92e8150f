/** Gathers lines into commands and runs them, whether they are typed or piped in. */

import { isComplete } from '../../compiler/completeness.ts';
import { attempt, Completion } from '../../runtime/completion.ts';
import { valueOf } from '../../runtime/return-options.ts';
import { toText } from '../../runtime/values/value.ts';
import { readLine, untilReady } from '../../stdlib/channels/io.ts';
import { standardChannel } from '../../stdlib/channels/table.ts';
import { isInteractive } from '../../stdlib/history/interactive.ts';
import type { Shell } from './shell.ts';

export class Session {
  /** The lines of a command that is not complete yet. */
  pending = '';

  constructor(
    readonly shell: Shell,
    /** What to add below an error's message. */
    private readonly explain: (error: Completion) => string = () => '',
  ) {}

  accept(line: string): void {
    const command = this.pending + line;
    const complete = isComplete(`${command}\n`);
    this.pending = complete ? '' : `${command}\n`;
    if (complete) this.run(command);
  }

  private run(command: string): void {
    const { shell } = this;
    const { interp } = shell;
    if (interp.global.command('history')) interp.runNow(() => interp.invoke('::history', ['add', command]));
    const result = shell.evaluate(command);
    if (result instanceof Completion)
      return shell.print('stderr', `${toText(result.value)}\n${this.explain(result)}`);
    const text = isInteractive(interp) ? attempt(() => toText(result)) : '';
    if (text !== '') shell.print('stdout', `${toText(valueOf(text))}\n`);
  }

  /** Prints the prompt by running the script in `tcl_prompt1` or `tcl_prompt2`. False if there is none that works. */
  runPromptScript(): boolean {
    const { shell } = this;
    const script = shell.interp.findVar(
      this.pending === '' ? 'tcl_prompt1' : 'tcl_prompt2',
      shell.interp.globalScope,
    );
    if (script === undefined) return false;
    const result = shell.evaluate(script);
    shell.print('stdout', '');
    if (!(result instanceof Completion)) return true;
    shell.interp.noteCaught(result.addTrace('(script that generates prompt)'));
    shell.print('stderr', `${toText(result.value)}\n`);
    return false;
  }

  /** Takes lines from `stdin` until it ends or is closed, with no line editing. */
  readStandardInput(): void {
    const { shell } = this;
    const { interp } = shell;
    for (let isFirst = true; !interp.deleted && standardChannel(interp, 'stdin'); isFirst = false) {
      if (isInteractive(interp) && !this.runPromptScript() && this.pending === '')
        shell.print('stdout', '% ');
      const line = this.nextLine();
      if (line === undefined) return;
      this.accept(isFirst && line.startsWith('\ufeff') ? line.slice(1) : line);
    }
  }

  /** Waits for it even if the script has made `stdin` nonblocking. */
  private nextLine(): string | undefined {
    const { interp } = this.shell;
    const channel = standardChannel(interp, 'stdin');
    while (channel !== undefined) {
      const line = readLine(interp, channel);
      if (line !== -1) return line instanceof Completion ? undefined : toText(line);
      if (!channel.input.blocked) break;
      if (interp.runNow(() => untilReady(interp, channel, 'read')) instanceof Completion) break;
    }
    return undefined;
  }
}
