/**
 * `npm run answers -- [PATH ...]` fills in the missing answers of `.cases` files from tclsh.
 * With `--all` it replaces every answer, and with `--check` it compares them and writes nothing.
 */

import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { filesUnder } from '../project.ts';
import { formatAnswer, formatCases, parseCases, type Answer, type Case } from './format.ts';
import { askTclsh } from './oracle.ts';

const { values: flags, positionals } = parseArgs({
  options: { check: { type: 'boolean' }, all: { type: 'boolean' } },
  allowPositionals: true,
});

function faultOf({ answer, difference }: Case, live: Answer | undefined): string | undefined {
  if (answer === undefined) return 'has no answer';
  const actual = live ? formatAnswer(live) : 'no answer';
  const agrees = formatAnswer(answer) === actual;
  if (difference !== undefined) return agrees ? 'is marked as a difference, but tclsh agrees' : undefined;
  return agrees ? undefined : `tclsh gives\n${actual}`;
}

let asked = 0;
let faults = 0;
for (const path of (positionals.length > 0 ? positionals : ['test']).flatMap((at) =>
  filesUnder(at, '.cases'),
)) {
  const file = parseCases(readFileSync(path, 'utf8'));
  const cases = file.cases.filter(
    ({ answer, difference }) => flags.check || !answer || (flags.all && !difference),
  );
  const answers = askTclsh(cases.map(({ script }) => script));
  cases.forEach((each, at) => {
    if (!flags.check) each.answer = answers[at];
    const fault = faultOf(each, answers[at]);
    if (fault === undefined) return;
    faults++;
    console.log(`${path}:${each.line}: ${each.title}: ${fault}\n`);
  });
  asked += cases.length;
  if (!flags.check && cases.length > 0) writeFileSync(path, formatCases(file));
}
console.log(`${asked} cases put to tclsh, ${faults} faults`);
process.exitCode = faults > 0 ? 1 : 0;
