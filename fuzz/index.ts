/** `npm run fuzz`: compares the tiers with each other, and with tclsh where it is installed, on generated scripts. */

import { parseArgs } from 'node:util';
import { tclshPrints } from '../scripts/tclsh.ts';
import { runCampaign } from './campaign.ts';
import { loadEngine } from './engine.ts';
import { GENERATORS } from './generators/index.ts';

const USAGE = `usage: npm run fuzz -- [options] [generator ...]
  --programs N   scripts from each generator (default 20000)
  --seed N       repeats an earlier run
  --no-tclsh     compares the tiers only
  --faults N     stops a generator after this many faults (default 3)
  --shrink N     seconds to spend on shrinking each fault (default 30)
generators: ${[...GENERATORS.keys()].join(' ')}`;

function usage(): never {
  console.error(USAGE);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        programs: { type: 'string', default: '20000' },
        seed: { type: 'string', default: `${Date.now() % 1e9}` },
        'no-tclsh': { type: 'boolean', default: false },
        faults: { type: 'string', default: '3' },
        shrink: { type: 'string', default: '30' },
      },
    });
  } catch {
    usage();
  }
}

const count = (text: string): number => (/^\d+$/.test(text) ? Number(text) : usage());
const { values, positionals } = readArguments();
const names = positionals.length > 0 ? positionals : [...GENERATORS.keys()];
const generators = names.map((name) => GENERATORS.get(name) ?? usage());
const plan = {
  seed: count(values.seed),
  programs: count(values.programs),
  withTclsh: !values['no-tclsh'] && tclshPrints('puts [info tclversion]') === '8.6',
  mostFaults: count(values.faults),
  shrinkSeconds: count(values.shrink),
};

const play = await loadEngine();
const total = { betweenTiers: 0, againstTclsh: 0, overBudget: 0, faults: 0 };
const summary = (
  { betweenTiers, againstTclsh, overBudget }: Omit<typeof total, 'faults'>,
  faults: number,
): string =>
  `${betweenTiers} between tiers, ${againstTclsh} against tclsh, ${overBudget} over budget, ${faults} faults`;

console.log(`seed ${plan.seed}`);
for (const [at, generator] of generators.entries()) {
  const tally = runCampaign(play, generator, plan);
  for (const { script, fault } of tally.findings) console.log(`--- ${names[at]}\n${script}\n${fault}\n`);
  console.log(`${names[at]}: ${summary(tally, tally.findings.length)}`);
  total.betweenTiers += tally.betweenTiers;
  total.againstTclsh += tally.againstTclsh;
  total.overBudget += tally.overBudget;
  total.faults += tally.findings.length;
}
console.log(`total: ${summary(total, total.faults)}`);
process.exit(total.faults > 0 ? 1 : 0);
