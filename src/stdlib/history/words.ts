/** Picks words out of a recorded command, for `history words`. */

import { parseScript } from '../../compiler/parser.ts';
import { tclError } from '../../runtime/completion.ts';
import { matchGlob } from '../../runtime/glob.ts';

/** The words as they were typed, with their braces and quotes. */
function wordsOf(command: string): string[] {
  const { commands, fault } = parseScript(command);
  if (fault !== undefined) throw tclError(fault.message);
  return commands.flatMap(({ words }) => words.map(({ start, end }) => command.slice(start, end)));
}

/** `selector` is an index, a range such as `1-$`, or a glob pattern. */
export function selectWords(command: string, selector: string): string {
  const words = wordsOf(command);
  const range = /^(\d+|\$)(?:-(\d+|\$))?$/.exec(selector);
  if (range === null) return words.filter((word) => matchGlob(selector, word)).join(' ');
  const [first, last] = [range[1], range[2] ?? range[1]].map((index) =>
    index === '$' ? words.length - 1 : Number(index),
  );
  if (last >= words.length) throw tclError(`word selector "${selector}" specified non-existent words`);
  if (first > last) throw tclError(`bad word selector "${selector}": should be num-num or pattern`);
  return words.slice(first, last + 1).join(' ');
}
