/** The `glob` command. */

import { command } from '../../runtime/commands/define.ts';
import { choose } from '../../runtime/commands/usage.ts';
import { tclError, type Completion } from '../../runtime/completion.ts';
import type { FileType } from '../../runtime/host.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { expandBraces, findMatches, unescape, type Filter } from './glob-walk.ts';
import { inDirectory } from './names.ts';
import { expandTilde, findStatus, isAllowed } from './paths.ts';

const SWITCHES = ['-directory', '-join', '-nocomplain', '-path', '-tails', '-types', '--'] as const;
const TYPES = new Map<string, FileType>([
  ['b', 'blockSpecial'],
  ['c', 'characterSpecial'],
  ['d', 'directory'],
  ['f', 'file'],
  ['l', 'link'],
  ['p', 'fifo'],
  ['s', 'socket'],
]);
const PERMISSIONS = new Map<string, 'read' | 'write' | 'execute'>([
  ['r', 'read'],
  ['w', 'write'],
  ['x', 'execute'],
]);

type Switches = Partial<Record<(typeof SWITCHES)[number], string>>;

function badCombination(message: string): Completion {
  return tclError(message, 'TCL', 'OPERATION', 'GLOB', 'BADOPTIONCOMBINATION');
}

function takeSwitches(args: Value[]): [Switches, string[]] {
  const switches: Switches = {};
  let at = 0;
  while (at < args.length && toText(args[at]).startsWith('-')) {
    const name = choose(args[at++], SWITCHES);
    if (name === '--') break;
    if (name === '-join' || name === '-nocomplain' || name === '-tails') {
      switches[name] = '';
      continue;
    }
    if (at === args.length) throw tclError(`missing argument to "${name}"`, 'TCL', 'ARGUMENT', 'MISSING');
    const other = name === '-path' ? '-directory' : '-path';
    if (name !== '-types' && name in switches) throw badCombination(`"${name}" may only be used once`);
    if (name !== '-types' && other in switches)
      throw badCombination(`"${name}" cannot be used with "${other}"`);
    switches[name] = toText(args[at++]);
  }
  if ('-tails' in switches && !('-path' in switches || '-directory' in switches))
    throw badCombination('"-tails" must be used with either "-directory" or "-path"');
  return [switches, args.slice(at).map(toText)];
}

/** The type and creator codes of the classic Mac OS are accepted, and ignored. */
function checkMacCodes(words: string[]): void {
  const codes = new Set<string>();
  for (const word of words) {
    const [system, kind] = word.split(' ');
    const named = system === 'macintosh' && (kind === 'type' || kind === 'creator');
    if (!named && word.length !== 4)
      throw tclError(`bad argument to "-types": ${word}`, 'TCL', 'ARGUMENT', 'BAD');
    const code = named ? kind : codes.has('type') ? 'creator' : 'type';
    if (codes.has(code))
      throw tclError('only one MacOS type or creator argument to "-types" allowed', 'TCL', 'ARGUMENT', 'BAD');
    codes.add(code);
  }
}

/** A file must have one of the types, and all of the permissions. */
function filterOf(interp: Interpreter, list: string): Filter {
  const words = elementsOf(list).map(toText);
  const types = words.flatMap((word) => TYPES.get(word) ?? []);
  const permissions = words.flatMap((word) => PERMISSIONS.get(word) ?? []);
  checkMacCodes(words.filter((word) => !/^(?:[bcdflpsrwx]|hidden|readonly)$/.test(word)));
  const hidden = words.includes('hidden');
  const isReadOnly = words.includes('readonly');
  const listed = types.length > 0 ? new Map<string, FileType>() : undefined;
  const isOfType = (name: string, type: FileType): boolean => {
    const known = listed?.get(name) ?? 'link';
    return (known === 'link' ? findStatus(interp, name, type !== 'link')?.type : known) === type;
  };
  return {
    hidden,
    types: listed,
    accepts: (name) =>
      (types.length === 0 || types.some((type) => isOfType(name, type))) &&
      permissions.every((access) => isAllowed(interp, name, access)) &&
      (!hidden || /(?:^|\/)\.[^/]*$/.test(name)) &&
      (!isReadOnly || ((findStatus(interp, name)?.mode ?? 0o222) & 0o222) === 0),
  };
}

/** The directory to search from, and what each pattern is to start with. */
function startOf(switches: Switches): [string, string] {
  const path = switches['-path'];
  if (path === undefined) return [switches['-directory'] ?? '', ''];
  const cut = path.lastIndexOf('/') + 1;
  return [path.slice(0, cut), path.slice(cut).replace(/[\\[\]*?{}]/g, '\\$&')];
}

/** Adds to `found`. */
function search(
  interp: Interpreter,
  switches: Switches,
  whole: string,
  filter: Filter,
  found: Value[],
): void {
  const [directory, prefix] = startOf(switches);
  const home = directory + prefix === '' ? /^~[^/]*?(?=\\?\/|$)/.exec(whole)?.[0] : undefined;
  const base = home === undefined ? directory : expandTilde(interp, unescape(home));
  const patterns = [...expandBraces(prefix + whole.slice(home?.length))];
  const cut = '-tails' in switches && directory !== '' ? inDirectory(directory, '').length : 0;
  for (const pattern of patterns) {
    const start = base === '' && /^\\?\//.test(pattern) ? '/' : base;
    for (const name of findMatches(interp, start, pattern, filter))
      found.push(cut === 0 ? name : asTail(name.slice(cut)));
  }
}

function asTail(name: string): string {
  return name.startsWith('~') ? `./${name}` : name || '.';
}

export const glob = command(
  '?switches? ?pattern ...?',
  (args, interp) => {
    const [switches, words] = takeSwitches(args);
    const filter = filterOf(interp, switches['-types'] ?? '');
    const patterns = '-join' in switches ? [words.join('/')] : words;
    const names: Value[] = [];
    for (const pattern of patterns) search(interp, switches, pattern, filter, names);
    if (names.length > 0 || '-nocomplain' in switches) return listOf(names);
    const message = `no files matched glob pattern${patterns.length === 1 ? '' : 's'} "${patterns.join(' ')}"`;
    throw tclError(message, 'TCL', 'OPERATION', 'GLOB', 'NOMATCH');
  },
  { max: Infinity },
);
