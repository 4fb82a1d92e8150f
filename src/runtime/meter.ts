/**
 * How running scripts are measured, so that a host can stop them.
 *
 * Both tiers burn one unit of `meter.fuel` per *step*: a proc call, an evaluated script or a turn of a
 * loop. Built-ins that can run long call `spend`, and those that can allocate much call `reserve` or
 * one of its variants first. Only when a budget runs out are the supervisors consulted, so a script
 * pays the same few subtractions with limits as without.
 *
 * So any of those calls may throw, and the interpreter must be whole if it does. Call them before a change or after it,
 * or make the change `inOneGo`.
 *
 * There is one meter, because only one script runs at a time and a child interpreter must count
 * against its parent's limits.
 */

import { tclError, type Completion } from './completion.ts';

const MAX_TEXT_LENGTH = 500_000_000;
const MAX_LIST_LENGTH = 50_000_000;
const MAX_INTEGER_BITS = 1 << 24;
const LARGEST_HEAP = 2 ** 32;

const STEPS_PER_CHECK = 5000;
const WORK_PER_CHECK = 500_000;

// V8 discards optimised code when it takes a path for the first time. So the budgets start small and grow, and
// the paths for running out have been taken by the time that it optimises anything. That of steps grows slowly: a
// generated loop is left and entered again when it runs out, which is V8's chance to start or to use better code.
const FIRST_STEPS = 20;
const FIRST_WORK = 4000;
let stepsPerCheck = FIRST_STEPS;
let workPerCheck = FIRST_WORK;

/** With a full budget it is still less than one `spend` can take, so a large allocation is always asked about. */
const LOAN = WORK_PER_CHECK / 2;
let lent = 0;

/** Something that watches scripts while it is in `meter.supervisors`. */
export interface Supervisor {
  /** Set if it runs no script, and a verdict that is ignored is given again. Pure procs need that: see `mayGoOn`. */
  readonly repeatsItself?: true;
  /** How many more steps may pass before `checkpoint` must be called. */
  allowance(): number;
  /** Called before a step. It may stop the script with an error, or pause it with `SUSPENDED`. */
  checkpoint(): Completion | undefined;
  /**
   * Called inside long commands, with the bytes announced since the last call. Throws to stop the script.
   * Unless the command `isAtRest`, its work is half done, and no script may run.
   */
  poll(allocatedBytes: number, isAtRest: boolean): void;
}

export const meter = {
  fuel: FIRST_STEPS,
  /** The steps taken by the time that the fuel runs out. */
  granted: FIRST_STEPS,
  work: FIRST_WORK,
  allocated: 0,
  supervisors: [] as Supervisor[],
  /** Whether all of them repeat themselves. */
  isRepeatable: true,
};

/** Texts that are held only by pieces cut from them are not looked for until they could take this much. */
export const TOLERATED_WASTE = 64 * 2 ** 20;

/** JavaScript's own heap. Where the platform can tell how full it is, it replaces the first two of these. */
export const heap = {
  hasRoom: (_bytes: number): boolean => true,
  usedBytes: (): number => LARGEST_HEAP,
  /** Frees such texts, and tells how much may be announced before it is called again. Whoever runs scripts sets it. */
  loosen: (): number => TOLERATED_WASTE,
  /** The bytes announced since they were last freed, and at what count to call `loosen`. */
  announced: 0,
  loosenAt: TOLERATED_WASTE,
  /** What it may take to grow or flatten the last value that was announced. */
  valueBytes: 0,
};

/** All the steps taken so far, by every interpreter. */
export function stepsTaken(): number {
  return meter.granted - meter.fuel;
}

/** Asks the supervisors again for their allowances. Call it after adding, removing or changing one. */
export function refuel(): void {
  const taken = stepsTaken();
  let fuel = (stepsPerCheck = Math.min(stepsPerCheck + (stepsPerCheck >> 4), STEPS_PER_CHECK));
  meter.isRepeatable = true;
  for (const supervisor of meter.supervisors) {
    fuel = Math.min(fuel, supervisor.allowance());
    meter.isRepeatable &&= supervisor.repeatsItself === true;
  }
  meter.fuel = Math.max(fuel, 0) | 0;
  meter.granted = taken + meter.fuel;
}

/** Starts again with small budgets, for the sake of code that has just been generated. */
export function rehearseChecks(): void {
  const withheld = Math.max(meter.fuel - FIRST_STEPS, 0);
  meter.fuel -= withheld;
  meter.granted -= withheld;
  stepsPerCheck = FIRST_STEPS;
}

/** Called when a step has taken the fuel below zero. That step is already counted. */
export function outOfFuel(): Completion | undefined {
  let verdict: Completion | undefined;
  for (const supervisor of meter.supervisors) verdict ??= supervisor.checkpoint();
  refuel();
  return verdict;
}

/** `outOfFuel` for code that can only give up and be run again. If it has to, the next step asks anew. */
export function mayGoOn(): boolean {
  if (outOfFuel() === undefined) return true;
  meter.granted -= meter.fuel;
  meter.fuel = 0;
  return false;
}

/** Takes back the steps since `stepsTaken` gave `earlier`, and tells how many they were. */
export function takeBackSteps(earlier: number): number {
  const steps = stepsTaken() - earlier;
  meter.granted -= steps;
  return steps;
}

/** Accounts for work inside one command; a unit is about one character or element handled. */
export function spend(units: number): void {
  if ((meter.work -= Math.min(units, 2 * WORK_PER_CHECK)) < 0) poll(false);
}

/** A pass over a text of up to this length is not worth accounting for. */
export const UNMETERED_LENGTH = 256;

/** For a pass over one of many texts. A list can hold the same long one millions of times, at no cost in memory. */
export function spendOn(text: string | number): void {
  if (typeof text === 'string' && text.length > UNMETERED_LENGTH) spend(text.length);
}

/** Consults the supervisors at once, as is due around anything that takes time but does no work here. */
export function rest(): void {
  poll(true);
}

/**
 * Runs a small action that must not be stopped half way, such as moving bytes from one buffer to the next. Its work is
 * done on credit, and the `spend` after it pays. One that turns out large can be stopped like any other.
 */
export function inOneGo<Returned>(action: () => Returned): Returned {
  if (lent > 0) return action();
  lent = LOAN - Math.min(meter.work, 0);
  meter.work += lent;
  try {
    return action();
  } finally {
    meter.work -= lent;
    lent = 0;
  }
}

function poll(isAtRest: boolean): void {
  lent = 0;
  const allocated = meter.allocated;
  meter.work = workPerCheck = Math.min(2 * workPerCheck, WORK_PER_CHECK);
  const needed = Math.max(allocated, heap.valueBytes);
  meter.allocated = heap.valueBytes = 0;
  for (const supervisor of meter.supervisors) supervisor.poll(allocated, isAtRest);
  if ((heap.announced += allocated) > heap.loosenAt) heap.loosenAt = heap.loosen() + heap.announced;
  if (!heap.hasRoom(needed)) refuse(Infinity, 'not enough memory');
}

/** Announces an allocation, before it is made. */
export function reserve(bytes: number): void {
  meter.allocated += bytes;
  spend(bytes);
}

/** A host's limit comes first, since a script must not catch that. */
function refuse(bytes: number, message: string): never {
  for (const supervisor of meter.supervisors) supervisor.poll(bytes, false);
  throw tclError(message, 'TCL', 'MEMORY');
}

/** Announces a string of `length` characters, of which `added` are new. */
export function reserveText(length: number, added = length): void {
  if (length > MAX_TEXT_LENGTH)
    refuse(length, `max size for a Tcl value (${MAX_TEXT_LENGTH} bytes) exceeded`);
  heap.valueBytes = length * 2;
  reserve(added);
}

/** Announces a list of `length` elements, of which `added` are new. */
export function reserveList(length: number, added = length): void {
  if (length > MAX_LIST_LENGTH)
    refuse(length * 8, `max length of a Tcl list (${MAX_LIST_LENGTH} elements) exceeded`);
  heap.valueBytes = length * 12;
  reserve(added * 8);
}

export const MILE = 0x4000;

/**
 * Whether something that grows an item at a time should announce this size: at each multiple of `stride`, and
 * at each power of two past one, so that V8 has seen it happen.
 */
export function isMilestone(size: number, stride = MILE): boolean {
  return (size & (size - 1) & (stride - 1)) === 0;
}

/** Announces an integer of about this many bits. */
export function reserveInteger(bits: number): void {
  if (bits > MAX_INTEGER_BITS)
    refuse(bits / 8, `max size for a Tcl integer (${MAX_INTEGER_BITS} bits) exceeded`);
  reserve(bits >> 3);
}
