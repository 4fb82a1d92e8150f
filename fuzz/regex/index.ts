/**
 * Compares `regexp` and `regsub` with a live tclsh on generated patterns:
 *
 *     node --import tsx fuzz/regex/index.ts [--seed N] [--count N] [KIND ...]
 */

import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { formatAnswer } from '../../scripts/cases/format.ts';
import { askTclsh } from '../../scripts/cases/oracle.ts';
import { loadPlayer } from '../../scripts/cases/tiers.ts';
import { quoteElement } from '../../src/runtime/values/list-syntax.ts';
import { PATTERNS, subject, switches } from './patterns.ts';

const SUBJECTS = 8;
const BATCH = 50;
const SHOWN = 8;

const { values: flags, positionals } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, count: { type: 'string', default: '2000' } },
  allowPositionals: true,
});

function commandsFor(kind: string, pattern: string, option: string, texts: string[]): string[] {
  const [word, first, ...others] = [pattern, ...texts].map((text) => quoteElement(text, false));
  const common = `${option} -- ${word}`;
  return [
    ...(kind === 'syntax' ? [`regexp -about ${common}`, `regexp -inline ${common} ${word}`] : []),
    ...others.map((text) => `regexp -inline -indices ${common} ${text}`),
    `regexp -all -inline -start 1 ${common} ${first}`,
    `regsub -all ${common} ${first} {<&|\\1>}`,
  ];
}

const play = await loadPlayer();

/** The scripts on which tclvm and tclsh disagree, by position, each with both answers. */
function compare(scripts: string[]): Map<number, string> {
  const differences = new Map<number, string>();
  askTclsh(scripts).forEach((answer, at) => {
    if (answer === undefined) return console.log(`tclsh hangs or crashes: ${scripts[at].split('] [')[0]}`);
    const [wanted, actual] = [formatAnswer(answer), play(scripts[at], 'off')].map((text) =>
      JSON.stringify(text),
    );
    if (wanted !== actual) differences.set(at, `${scripts[at]}\n    tclsh ${wanted}\n    tclvm ${actual}`);
  });
  return differences;
}

for (const [kind, pattern] of Object.entries(PATTERNS)) {
  if (positionals.length > 0 && !positionals.includes(kind)) continue;
  const trial = fc.tuple(pattern, switches, fc.array(subject, { minLength: SUBJECTS, maxLength: SUBJECTS }));
  const trials = fc
    .sample(trial, { seed: Number(flags.seed), numRuns: Number(flags.count), unbiased: true })
    .map((parts) => commandsFor(kind, ...parts));
  const failed: string[][] = [];
  // tclsh never returns from some back references, and is given less time for a small batch.
  for (let first = 0; first < trials.length; first += BATCH) {
    const scripts = trials.slice(first, first + BATCH).map((commands) => `list [${commands.join('] [')}]`);
    for (const at of compare(scripts).keys()) failed.push(trials[first + at]);
  }
  console.log(`${kind}: ${failed.length} of ${trials.length} patterns differ`);
  failed.sort((left, right) => left[0].length - right[0].length);
  for (const commands of failed.slice(0, SHOWN)) console.log(`  ${[...compare(commands).values()][0]}`);
  if (failed.length > 0) process.exitCode = 1;
}
