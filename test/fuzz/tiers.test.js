// A short, seeded run of each generator. It compares the tiers with each other, and so needs no tclsh.

import { expect, test } from 'vitest';
import { runCampaign } from '../../fuzz/campaign.ts';
import { loadEngine } from '../../fuzz/engine.ts';
import { GENERATORS } from '../../fuzz/generators/index.ts';

const play = await loadEngine();
const plan = { seed: 1, programs: 30, withTclsh: false, mostFaults: 1, shrinkSeconds: 10 };

test.each([...GENERATORS])('the tiers agree on generated %s', (_, generator) => {
  const { findings, betweenTiers } = runCampaign(play, generator, plan);
  expect(findings).toEqual([]);
  expect(betweenTiers).toBeGreaterThan(0.8 * plan.programs);
});

test('a tier that gives a wrong answer is caught, and the script is shrunk', () => {
  const faulty = (script, tier) => play(tier === 'always' ? script.replaceAll(' * ', ' + ') : script, tier);
  const [finding] = runCampaign(faulty, GENERATORS.get('kernels'), plan).findings;
  expect(finding.fault).toContain('jit always');
  expect(finding.script).toContain(' * ');
  expect(finding.script.length).toBeLessThan(400);
});
