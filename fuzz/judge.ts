/** Decides whether the tiers and tclsh agree on a script. */

import { askTclsh } from '../scripts/cases/oracle.ts';
import type { Play } from './engine.ts';
import { withoutKnownDifferences } from './known-differences.ts';
import type { Ending } from './player.ts';

const COMPILED_TIERS = ['hot', 'always', 'stress'] as const;

export interface Verdict {
  /** What went wrong, if anything did. */
  readonly fault: string | undefined;
  /** Whether the script ended within its budget, and so was compared at all. */
  readonly finished: boolean;
  readonly askedTclsh: boolean;
}

/** The first line on which two endings differ. */
function difference(names: readonly string[], ...endings: Ending[]): string | undefined {
  const [first, second] = endings.map(({ code, result, errorCode, errorInfo, steps }) =>
    `${result}\ncode ${code}\nerrorCode ${errorCode}\n${errorInfo}\nsteps ${steps}`.split('\n'),
  );
  const at = first.findIndex((line, index) => line !== second[index]);
  if (at < 0) return undefined;
  return [first, second]
    .map((lines, side) => `${names[side].padEnd(10)} ${JSON.stringify(lines[at])}`)
    .join('\n');
}

function faultBetweenTiers(play: Play, script: string, reference: Ending): string | undefined {
  const escaped = /internal error.*/.exec(reference.result);
  if (escaped) return `a JavaScript exception: ${escaped[0]}`;
  for (const tier of COMPILED_TIERS) {
    const ending = play(script, tier) ?? play(script, tier);
    const fault = ending
      ? difference(['jit off', `jit ${tier}`], reference, ending)
      : `jit ${tier} does not end`;
    if (fault !== undefined) return fault;
  }
  return undefined;
}

/** In tclsh a generated script runs in a safe interpreter, so that it reaches no file or process. */
function confined(script: string): string {
  const hex = Buffer.from(script, 'utf16le').toString('hex');
  return `[interp create -safe] eval [encoding convertfrom unicode [binary decode hex {${hex}}]]`;
}

function comparable({ code, result, errorCode }: Ending): Ending {
  return {
    code,
    result: withoutKnownDifferences(result),
    errorCode: withoutKnownDifferences(errorCode ?? ''),
  };
}

/** Scripts are judged many at a time, because starting tclsh costs more than running one. */
export function judge(play: Play, scripts: readonly string[], withTclsh: boolean): Verdict[] {
  const endings = scripts.map((script) => play(script, 'off'));
  const answers = withTclsh ? askTclsh(scripts.filter((_, at) => endings[at]).map(confined)) : [];
  return scripts.map((script, at) => {
    const ending = endings[at];
    if (ending === undefined) return { fault: undefined, finished: false, askedTclsh: false };
    const answer = answers.shift();
    const fault =
      faultBetweenTiers(play, script, ending) ??
      (answer && difference(['tclsh', 'tclvm'], comparable(answer), comparable(ending)));
    return { fault, finished: true, askedTclsh: answer !== undefined };
  });
}
