/** What the Tab key offers: commands, subcommands, variables and paths. It runs none of the script's code. */

import { Ensemble } from '../../../runtime/commands/ensemble.ts';
import { attempt, Completion } from '../../../runtime/completion.ts';
import type { Interpreter } from '../../../runtime/interpreter.ts';
import type { Namespace } from '../../../runtime/namespace.ts';
import { normalizePath } from '../../../stdlib/files/paths.ts';
import { variableNames } from './names.ts';

const TAKES_VARIABLE = ['set', 'unset', 'incr', 'append', 'lappend', 'lset', 'parray', 'global', 'vwait'];

/** The names in the namespace that `word` has got to, and that namespace's children. */
function qualified(interp: Interpreter, word: string, namesIn: (namespace: Namespace) => string[]): string[] {
  const qualifier = /^.*::/.exec(word)?.[0] ?? '';
  const namespace = interp.global.findNamespace(qualifier);
  if (namespace === undefined) return [];
  return [...namesIn(namespace), ...namespace.childNames().map((name) => `${name}::`)].map(
    (name) => qualifier + name,
  );
}

function paths(interp: Interpreter, word: string): string[] {
  const folder = word.slice(0, word.lastIndexOf('/') + 1);
  const { files } = interp.host;
  const where = normalizePath(interp, folder || '.');
  const names =
    files?.list(where).filter((name) => !name.startsWith('.') || word[folder.length] === '.') ?? [];
  return names
    .map((name) => ({ name, typed: folder + name.replace(/[\s$"[\]{};\\]/g, '\\$&') }))
    .filter(({ typed }) => typed.startsWith(word))
    .map(({ name, typed }) =>
      attempt(() => files?.status(`${where}/${name}`, true).type) === 'directory' ? `${typed}/` : typed,
    );
}

function subcommands(interp: Interpreter, name: string): string[] | undefined {
  const { global } = interp;
  const definition = global.findCommand(name === 'history' ? '::tcl::history' : name)?.definition;
  return definition instanceof Ensemble ? [...definition.targets(interp).keys()] : undefined;
}

function candidates(interp: Interpreter, earlier: readonly string[], word: string): string[] {
  if (earlier.length === 0)
    return word.includes('/')
      ? paths(interp, word)
      : qualified(interp, word, (namespace) => namespace.commandNames());
  if (earlier.length > 1) return paths(interp, word);
  if (TAKES_VARIABLE.includes(earlier[0])) return qualified(interp, word, variableNames);
  return subcommands(interp, earlier[0]) ?? paths(interp, word);
}

/** The possible completions of the end of `line`, and the part of it that they would replace. */
export function complete(interp: Interpreter, line: string): [string[], string] {
  const variable = /\$\{?([\w:]*)$/.exec(line)?.[1];
  const command =
    line
      .replace(/\[[^[\]]*\]|\{[^{}]*\}/g, '_')
      .split(/[[{;]/)
      .at(-1) ?? '';
  const earlier = command.trimStart().split(/(?<!\\)\s+"?/);
  const word = variable ?? (earlier.pop() as string);
  const found = attempt(() =>
    variable === undefined ? candidates(interp, earlier, word) : qualified(interp, word, variableNames),
  );
  return [found instanceof Completion ? [] : found.filter((name) => name.startsWith(word)).sort(), word];
}
