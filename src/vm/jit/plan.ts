/**
 * Decides what to translate and when.
 *
 * Bytecode is cut into regions, each of which becomes one JavaScript function when it is hot. Most procs
 * are a single region; a long one is several.
 */

import { isCall, isNamedCall, nextPc, Op } from '../../compiler/opcodes.ts';
import type { Command } from '../../runtime/commands/command.ts';
import { Procedure } from '../../runtime/commands/procedure.ts';
import { rehearseChecks } from '../../runtime/meter.ts';
import { dispatch } from '../dispatch.ts';
import { ENDLESS_PATIENCE } from '../engine.ts';
import { blanks, type Executable, type Tier } from '../executable.ts';
import { Coverage, targetsAt } from './coverage.ts';
import { cutIntoParts, type Loop } from './cuts.ts';
import { calleeAt, callsOnlyPure, isPureCall, isPureItself } from './pure.ts';
import { Tally } from './tally.ts';
import { translate } from './translator.ts';

const SHORT_PROC = 300;
/** Each way out of generated code names every operand, so a command of thousands of words is left to the VM. */
const DEEPEST_STACK = 200;
/** So is a proc with more defaults than a JavaScript function could be handed. */
const MOST_DEFAULTS = 10_000;
/** How often a short proc must have been called, to be translated along with its caller. */
const WARM_CALLEE = 20;
/** How many failed guards are put up with, since a loop often starts with a value of another type. */
const FORGIVEN = 100;
/** How often the VM may have to run code that was left out, before that is worth a new translation. */
const EXITS_FORGIVEN = 500;
/** How often a pure call may fail, which leaves time for a callee to be translated again. A long one counts for more. */
const PURE_FAILURES_FORGIVEN = 2000;
const STEPS_PER_FAILURE = 500;
/** A pure call starts afresh after an exit or a failed guard, so it is forgiven this many times fewer. */
const PURE_STRICTNESS = 20;
/** The further visits that hot code waits for: by its own length, by that of all translated before it, and at most. */
const DELAY_PER_LENGTH = 4;
const DELAY_PER_TRANSLATED = 20;
const LONGEST_DELAY = 20_000;
/** This much bytecode delays nothing. A small program is better off before V8 has begun on the VM's nodes. */
const TRANSLATED_FREELY = 600;
/** A loop that calls nothing waits this many times less. */
const TIGHT_LOOP_HASTE = 10;

/** The length of all the bytecode translated so far. */
let translatedLength = 0;
/** How many pure functions have been given up for better ones. */
let pureRevisions = 0;

/**
 * Generated code is slower than the VM until V8 has optimised it, and V8 optimises one function at a time.
 * So a program's first few hot spots are translated at once, and each one after them has more to prove.
 */
function firstDelay(length: number): number {
  const backlog = Math.max(translatedLength - TRANSLATED_FREELY, 0);
  return Math.min(length * DELAY_PER_LENGTH + backlog * DELAY_PER_TRANSLATED, LONGEST_DELAY);
}

/** Whether `head` starts a loop that has called nothing so far. Those gain many times more than other code. */
function isTightLoop({ ops, reached }: Executable, head: number): boolean {
  if (head === 0) return false;
  for (let pc = head; pc < ops.length; pc = nextPc(ops, pc)) {
    if (ops[pc] === Op.Loop && ops[pc + 1] === head) return true;
    if (reached[pc] && isCall(ops[pc])) return false;
  }
  return false;
}

export class Region {
  /** The pcs at which frames are known to arrive. */
  readonly entries = new Set<number>();
  translations = 0;
  /** What the latest translation took in. */
  coverage: Coverage | undefined = undefined;
  /** Set once callees have kept asking for the proc's locals. */
  needsFrame = false;
  /** Set once frames have kept arriving with other kinds of value than the code before an entry would have left. */
  knowsNothingAtEntries = false;
  /** Whether the latest translation is a pure function, or is about to be. See `pure.ts`. */
  isPure = false;
  /** The visits that have found no generated code. */
  requests = 0;
  private readonly isTooLarge: boolean;
  private exits = new Tally();
  private readonly pureFailures = new Tally();
  private hasFailedAsPure = false;
  private revisionsKnown = 0;
  private readonly failures = new Map<number, Tally>();

  constructor(
    readonly code: Executable,
    readonly start: number,
    readonly end: number,
    readonly loops: readonly Loop[],
  ) {
    const { bytecode, kind } = code;
    this.isTooLarge =
      (kind instanceof Procedure && kind.parameters.length > MOST_DEFAULTS) ||
      bytecode.depths.slice(start, end).some((depth) => depth > DEEPEST_STACK);
  }

  contains(pc: number): boolean {
    return pc >= this.start && pc < this.end;
  }

  private get eager(): boolean {
    return this.code.engine.mode !== 'hot';
  }

  /** Counts a visit that found no generated code, and tells whether it is time to make some. */
  isDue(): boolean {
    return !this.isTooLarge && this.requests++ >= this.delay;
  }

  private get delay(): number {
    if (this.eager) return (this.translations >> 2) ** 2;
    // The code as a whole has waited its turn already.
    return this.translations > 0
      ? 200 << Math.min(this.translations, 16)
      : (this.end - this.start) * DELAY_PER_LENGTH;
  }

  /** Translates the region, so that it can be entered at `pc` too: after a `yield`, perhaps, or at a handler. */
  translateFor(pc: number): Tier | undefined {
    const { code } = this;
    translatedLength += this.end - this.start;
    this.entries.add(pc);
    this.translations++;
    this.requests = 0;
    this.exits = new Tally();
    this.failures.clear();
    this.revisionsKnown = pureRevisions;
    const coverage = (this.coverage = new Coverage(this, pc));
    this.isPure = !this.hasFailedAsPure && isPureItself(this, coverage);
    if (!this.eager) translateCallees(code, coverage);
    this.isPure &&= callsOnlyPure(code, coverage);
    const translation = translate(this, coverage);
    if (translation === undefined) {
      code.patience = ENDLESS_PATIENCE;
      return undefined;
    }
    rehearseChecks();
    for (const entry of coverage.entries) code.tiers[entry] = translation.run;
    if (this.start === 0) code.call = translation.call;
    return translation.run;
  }

  /** Called when the guard at `pc` fails. If it keeps failing, the region is translated again without it. */
  guardFailed(pc: number): void {
    if (!this.keepsFailing(pc)) return;
    for (const [failed, { count }] of this.failures) {
      // A pure call also fails when its callee first comes to code that was left out, and that passes.
      if (failed < 0 || (this.revisionsKnown !== pureRevisions && isPureCall(this.code, failed))) continue;
      if (failed === pc || count > FORGIVEN / 10) this.code.noteSurprise(failed);
    }
    this.discard();
  }

  /** Called on coming to code that was left out. */
  exitTaken(): void {
    if (this.exits.add(this.strictness) > (this.eager ? 1 : EXITS_FORGIVEN)) this.discard();
  }

  /** Called when a callee has unpacked the locals of a frameless proc. */
  localsExposed(): void {
    if (!this.keepsFailing(-1)) return;
    this.needsFrame = true;
    this.discard();
  }

  entryFailed(): void {
    if (!this.keepsFailing(-2)) return;
    this.knowsNothingAtEntries = true;
    this.discard();
  }

  /** Called before a pure call is made again with a frame. Its callees will be tried as pure, and may lose as much. */
  pureCallFailed(stepsLost: number): void {
    const failures = this.pureFailures.add(1 + Math.floor(stepsLost / STEPS_PER_FAILURE));
    this.hasFailedAsPure ||= failures > (this.eager ? 1 : PURE_FAILURES_FORGIVEN);
    if (this.hasFailedAsPure) this.discard();
  }

  private get strictness(): number {
    return this.isPure && !this.eager ? PURE_STRICTNESS : 1;
  }

  private keepsFailing(pc: number): boolean {
    let tally = this.failures.get(pc);
    if (tally === undefined) this.failures.set(pc, (tally = new Tally()));
    return tally.add(this.strictness) > (this.eager ? 1 : FORGIVEN);
  }

  private discard(): void {
    if (this.isPure && this.code.call !== undefined) pureRevisions++;
    for (const entry of this.entries) this.code.tiers[entry] = undefined;
    if (this.start === 0) this.code.call = undefined;
  }
}

/**
 * V8 inlines a call only if it has always gone to the same function. So the short procs that a region calls, and
 * that are warm at least, get their generated code first.
 */
function translateCallees(code: Executable, { live }: Coverage): void {
  for (const pc of live) {
    if (!isNamedCall(code.ops[pc])) continue;
    const site = code.sites[code.ops[pc + 1]];
    const callee = calleeAt(site);
    if (callee?.engine !== code.engine || callee.ops.length > SHORT_PROC) continue;
    if (callee.waited === 0 && code.engine.patience - callee.patience < WARM_CALLEE) continue;
    const region = hotRegionAt(callee, 0);
    if (region?.translations === 0) region.translateFor(0);
    if (callee.call !== undefined) (site.command as Command).run = callee.call;
  }
}

export function planRegions(code: Executable): Region[] {
  const { ops } = code;
  const regions = cutIntoParts(code.bytecode).map(
    ({ start, end, loops }) => new Region(code, start, end, loops),
  );
  for (const region of regions) region.entries.add(region.start);
  for (let pc = 0; pc < ops.length; pc = nextPc(ops, pc)) {
    for (const target of targetsAt(code, pc)) {
      const region = regionAt(regions, target);
      if (ops[pc] === Op.Loop || !region.contains(pc)) region.entries.add(target);
    }
  }
  return regions;
}

function regionAt(regions: readonly Region[], pc: number): Region {
  let low = 0;
  for (let high = regions.length - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (regions[middle].end > pc) high = middle;
    else low = middle + 1;
  }
  return regions[low];
}

/**
 * Whether the VM should leave a loop at `pc` to `tierFor`. Ask only when the code's patience has run out.
 *
 * The VM's busiest functions do no more than count down and ask. V8 discards a function's optimised code when it first
 * takes a new path, so whatever happens just once in a run is kept out of them.
 */
export function isDue(code: Executable, pc: number): boolean {
  const { tiers } = code;
  return (pc < tiers.length && tiers[pc] !== undefined) || dueRegionAt(code, pc) !== undefined;
}

/** The tier in which to go on running at `pc`. */
export function tierFor(code: Executable, pc: number): Tier {
  if (code.patience > 0) return dispatch;
  const known = code.tiers[pc];
  if (known !== undefined) return known;
  return dueRegionAt(code, pc)?.translateFor(pc) ?? dispatch;
}

function dueRegionAt(code: Executable, pc: number): Region | undefined {
  const isFirst = code.regions === undefined && code.engine.mode === 'hot';
  if (isFirst) {
    const delay = Math.ceil(firstDelay(code.ops.length) / (isTightLoop(code, pc) ? TIGHT_LOOP_HASTE : 1));
    if (code.waited < delay) {
      // A step at a time, since a visit to another place may have less to wait for.
      code.waited += code.patience = Math.min(delay - code.waited, code.waited + code.engine.patience);
      return undefined;
    }
  }
  const region = hotRegionAt(code, pc);
  if (region !== undefined && isFirst) region.requests = LONGEST_DELAY;
  return region?.isDue() ? region : undefined;
}

function hotRegionAt(code: Executable, pc: number): Region | undefined {
  const translates = code.engine.mode !== 'off' && code.detours === undefined;
  code.patience = translates ? 0 : ENDLESS_PATIENCE;
  if (!translates) return undefined;
  if (code.regions === undefined) {
    code.regions = planRegions(code);
    code.tiers = blanks(code.ops.length);
  }
  return regionAt(code.regions, pc);
}
