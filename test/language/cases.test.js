// Plays every `.cases` file on each tier.

import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatAnswer, parseCases } from '../../scripts/cases/format.ts';
import { loadPlayer, TIERS } from '../../scripts/cases/tiers.ts';
import { filesUnder, ROOT } from '../../scripts/project.ts';

const play = await loadPlayer();

for (const path of filesUnder(join(ROOT, 'test'), '.cases')) {
  describe(relative(ROOT, path), () => {
    for (const { title, line, script, answer } of parseCases(readFileSync(path, 'utf8')).cases) {
      test(title, () => {
        expect(answer, 'use `npm run answers`').toBeDefined();
        for (const tier of TIERS)
          expect(play(script, tier), `line ${line}, jit ${tier}`).toBe(formatAnswer(answer));
      });
    }
  });
}
