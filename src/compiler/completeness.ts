/**
 * Whether a script is whole, or more text could mend it.
 *
 * Those who read a script line by line ask after each line, and are inside one braced word for most of them. So the last
 * text that ended in such a word is kept, and only what has been added to it is looked at.
 */

import { spend } from '../runtime/meter.ts';
import { depthAfter } from '../runtime/values/list-syntax.ts';
import { Parser, UnclosedBrace, type SyntaxFault } from './parser.ts';
import { PART } from './parts.ts';

/** That text, and how many braces are open at its end. */
let unclosed = '';
let openBraces = 0;

/** Whether any of `depth` braces that are open at `from` stays so to the end. */
function staysOpen(source: string, from: number, depth: number): boolean {
  spend(source.length - from + (from >> 4));
  openBraces = depthAfter(source, from, depth);
  // A last backslash would change the meaning of what is added.
  unclosed = openBraces > 0 && !source.endsWith('\\') ? source : '';
  return openBraces > 0;
}

/** The tree of a long script is large, so only that of a part exists at a time. */
function firstFault(source: string): SyntaxFault | undefined {
  const parser = new Parser(source);
  let fault: SyntaxFault | undefined;
  while (fault === undefined && parser.at < parser.end) ({ fault } = parser.script(parser.at + PART));
  return fault;
}

/** Whether a script has no open brace, bracket or quote, and does not end in a continued line. */
export function isComplete(source: string): boolean {
  const known = unclosed;
  unclosed = '';
  // Unlike `startsWith`, this compares blocks of memory.
  const hasGrown = known !== '' && source.slice(0, known.length) === known;
  if (hasGrown && staysOpen(source, known.length, openBraces)) return false;
  const fault = firstFault(source);
  if (fault instanceof UnclosedBrace) return !staysOpen(source, fault.offset + 1, 1);
  if (fault !== undefined) return !fault.incomplete;
  let backslashes = 0;
  while (source.endsWith('\n') && source[source.length - 2 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 0;
}
