/** Finding the files that a `glob` pattern names. */

import { tclError } from '../../runtime/completion.ts';
import { compileGlob, hasWildcards } from '../../runtime/glob.ts';
import type { FileType } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { reserve, spend, spendOn } from '../../runtime/meter.ts';
import { orFail } from '../channels/posix.ts';
import { entriesIn, inDirectory } from './names.ts';
import { filesOf, findStatus, pathOf } from './paths.ts';

const MATCH_BYTES = 100;

export interface Filter {
  /** Whether only names that start with a dot are wanted. */
  readonly hidden: boolean;
  /** Where to note the types of the files that are listed, if it asks for types. */
  readonly types: Map<string, FileType> | undefined;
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
  spendOn(directory);
  if (directory !== '') return inDirectory(directory, entry);
  return entry.startsWith('~') ? `./${entry}` : entry;
}

/** Without a `filter`, more of the pattern is to come. */
function matchesIn(
  interp: Interpreter,
  directories: readonly string[],
  part: string,
  filter?: Filter,
): string[] {
  const wantsDots = filter?.hidden || /^\\?\./.test(part);
  const isMatch = compileGlob(part, false);
  const matches: string[] = [];
  for (const directory of directories) {
    const name = directory || '.';
    if (findStatus(interp, name)?.type !== 'directory') continue;
    const failure = `couldn't read directory "${directory}"`;
    // tclsh learns no types in a directory that it may read but not search.
    const wantsTypes =
      filter?.types !== undefined && findStatus(interp, inDirectory(name, '.')) !== undefined;
    const types = wantsTypes
      ? orFail(failure, () => filesOf(interp).listTypes?.(pathOf(interp, name)))
      : undefined;
    const entries = types
      ? [...types.keys()]
      : orFail(failure, () => filesOf(interp).list(pathOf(interp, name)));
    spend(entries.length);
    for (const entry of wantsDots ? ['.', '..', ...entries] : entries) {
      if (entry.startsWith('.') !== wantsDots || !isMatch(entry)) continue;
      const match = below(directory, entry);
      if (types !== undefined) filter?.types?.set(match, types.get(entry) ?? 'directory');
      matches.push(match);
    }
  }
  return matches;
}

/** The names under `start` that match a pattern without braces. A final `/` asks for directories. */
export function findMatches(interp: Interpreter, start: string, pattern: string, filter: Filter): string[] {
  const parts = entriesIn(pattern.replaceAll('\\/', '/'));
  let names = [start];
  for (const [at, part] of parts.entries()) {
    names = hasWildcards(part)
      ? matchesIn(interp, names, part, at === parts.length - 1 ? filter : undefined)
      : names.map((directory) => below(directory, part));
    reserve(MATCH_BYTES * names.length);
  }
  if (parts.length === 0 && start === '') names = ['.'];
  // What a directory has listed is there, even if nothing more may be learned of it.
  const areListed = hasWildcards(parts.at(-1) ?? '');
  if (!pattern.endsWith('/'))
    return names.filter((name) => (areListed || findStatus(interp, name, false)) && filter.accepts(name));
  return names
    .filter((name) => findStatus(interp, name)?.type === 'directory' && filter.accepts(name))
    .map((name) => inDirectory(name, ''));
}
