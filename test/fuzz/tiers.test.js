// A short, seeded run of each generator. It compares the tiers with each other, and so needs no tclsh.

import { expect, test } from 'vitest';
import { runCampaign } from '../../fuzz/campaign.ts';
import { loadPlayer } from '../../fuzz/engine.ts';
import { GENERATORS } from '../../fuzz/generators/index.ts';

const player = await loadPlayer();
const plan = { seed: 1, programs: 60, tclshPrograms: 0, mostFaults: 1, shrinkSeconds: 10 };

test.each([...GENERATORS])('the tiers agree on generated %s', (_, generator) => {
  const { findings, betweenTiers } = runCampaign(player, generator, plan);
  expect(findings).toEqual([]);
  expect(betweenTiers).toBeGreaterThan(0.8 * plan.programs);
});

test('a tier that gives a wrong answer is caught, and the script is shrunk', () => {
  const play = (prelude, script, tier) =>
    player.play(prelude, tier === 'always' ? script.replaceAll(' * ', ' + ') : script, tier);
  const find = (shrinkSeconds) =>
    runCampaign({ ...player, play }, GENERATORS.get('kernels'), { ...plan, shrinkSeconds }).findings[0];
  const [whole, shrunk] = [find(0), find(3)];
  expect(shrunk.fault.description).toContain('jit always');
  expect(shrunk.script).toContain(' * ');
  expect(shrunk.script.length).toBeLessThan(whole.script.length);
});
