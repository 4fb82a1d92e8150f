/** Calls from one interpreter into another. */

import { attempt, Code, Completion, type Outcome, type Result } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { errorInfoOf, leaveLevel } from '../../runtime/return-options.ts';
import { andThen, capture, SUSPENDED, Thread } from '../../runtime/suspension.ts';
import type { Coroutine } from '../procedures/coroutines.ts';
import { switchTo } from './limits.ts';
import { lineageOf, type Lineage } from './lineage.ts';
import { deletedError } from './teardown.ts';

/** Runs `start` as the code of `target`, under its limits, and hands the result to `caller`. */
export function visit(caller: Interpreter, target: Interpreter, start: () => Outcome): Outcome {
  if (target.deleted) return deletedError();
  return new Visit(lineageOf(caller), lineageOf(target)).begin(start);
}

/** Like `visit`, for a script or an alias. If nothing else is running in the target, a `return` ends there. */
export function visitAsCall(caller: Interpreter, target: Interpreter, start: () => Outcome): Outcome {
  if (target.frame !== target.globalScope) return visit(caller, target, start);
  return andThen(visit(caller, target, start), (result) =>
    result instanceof Completion ? leaveLevel(result) : result,
  );
}

/** A visit has a thread of its own, so that it can step out of the target's limits for as long as it waits. */
class Visit {
  private readonly thread: Thread;
  /** A coroutine of the target must not yield across the caller's frames. */
  private readonly coroutine: Coroutine | undefined;
  private readonly barriers: number;

  constructor(
    private readonly caller: Lineage,
    private readonly target: Lineage,
  ) {
    this.thread = new Thread(() => target.interp.frame.depth);
    this.coroutine =
      caller === target ? undefined : (target.interp.coroutine?.definition as Coroutine | undefined);
    this.barriers = this.coroutine?.barriers ?? 0;
  }

  begin(start: () => Outcome): Outcome {
    if (this.coroutine) this.coroutine.barriers = -1;
    this.target.visits++;
    this.thread.stack.push({ resume: () => takeCancellation(this.target) ?? start() });
    return this.drive('');
  }

  private drive(result: Result): Outcome {
    const { interp } = this.target;
    const previous = switchTo(this.target);
    const outcome = attempt(() => this.thread.run(result));
    if (outcome instanceof Completion && outcome !== SUSPENDED && !interp.deleted) interp.noteCaught(outcome);
    switchTo(previous);
    return outcome === SUSPENDED ? capture({ resume: (later) => this.drive(later) }) : this.end(outcome);
  }

  private end(result: Result): Result {
    const { caller, target } = this;
    if (this.coroutine) this.coroutine.barriers = this.barriers;
    if (--target.visits === 0) target.afterVisits?.();
    if (!(result instanceof Completion)) return takeCancellation(caller) ?? result;
    if (result.uncatchable === target && !descendsFrom(caller, target)) result.uncatchable = undefined;
    if (result.code === Code.Error) result.errorInfo = errorInfoOf(result);
    result.logged = false;
    return result;
  }
}

function descendsFrom(lineage: Lineage | undefined, ancestor: Lineage): boolean {
  return lineage !== undefined && (lineage === ancestor || descendsFrom(lineage.parent, ancestor));
}

export function takeCancellation(lineage: Lineage | undefined): Completion | undefined {
  for (; lineage !== undefined; lineage = lineage.parent) {
    const { cancellation } = lineage;
    lineage.cancellation = undefined;
    if (cancellation !== undefined) return cancellation;
  }
  return undefined;
}
