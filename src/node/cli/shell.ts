/** The interpreter of the `tclvm` command, with what every way of running it needs. */

import { attempt, Completion, type Result } from '../../runtime/completion.ts';
import { contextNamed } from '../../runtime/frame.ts';
import { finishTopLevel } from '../../runtime/return-options.ts';
import { TclText } from '../../runtime/values/text.ts';
import type { Value } from '../../runtime/values/value.ts';
import { flushChannel, writeText } from '../../stdlib/channels/io.ts';
import { standardChannel } from '../../stdlib/channels/table.ts';
import { readScript } from '../../stdlib/files/script.ts';
import { normalizePath } from '../../stdlib/files/paths.ts';
import { currentScript } from '../../stdlib/introspection/script.ts';
import { exitProcess } from '../../stdlib/processes/exit.ts';
import type { Machine } from '../../vm/machine.ts';

export class Shell {
  constructor(readonly interp: Machine) {}

  /** Gives a value or an error, which is then in `errorInfo` too. */
  evaluate(script: Value, description?: string): Result {
    const { interp } = this;
    const context = description === undefined ? undefined : contextNamed(description);
    const result = finishTopLevel(
      interp.runNow(() => interp.evaluateTopLevel(script, interp.globalScope, context)),
    );
    if (result instanceof Completion) interp.noteCaught(result);
    return result;
  }

  evaluateFile(path: string, encoding?: string): Result {
    const { interp } = this;
    const text = attempt(() => readScript(interp, path, encoding));
    if (text instanceof Completion) return text;
    const script = interp.state(currentScript);
    const outer = script.file;
    script.file = path;
    const result = this.evaluate(
      new TclText(text, { file: normalizePath(interp, path), line: 1 }),
      `file "${path}"`,
    );
    script.file = outer;
    return result;
  }

  /** Writes to a standard channel, if the script has left one that works. */
  print(name: 'stdout' | 'stderr', text: string): void {
    const { interp } = this;
    const channel = standardChannel(interp, name);
    if (channel === undefined) return;
    interp.runNow(() => writeText(interp, channel, text));
    interp.runNow(() => flushChannel(interp, channel));
  }

  /** Ends through the `exit` command, which the script may have wrapped to clean up. */
  exit(status: number): void {
    const { interp } = this;
    interp.runNow(() => interp.invokeIn(interp.globalScope, ['exit', status]));
    interp.runNow(() => exitProcess(interp, status));
  }
}
