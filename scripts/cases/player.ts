/** Plays one script in a fresh interpreter. This file is bundled with the engine; see `tiers.ts`. */

import { systemHost } from '../../src/node/host/index.ts';
import type { Host } from '../../src/runtime/host.ts';
import { Code, Completion, tclError } from '../../src/runtime/completion.ts';
import { meter, refuel, type Supervisor } from '../../src/runtime/meter.ts';
import { codeOf, errorCodeOf, leaveLevel, valueOf } from '../../src/runtime/return-options.ts';
import { toText } from '../../src/runtime/values/value.ts';
import { standardLibrary } from '../../src/stdlib/index.ts';
import type { JitMode } from '../../src/vm/engine.ts';
import { Machine } from '../../src/vm/machine.ts';
import type { Answer } from './format.ts';

const TIME_LIMIT = 30_000;

/** Makes a script that never ends fail its own case, and not hold up the rest. */
function watchdog(): Supervisor {
  const deadline = Date.now() + TIME_LIMIT;
  const checkpoint = (): Completion | undefined => {
    if (Date.now() < deadline) return undefined;
    return Object.assign(tclError('the case ran for too long'), { uncatchable: {} });
  };
  const poll = (): void => {
    const verdict = checkpoint();
    if (verdict) throw verdict;
  };
  return { repeatsItself: true, allowance: () => Infinity, checkpoint, poll };
}

/** The machine's files and programs, with standard streams that lead nowhere. */
function host(): Host {
  const sink = { write: (bytes: Uint8Array) => bytes.length };
  const stdin = { read: () => new Uint8Array() };
  return {
    ...systemHost(),
    stdin,
    stdout: sink,
    stderr: sink,
    exit: undefined,
    environment: { ...process.env },
  };
}

export function play(script: string, jit: JitMode): Answer {
  const machine = new Machine(standardLibrary, host(), { jit });
  meter.supervisors.push(watchdog());
  try {
    const ended = machine.runNow(() => machine.evaluate(script));
    const left = ended instanceof Completion ? leaveLevel(ended) : ended;
    const [code, result] = [codeOf(left), toText(valueOf(left))];
    return code === Code.Error
      ? { code, result, errorCode: toText(errorCodeOf(left as Completion)) }
      : { code, result };
  } finally {
    meter.supervisors.length = 0;
    refuel();
  }
}
