/**
 * The command and time limits of child interpreters.
 *
 * The steps that a child takes are counted for it and for each child among its ancestors, and the limits
 * of all of those apply. So making a grandchild is no way around a limit.
 */

import { Completion, tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { meter, refuel, stepsTaken, type Supervisor } from '../../runtime/meter.ts';
import type { Value } from '../../runtime/values/value.ts';
import { reportInBackground } from '../events/background.ts';
import { knownLineage, type Lineage } from './lineage.ts';

type LimitKind = 'commands' | 'time';

export class Limit {
  /** A count of steps, or a time in milliseconds. */
  value: number | undefined = undefined;
  /** The script that each interpreter wants run when the limit is reached. It may raise the limit. */
  readonly handlers = new Map<Interpreter, Value>();
  handling = false;

  constructor(public granularity: number) {}
}

export class Limits {
  steps = 0;
  readonly commands = new Limit(1);
  readonly time = new Limit(10);
}

/** How many steps may pass between looks at the clock. */
const STEPS_PER_LOOK = 1000;

/** The interpreter that is running, if a relative has called it, and the count of steps up to which all are booked. */
let running: Lineage | undefined;
let booked = 0;

function book(): void {
  const steps = stepsTaken() - booked;
  booked += steps;
  for (let each = running; each?.limits !== undefined; each = each.parent) each.limits.steps += steps;
}

export function stepsOf(interp: Interpreter): number {
  book();
  return knownLineage(interp)?.limits?.steps ?? booked;
}

/** Says which interpreter is running from now on. Returns the one that was. */
export function switchTo(next: Lineage | undefined): Lineage | undefined {
  book();
  const previous = running;
  running = next;
  limitsChanged();
  return previous;
}

export function limitsChanged(): void {
  let isNeeded = false;
  for (let each = running; each?.limits !== undefined && !isNeeded; each = each.parent) {
    isNeeded = each.limits.commands.value !== undefined || each.limits.time.value !== undefined;
  }
  if (!isNeeded && !meter.supervisors.includes(supervisor)) return;
  meter.supervisors = meter.supervisors.filter((other) => other !== supervisor);
  if (isNeeded) meter.supervisors.push(supervisor);
  refuel();
}

const supervisor: Supervisor = {
  allowance() {
    book();
    let allowance = Infinity;
    for (let each = running; each?.limits !== undefined; each = each.parent) {
      const { steps, commands, time } = each.limits;
      if (commands.value !== undefined) allowance = Math.min(allowance, commands.value - steps);
      if (time.value !== undefined)
        allowance = Math.min(allowance, Date.now() > time.value ? 0 : STEPS_PER_LOOK);
    }
    return allowance;
  },
  checkpoint: () => checkLimits(true),
  poll(_allocatedBytes, isAtRest) {
    const error = checkLimits(isAtRest);
    if (error !== undefined) throw error;
  },
};

/** The error for a limit that the running interpreter has passed. Its `uncatchable` is the limited one's lineage. */
function checkLimits(mayRunHandlers: boolean): Completion | undefined {
  book();
  for (let each = running; each?.limits !== undefined; each = each.parent) {
    const kind = isPassed(each.limits, 'commands', mayRunHandlers)
      ? 'commands'
      : isPassed(each.limits, 'time', mayRunHandlers)
        ? 'time'
        : undefined;
    if (kind === undefined) continue;
    const error = tclError(
      `${kind === 'time' ? 'time' : 'command count'} limit exceeded`,
      'TCL',
      'LIMIT',
      kind.toUpperCase(),
    );
    error.uncatchable = each;
    return error;
  }
  return undefined;
}

function isPassed(limits: Limits, kind: LimitKind, mayRunHandlers: boolean): boolean {
  const limit = limits[kind];
  const isOver = (): boolean => (kind === 'time' ? Date.now() : limits.steps) > (limit.value ?? Infinity);
  if (limit.value === undefined || !isOver()) return false;
  if (limit.handling || limit.handlers.size === 0) return true;
  if (!mayRunHandlers) {
    // They may raise the limit, so the verdict waits for the next step, which this makes a checkpoint.
    refuel();
    return false;
  }
  limit.handling = true;
  try {
    for (const owner of [...limit.handlers.keys()]) runHandler(owner, limit.handlers.get(owner));
  } finally {
    limit.handling = false;
  }
  return isOver();
}

function runHandler(owner: Interpreter, script: Value | undefined): void {
  if (script === undefined || owner.deleted) return;
  const previous = switchTo(knownLineage(owner));
  const result = owner.runNow(() => owner.evaluate(script, owner.globalScope));
  switchTo(previous);
  if (!(result instanceof Completion)) return;
  if (result.uncatchable) throw result;
  reportInBackground(owner, result);
}
