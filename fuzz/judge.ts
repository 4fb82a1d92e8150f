/** Decides whether the tiers and tclsh agree on a script. */

import { askTclsh } from '../scripts/cases/oracle.ts';
import type { Player } from './engine.ts';
import { suitsTclsh, withoutKnownDifferences } from './known-differences.ts';
import type { Ending, Mode } from './player.ts';

/** What the VM is compared with. */
interface Trial {
  readonly prelude: string;
  readonly tiers: readonly Mode[];
  readonly withTclsh: boolean;
}

export interface Fault {
  readonly description: string;
  /** The part of the trial that shows it. */
  readonly trial: Trial;
}

interface Verdict {
  readonly fault: Fault | undefined;
  /** Whether the script ended within its budget, and so was compared at all. */
  readonly finished: boolean;
  readonly askedTclsh: boolean;
}

const CONTEXT = 200;

/** The first line on which two endings differ. */
function difference(names: readonly string[], ...endings: Ending[]): string | undefined {
  const sides = endings.map(({ code, result, errorCode, errorInfo, steps }) =>
    `${result}\ncode ${code}\nerrorCode ${errorCode}\n${errorInfo}\nsteps ${steps}`.split('\n'),
  );
  const at = sides[0].findIndex((line, index) => line !== sides[1][index]);
  if (at < 0) return undefined;
  const [first, second] = sides.map((lines) => lines[at] ?? '');
  let column = 0;
  while (first[column] === second[column] && column < first.length) column++;
  return [first, second]
    .map((line) => line.slice(Math.max(column - CONTEXT, 0), column + CONTEXT))
    .map((excerpt, side) => `${names[side].padEnd(10)} ${JSON.stringify(excerpt)}`)
    .join('\n');
}

function faultInTclvm(
  { play }: Player,
  { prelude, tiers }: Trial,
  script: string,
  reference: Ending,
): Fault | undefined {
  const trial = { prelude, tiers: [], withTclsh: false };
  const complaint = /(?:internal error|broken property).*/.exec(reference.result);
  if (complaint) return { description: complaint[0], trial };
  for (const tier of tiers) {
    // A busy machine may make a script miss its deadline once.
    const ending = play(prelude, script, tier) ?? play(prelude, script, tier);
    const description = ending
      ? difference(['jit off', `jit ${tier}`], reference, ending)
      : `jit ${tier} does not end`;
    if (description !== undefined) return { description, trial: { ...trial, tiers: [tier] } };
  }
  return undefined;
}

/** In tclsh a generated script runs in a safe interpreter, so that it reaches no file or process. */
function confined(script: string): string {
  const hex = Buffer.from(script, 'utf16le').toString('hex');
  return `interp create -safe safe; interp alias safe encoding {} encoding; safe eval [encoding convertfrom unicode [binary decode hex {${hex}}]]`;
}

function faultAgainstTclsh({ prelude }: Trial, ...endings: Ending[]): Fault | undefined {
  const comparable = endings.map(({ code, result, errorCode }) => ({
    code,
    result: withoutKnownDifferences(result),
    errorCode: withoutKnownDifferences(errorCode ?? ''),
  }));
  const description = difference(['tclsh', 'tclvm'], ...comparable);
  return description === undefined
    ? undefined
    : { description, trial: { prelude, tiers: [], withTclsh: true } };
}

/**
 * Scripts are judged many at a time, because starting tclsh, or compiling the prelude, costs more than
 * running one. Each batch starts afresh.
 */
export function judge(player: Player, trial: Trial, scripts: readonly string[]): Verdict[] {
  player.forget();
  const endings = scripts.map((script) => player.play(trial.prelude, script, 'off'));
  const isAsked = (script: string, at: number): boolean =>
    trial.withTclsh && endings[at] !== undefined && suitsTclsh(script);
  const asked = scripts.filter(isAsked);
  const answers = askTclsh(asked.map((script) => confined(`${trial.prelude}\n${script}`)));
  return scripts.map((script, at) => {
    const ending = endings[at];
    if (ending === undefined) return { fault: undefined, finished: false, askedTclsh: false };
    const answer = isAsked(script, at) ? answers.shift() : undefined;
    const fault =
      faultInTclvm(player, trial, script, ending) ?? (answer && faultAgainstTclsh(trial, answer, ending));
    return { fault, finished: true, askedTclsh: answer !== undefined };
  });
}
