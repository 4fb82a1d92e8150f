/** Runs one generator for a while, and shrinks the scripts that show a fault. */

import fc from 'fast-check';
import type { Play } from './engine.ts';
import type { Generator } from './generators/index.ts';
import { judge } from './judge.ts';

export interface Plan {
  readonly seed: number;
  readonly programs: number;
  readonly withTclsh: boolean;
  /** The run stops once it has found this many faults. */
  readonly mostFaults: number;
  /** How long to spend on shrinking each. */
  readonly shrinkSeconds: number;
}

export interface Finding {
  readonly script: string;
  readonly fault: string;
}

export interface Tally {
  betweenTiers: number;
  againstTclsh: number;
  overBudget: number;
  readonly findings: Finding[];
}

const BATCH = 250;

/** Has fast-check make the script at `index` of a batch again, and cut it down while it shows a fault. */
function shrink(
  play: Play,
  generator: Generator,
  found: Finding,
  { seed, shrinkSeconds }: Plan,
  index: number,
): Finding {
  const withTclsh = found.fault.startsWith('tclsh');
  let smallest = found;
  const property = fc.property(generator.scripts, (script) => {
    const fault = judge(play, [script], withTclsh)[0].fault;
    if (fault !== undefined && script.length <= smallest.script.length) smallest = { script, fault };
    return fault === undefined;
  });
  const interruptAfterTimeLimit = 1000 * shrinkSeconds;
  if (shrinkSeconds > 0) fc.check(property, { seed, path: `${index}`, numRuns: 1, interruptAfterTimeLimit });
  return smallest;
}

export function runCampaign(play: Play, generator: Generator, plan: Plan): Tally {
  const tally: Tally = { betweenTiers: 0, againstTclsh: 0, overBudget: 0, findings: [] };
  const withTclsh = plan.withTclsh && generator.suitsTclsh;
  for (let done = 0; done < plan.programs; done += BATCH) {
    const seed = plan.seed + done;
    const scripts = fc.sample(generator.scripts, { seed, numRuns: Math.min(BATCH, plan.programs - done) });
    for (const [index, { fault, finished, askedTclsh }] of judge(play, scripts, withTclsh).entries()) {
      if (finished) tally.betweenTiers++;
      else tally.overBudget++;
      if (askedTclsh) tally.againstTclsh++;
      if (fault === undefined) continue;
      tally.findings.push(
        shrink(play, generator, { script: scripts[index], fault }, { ...plan, seed }, index),
      );
      if (tally.findings.length >= plan.mostFaults) return tally;
    }
  }
  return tally;
}
