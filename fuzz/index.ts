/** `npm run fuzz`: compares the tiers with each other, and with tclsh where it is installed, on generated scripts. */

import { parseArgs } from 'node:util';
import { tclshPrints } from '../scripts/tclsh.ts';
import { runCampaign } from './campaign.ts';
import { loadPlayer } from './engine.ts';
import { GENERATORS } from './generators/index.ts';

const USAGE = `usage: npm run fuzz -- [options] [generator ...]
  --programs N   scripts from each generator (default 2000)
  --tclsh N      how many of them tclsh runs too (default all)
  --no-tclsh     the same as --tclsh 0
  --seed N       repeats an earlier run
  --faults N     stops a generator after this many faults (default 3)
  --shrink N     seconds to spend on shrinking each fault (default 30)
generators: ${[...GENERATORS.keys()].join(' ')}`;

function usage(): never {
  console.error(USAGE);
  process.exit(2);
}

const OPTIONS = {
  programs: { type: 'string', default: '2000' },
  tclsh: { type: 'string' },
  'no-tclsh': { type: 'boolean' },
  seed: { type: 'string', default: `${Date.now() % 1e9}` },
  faults: { type: 'string', default: '3' },
  shrink: { type: 'string', default: '30' },
} as const;

const { values, positionals } = (() => {
  try {
    return parseArgs({ allowPositionals: true, options: OPTIONS });
  } catch {
    usage();
  }
})();

const count = (text: string): number => (/^\d+$/.test(text) ? Number(text) : usage());
const names = positionals.length > 0 ? positionals : [...GENERATORS.keys()];
const generators = names.map((name) => GENERATORS.get(name) ?? usage());
const withTclsh = !values['no-tclsh'] && tclshPrints('puts [info tclversion]') === '8.6';
const plan = {
  seed: count(values.seed),
  programs: count(values.programs),
  tclshPrograms: withTclsh ? count(values.tclsh ?? values.programs) : 0,
  mostFaults: count(values.faults),
  shrinkSeconds: count(values.shrink),
};

const COLUMNS = ['between tiers', 'against tclsh', 'over budget', 'faults', 's of CPU'];
const summary = (row: number[]): string =>
  row.map((figure, at) => `${Math.round(figure)} ${COLUMNS[at]}`).join(', ');

const player = await loadPlayer();
let totals = COLUMNS.map(() => 0);
console.log(`seed ${plan.seed}`);
for (const [at, generator] of generators.entries()) {
  const before = process.cpuUsage();
  const { betweenTiers, againstTclsh, overBudget, findings } = runCampaign(player, generator, plan);
  const { user, system } = process.cpuUsage(before);
  if (findings.length > 0) {
    process.exitCode = 1;
    console.log(`--- the prelude of ${names[at]}\n${generator.prelude}`);
  }
  for (const { script, fault } of findings)
    console.log(`--- ${names[at]}\n${script}\n${fault.description}\n`);
  const row = [betweenTiers, againstTclsh, overBudget, findings.length, (user + system) / 1e6];
  console.log(`${names[at]}: ${summary(row)}`);
  totals = totals.map((total, column) => total + row[column]);
}
console.log(`total: ${summary(totals)}`);
