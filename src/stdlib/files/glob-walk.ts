/** Finding the files that a `glob` pattern names. */

import { tclError } from '../../runtime/completion.ts';
import { matchGlob } from '../../runtime/glob.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserve, spend } from '../../runtime/meter.ts';
import { orFail } from '../channels/posix.ts';
import { inDirectory } from './names.ts';
import { filesOf, findStatus, pathOf } from './paths.ts';

const MATCH_BYTES = 100;
const SPECIAL = /[*?[\\]/;

export interface Filter {
  /** Whether only names that start with a dot are wanted. */
  readonly hidden: boolean;
  accepts(name: string): boolean;
}

function unbalanced(brace: 'open' | 'close'): never {
  throw tclError(`unmatched ${brace}-brace in file name`, 'TCL', 'OPERATION', 'GLOB', 'BALANCE');
}

/** The patterns that `a{b,c}` stands for. */
export function* expandBraces(pattern: string): Generator<string> {
  spend(pattern.length);
  const cuts: number[] = [];
  let depth = 0;
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern[at];
    if (character === '\\') at++;
    if ((character === '{' && depth++ === 0) || (character === ',' && depth === 1)) cuts.push(at);
    if (character !== '}') continue;
    if (depth === 0) unbalanced('close');
    if (--depth > 0) continue;
    for (const [index, cut] of cuts.entries()) {
      const choice = pattern.slice(cut + 1, cuts[index + 1] ?? at);
      yield* expandBraces(pattern.slice(0, cuts[0]) + choice + pattern.slice(at + 1));
    }
    return;
  }
  if (depth > 0) unbalanced('open');
  yield pattern;
}

export function unescape(pattern: string): string {
  return pattern.replace(/\\(.)/gs, '$1');
}

function below(directory: string, entry: string): string {
  if (directory !== '') return inDirectory(directory, entry);
  return entry.startsWith('~') ? `./${entry}` : entry;
}

function matchesIn(interp: Interpreter, directory: string, part: string, hidden: boolean): string[] {
  if (!SPECIAL.test(part)) return [below(directory, part)];
  const name = directory || '.';
  if (findStatus(interp, name)?.type !== 'directory') return [];
  const entries = orFail(`couldn't read directory "${directory}"`, () =>
    filesOf(interp).list(pathOf(interp, name)),
  );
  const wantsDots = hidden || /^\\?\./.test(part);
  return (wantsDots ? ['.', '..', ...entries] : entries)
    .filter((entry) => entry.startsWith('.') === wantsDots && matchGlob(part, entry))
    .map((entry) => below(directory, entry));
}

/** The names under `start` that match a pattern without braces. A final `/` asks for directories. */
export function findMatches(interp: Interpreter, start: string, pattern: string, filter: Filter): string[] {
  const parts = pattern.split(/\\?\//).filter((part) => part !== '');
  let names = [start];
  for (const [at, part] of parts.entries()) {
    names = names.flatMap((directory) =>
      matchesIn(interp, directory, part, filter.hidden && at === parts.length - 1),
    );
    reserve(MATCH_BYTES * names.length);
  }
  if (parts.length === 0 && start === '') names = ['.'];
  // What a directory has listed is there, even if nothing more may be learned of it.
  const areListed = SPECIAL.test(parts.at(-1) ?? '');
  if (!pattern.endsWith('/'))
    return names.filter((name) => (areListed || findStatus(interp, name, false)) && filter.accepts(name));
  return names
    .filter((name) => findStatus(interp, name)?.type === 'directory' && filter.accepts(name))
    .map((name) => inDirectory(name, ''));
}
