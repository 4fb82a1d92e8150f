/**
 * Decides what to translate and when.
 *
 * Bytecode is cut into regions, each of which becomes one JavaScript function when it is hot. Most procs
 * are a single region; a long one is several, because V8 will not optimise a very large function.
 */

import type { JumpTable } from '../../compiler/bytecode.ts';
import { INSTRUCTIONS, nextPc, Op } from '../../compiler/opcodes.ts';
import { dispatch } from '../dispatch.ts';
import { ENDLESS_PATIENCE } from '../engine.ts';
import { Seen, type Executable, type Tier } from '../executable.ts';
import { translate } from './translator.ts';

const LONGEST_REGION = 500;
/** How often a region, or a place in it, is reached before it is worth translating for. */
const WORTHWHILE = 30;
/** How many failed guards are put up with, since a loop often starts with a value of another type. */
const FORGIVEN = 40;

export interface Loop {
  readonly head: number;
  /** The pc of its `loop` instruction. */
  readonly back: number;
}

export class Region {
  /** The pcs at which the function can be entered. */
  readonly entries = new Set<number>();
  run: Tier | undefined = undefined;
  translations = 0;
  /** Set once callees have kept asking for the proc's locals. */
  needsFrame = false;
  private requests = 0;
  private readonly failures = new Map<number, number>();

  constructor(
    readonly code: Executable,
    readonly start: number,
    readonly end: number,
    readonly loops: readonly Loop[],
  ) {}

  contains(pc: number): boolean {
    return pc >= this.start && pc < this.end;
  }

  private get eager(): boolean {
    return this.code.engine.mode !== 'hot';
  }

  tierAt(pc: number): Tier {
    if (this.run !== undefined && this.entries.has(pc)) return this.run;
    const delay = this.eager ? (this.translations >> 2) ** 2 : WORTHWHILE << Math.min(this.translations, 16);
    if (this.requests++ < delay) return dispatch;
    // Frames keep coming back at this place: after a `yield`, perhaps, or at a handler.
    this.entries.add(pc);
    this.translations++;
    this.requests = 0;
    this.failures.clear();
    const translation = translate(this);
    if (translation === undefined) return dispatch;
    if (this.start === 0) {
      this.code.start = translation.run;
      this.code.call = translation.call;
      this.code.direct = translation.direct;
    }
    return (this.run = translation.run);
  }

  /** Called when the guard at `pc` fails. If it keeps failing, the region is translated again without it. */
  guardFailed(pc: number): void {
    if (!this.keepsFailing(pc)) return;
    this.code.note(pc, Seen.Surprise);
    this.discard();
  }

  /** Called when a callee has unpacked the locals of a frameless proc. */
  localsExposed(): void {
    if (!this.keepsFailing(-1)) return;
    this.needsFrame = true;
    this.discard();
  }

  private keepsFailing(pc: number): boolean {
    const failures = (this.failures.get(pc) ?? 0) + 1;
    this.failures.set(pc, failures);
    return failures > (this.eager ? 1 : FORGIVEN);
  }

  private discard(): void {
    this.run = undefined;
    if (this.start === 0) this.code.start = this.code.call = this.code.direct = undefined;
  }
}

/** Where the instruction at `pc` may jump to. */
export function targetsAt({ ops, constants }: Executable, pc: number): number[] {
  if (ops[pc] === Op.JumpTable)
    return [...(constants[ops[pc + 1]] as JumpTable).values()].map((label) => label.pc);
  const { operands } = INSTRUCTIONS[ops[pc] as Op];
  return operands.at(-1) === 'target' ? [ops[pc + operands.length]] : [];
}

export function planRegions(code: Executable): Region[] {
  const { ops } = code;
  const pcs: number[] = [];
  for (let pc = 0; pc < ops.length; pc = nextPc(ops, pc)) pcs.push(pc);
  const loops = pcs.filter((pc) => ops[pc] === Op.Loop).map((back) => ({ head: ops[back + 1], back }));
  // Changing function costs most inside a loop, and then with operands to carry over.
  const cutCost = code.bytecode.depths.slice();
  for (const { head, back } of loops) for (let pc = head; pc <= back; pc++) cutCost[pc] += 1000;

  const regions: Region[] = [];
  for (let first = 0; first < pcs.length;) {
    let cut = Math.min(first + LONGEST_REGION, pcs.length);
    for (let at = cut - 1; cut < pcs.length && at > first + LONGEST_REGION / 10; at--) {
      if (cutCost[pcs[at]] < cutCost[pcs[cut]]) cut = at;
    }
    const [start, end] = [pcs[first], pcs[cut] ?? ops.length];
    const region = new Region(
      code,
      start,
      end,
      loops.filter(({ head, back }) => head >= start && back < end),
    );
    region.entries.add(start);
    regions.push(region);
    first = cut;
  }
  for (const pc of pcs) {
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

/** The tier in which to go on running hot code at `pc`. */
export function tierFor(code: Executable, pc: number): Tier {
  if (code.engine.mode === 'off' || code.detours !== undefined) {
    code.patience = ENDLESS_PATIENCE;
    return dispatch;
  }
  code.patience = 0;
  return regionAt((code.regions ??= planRegions(code)), pc).tierAt(pc);
}
