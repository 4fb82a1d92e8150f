/** Runs a generated script in an interpreter whose host grants nothing. This file is bundled with the engine. */

import { Code, Completion, tclError } from '../src/runtime/completion.ts';
import { meter, refuel, stepsTaken, type Supervisor } from '../src/runtime/meter.ts';
import { codeOf, errorCodeOf, errorInfoOf, leaveLevel, valueOf } from '../src/runtime/return-options.ts';
import { toText } from '../src/runtime/values/value.ts';
import { standardLibrary } from '../src/stdlib/index.ts';
import { Engine, type JitMode } from '../src/vm/engine.ts';
import { Machine } from '../src/vm/machine.ts';
import { meddleWith } from './meddler.ts';

/** A mode of the JIT; or `always`, with a host that keeps pausing the script and measuring its memory. */
export type Mode = JitMode | 'meddled';

export interface Ending {
  readonly code: number;
  readonly result: string;
  readonly errorCode?: string;
  readonly errorInfo?: string;
  readonly steps?: number;
}

const MOST_STEPS = 100_000;
const MOST_BYTES = 5_000_000;
/** The tiers take the same steps but allocate differently, so a script that has ended on the VM must have room on the rest. */
const MOST_BYTES_WITH_JIT = 20 * MOST_BYTES;
const MOST_MILLISECONDS = 2000;

class Budget implements Supervisor {
  readonly repeatsItself = true;
  exceeded = false;
  readonly firstStep = stepsTaken();
  private readonly deadline = Date.now() + MOST_MILLISECONDS;

  constructor(private bytesLeft: number) {}

  allowance(): number {
    return Infinity;
  }

  checkpoint(): Completion | undefined {
    this.exceeded ||=
      stepsTaken() - this.firstStep > MOST_STEPS || this.bytesLeft < 0 || Date.now() > this.deadline;
    return this.exceeded ? Object.assign(tclError('over budget'), { uncatchable: this }) : undefined;
  }

  poll(allocatedBytes: number): void {
    this.bytesLeft -= allocatedBytes;
    const verdict = this.checkpoint();
    if (verdict) throw verdict;
  }
}

const engines = new Map<Mode, Engine>();

/** Drops all compiled code, and what the JIT has learned from earlier scripts. */
export function forget(): void {
  engines.clear();
}

/** How the script ends, or `undefined` if it takes too long. */
export function play(prelude: string, script: string, jit: Mode): Ending | undefined {
  const engine = engines.get(jit) ?? new Engine(standardLibrary, jit === 'meddled' ? 'always' : jit);
  engines.set(jit, engine);
  const machine = new Machine(standardLibrary, {}, { engine });
  const budget = new Budget(jit === 'off' ? MOST_BYTES : MOST_BYTES_WITH_JIT);
  meter.supervisors.push(budget);
  try {
    const prepared = machine.runNow(() => machine.evaluate(prelude));
    if (prepared instanceof Completion) throw new Error(`the prelude fails: ${toText(valueOf(prepared))}`);
    if (jit === 'meddled') meddleWith(machine);
    const ended = machine.runNow(() => machine.evaluate(script));
    if (budget.exceeded) return undefined;
    const left = ended instanceof Completion ? leaveLevel(ended) : ended;
    const ending = {
      code: codeOf(left),
      result: toText(valueOf(left)),
      steps: stepsTaken() - budget.firstStep,
    };
    if (!(left instanceof Completion) || left.code !== Code.Error) return ending;
    return { ...ending, errorCode: toText(errorCodeOf(left)), errorInfo: toText(errorInfoOf(left)) };
  } catch (thrown) {
    return budget.exceeded ? undefined : { code: Code.Error, result: `internal error: ${thrown}` };
  } finally {
    meter.supervisors.length = 0;
    refuel();
  }
}
