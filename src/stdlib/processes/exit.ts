/** Ending the program. */

import { command } from '../../runtime/commands/define.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { toInt } from '../../runtime/values/number.ts';
import { toText } from '../../runtime/values/value.ts';
import { finishChannels, flushChannels } from '../channels/table.ts';
import { rootOf } from '../events/loop.ts';

/** Why a script was stopped, when its host has no way to end the process. */
export class ExitRequest {
  constructor(readonly status: number) {}
}

/** Completes all output and ends the process, or else the script. */
export function exitProcess(interp: Interpreter, status: number): never {
  const { host } = rootOf(interp);
  if (host.exit) {
    // A reader that has gone away wanted no more. Any other loss of output must not pass for success.
    const losses = finishChannels(interp).filter(({ errorCode }) =>
      /ENOSPC|EDQUOT|EFBIG|EIO/.test(String(errorCode)),
    );
    const report = losses.map(({ value }) => `${toText(value)}\n`).join('');
    try {
      if (losses.length > 0) host.stderr?.write?.(new TextEncoder().encode(report), true);
    } finally {
      host.exit(losses.length > 0 ? status || 1 : status);
    }
  }
  flushChannels(interp);
  const stop = tclError(`script exited with status ${status}`, 'TCL', 'EXIT', status);
  stop.uncatchable = new ExitRequest(status);
  throw stop;
}

export const exit = command('?returnCode?', ([status = 0], interp) => exitProcess(interp, toInt(status)));
