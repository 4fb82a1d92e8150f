/** `npm run cases -- [PATH ...]` plays some `.cases` files or folders, more quickly than the whole of `npm test`. */

import { readFileSync } from 'node:fs';
import { filesUnder } from '../project.ts';
import { formatAnswer, parseCases } from './format.ts';
import { loadPlayer, TIERS } from './tiers.ts';

const play = await loadPlayer();
const paths = process.argv.length > 2 ? process.argv.slice(2) : ['test'];
let passed = 0;
let failed = 0;
for (const path of paths.flatMap((at) => filesUnder(at, '.cases'))) {
  for (const { title, line, script, answer } of parseCases(readFileSync(path, 'utf8')).cases) {
    const expected = answer ? formatAnswer(answer) : '(none yet: use npm run answers)';
    const answers = TIERS.map((tier) => play(script, tier));
    const wrong = TIERS.filter((_, at) => answers[at] !== expected);
    if (wrong.length === 0) {
      passed++;
      continue;
    }
    failed++;
    const actual = answers[TIERS.indexOf(wrong[0])];
    console.log(
      `${path}:${line}: ${title} (jit ${wrong.join(', ')})\nexpected ${expected}\nactual   ${actual}\n`,
    );
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exit(failed > 0 ? 1 : 0);
