/** The shell at a terminal: line editing, completion, lasting history and Ctrl-C. */

import { openSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ReadStream, WriteStream } from 'node:tty';
import { attempt, Completion } from '../../../runtime/completion.ts';
import type { Stream } from '../../../runtime/host.ts';
import { standardChannel } from '../../../stdlib/channels/table.ts';
import { isInteractive } from '../../../stdlib/history/interactive.ts';
import { Session } from '../session.ts';
import type { Shell } from '../shell.ts';
import { complete } from './completion.ts';
import { adviceOn } from './error-report.ts';
import { LINES_KEPT, loadLines, saveLine } from './history-file.ts';
import { Interrupts } from './interrupts.ts';

/** Node makes a terminal that it reads non-blocking, so the editor opens its own and leaves `stdin` to scripts. */
function openTerminal(): [ReadStream, WriteStream] {
  const input = attempt(() => new ReadStream(openSync('/dev/tty', 'r')));
  return [input instanceof Completion ? process.stdin : input, process.stdout];
}

/** A prompt script prints its prompt, but the editor needs it as text, to draw the line again. */
function promptOf(session: Session): string {
  const { shell } = session;
  if (!isInteractive(shell.interp)) return '';
  shell.print('stdout', '');
  const stdout = shell.interp.host.stdout as Stream;
  const { write } = stdout;
  const printed: Buffer[] = [];
  stdout.write = (bytes) => printed[printed.push(Buffer.from(bytes)) - 1].length;
  const worked = session.runPromptScript();
  stdout.write = write;
  if (worked) return Buffer.concat(printed).toString();
  return session.pending === '' ? '% ' : '> ';
}

export function editLines(shell: Shell): void {
  const { interp } = shell;
  const session = new Session(shell, (error) => adviceOn(interp, error));
  const interrupts = new Interrupts();
  const [input, output] = openTerminal();
  const editor = createInterface({
    input,
    output,
    terminal: true,
    history: loadLines(),
    historySize: LINES_KEPT,
    completer: (line: string) => complete(interp, line),
  });

  const prompt = (): void => {
    interrupts.reset();
    if (standardChannel(interp, 'stdin') === undefined) return shell.exit(0);
    editor.setPrompt(promptOf(session));
    input.setRawMode(true);
    // A row of spaces wraps only if output was left without a newline, which the prompt would then erase.
    output.write(`${' '.repeat(output.columns)}\r`);
    editor.prompt();
  };
  // Node's readline adds pasted text at the end of the line, wherever the cursor is, unless this is set.
  input.prependListener('keypress', (key) => {
    if (key !== '\t' && editor.cursor < editor.line.length)
      Object.assign(editor, { isCompletionEnabled: true });
  });
  editor.on('line', (line) => {
    saveLine(line);
    input.setRawMode(false);
    session.accept(line);
    prompt();
  });
  editor.on('SIGINT', () => {
    editor.write(null, { ctrl: true, name: 'e' });
    output.write('^C\n');
    session.pending = '';
    Object.assign(editor, { line: '', cursor: 0, prevRows: 0 });
    prompt();
  });
  editor.on('SIGCONT', () => editor.prompt(true));
  editor.on('close', () => {
    output.write('\n');
    shell.exit(0);
  });
  prompt();
}
