/** Runs one generator for a while, and shrinks the scripts that show a fault. */

import fc from 'fast-check';
import type { Player } from './engine.ts';
import type { Generator } from './generators/generator.ts';
import { judge, type Fault } from './judge.ts';

export interface Plan {
  readonly seed: number;
  readonly programs: number;
  /** How many of the programs are also put to tclsh. */
  readonly tclshPrograms: number;
  /** The run stops once it has found this many faults. */
  readonly mostFaults: number;
  /** How long to spend on shrinking each. */
  readonly shrinkSeconds: number;
}

export interface Finding {
  /** To be run after the generator's prelude. */
  readonly script: string;
  readonly fault: Fault;
}

export interface Tally {
  betweenTiers: number;
  againstTclsh: number;
  overBudget: number;
  readonly findings: Finding[];
}

const BATCH = 250;

/** Has fast-check make the script at `index` of a batch again, and cut it down while it shows the fault. */
function shrink(
  player: Player,
  generator: Generator,
  found: Finding,
  { seed, shrinkSeconds }: Plan,
  index: number,
): Finding {
  let smallest = found;
  const property = fc.property(generator.scripts, (script) => {
    const [{ fault }] = judge(player, found.fault.trial, [script]);
    if (fault !== undefined && script.length <= smallest.script.length) smallest = { script, fault };
    return fault === undefined;
  });
  const interruptAfterTimeLimit = 1000 * shrinkSeconds;
  if (shrinkSeconds > 0) fc.check(property, { seed, path: `${index}`, numRuns: 1, interruptAfterTimeLimit });
  return smallest;
}

export function runCampaign(player: Player, generator: Generator, plan: Plan): Tally {
  const tally: Tally = { betweenTiers: 0, againstTclsh: 0, overBudget: 0, findings: [] };
  const { prelude, tiers, staysInTclvm } = generator;
  for (let done = 0; done < plan.programs; done += BATCH) {
    const seed = plan.seed + done;
    const scripts = fc.sample(generator.scripts, { seed, numRuns: Math.min(BATCH, plan.programs - done) });
    const trial = { prelude, tiers, withTclsh: done < plan.tclshPrograms && !staysInTclvm };
    for (const [index, { fault, finished, askedTclsh }] of judge(player, trial, scripts).entries()) {
      if (finished) tally.betweenTiers++;
      else tally.overBudget++;
      if (askedTclsh) tally.againstTclsh++;
      if (fault === undefined) continue;
      tally.findings.push(
        shrink(player, generator, { script: scripts[index], fault }, { ...plan, seed }, index),
      );
      if (tally.findings.length >= plan.mostFaults) return tally;
    }
  }
  return tally;
}
