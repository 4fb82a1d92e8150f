/** `namespace ensemble`. How an ensemble runs is in `runtime/commands/ensemble.ts`. */

import type { Command } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { Ensemble, type EnsembleOptions } from '../../runtime/commands/ensemble.ts';
import { originOf } from '../../runtime/commands/imported.ts';
import { createQualified } from '../../runtime/commands/table.ts';
import { choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { isAbsolute, type Namespace } from '../../runtime/namespace.ts';
import { TclDict, toDict } from '../../runtime/values/dict.ts';
import { elementsOf, listOf, toList } from '../../runtime/values/list.ts';
import { toBoolean } from '../../runtime/values/number.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { joinWords, wordsOf, wordsAfter } from '../../runtime/values/words.ts';
import { toCommand } from './lookup.ts';

const SUBCOMMANDS = ['configure', 'create', 'exists'] as const;
const CREATE_OPTIONS = ['-command', '-map', '-parameters', '-prefixes', '-subcommands', '-unknown'] as const;
const OPTIONS = ['-map', '-namespace', '-parameters', '-prefixes', '-subcommands', '-unknown'] as const;
type Option = (typeof OPTIONS)[number];

function parseMap(value: Value, namespace: Namespace): Map<string, readonly Value[]> {
  const map = new Map<string, readonly Value[]>();
  const pairs = toDict(value).pairs();
  for (let at = 0; at < pairs.length; at += 2) {
    let words = toList(pairs[at + 1]).lasting();
    if (words.length === 0) {
      const message = 'ensemble subcommand implementations must be non-empty lists';
      throw tclError(message, 'TCL', 'ENSEMBLE', 'EMPTY_TARGET');
    }
    if (!isAbsolute(toText(words[0])))
      words = joinWords(wordsOf(namespace.qualify(toText(words[0]))), words, 1);
    map.set(toText(pairs[at]), words);
  }
  return map;
}

/** Spreading would give each mixture of options a layout of its own in V8. */
function withOption(
  { namespace, map, parameters, prefixes, subcommands, unknown }: EnsembleOptions,
  option: Option,
  value: Value,
  current: Namespace,
): EnsembleOptions {
  if (option === '-namespace')
    throw tclError('option -namespace is read-only', 'TCL', 'ENSEMBLE', 'READ_ONLY');
  return {
    namespace,
    map: option === '-map' ? parseMap(value, current) : map,
    parameters: option === '-parameters' ? elementsOf(value).slice() : parameters,
    prefixes: option === '-prefixes' ? toBoolean(value) : prefixes,
    subcommands: option === '-subcommands' ? elementsOf(value).map(toText) : subcommands,
    unknown: option === '-unknown' ? elementsOf(value).slice() : unknown,
  };
}

function showOption(option: Option, options: EnsembleOptions): Value {
  switch (option) {
    case '-map': {
      const pairs = new TclDict();
      options.map?.forEach((words, name) => pairs.set(name, listOf(wordsAfter(words, 0))));
      return pairs;
    }
    case '-namespace':
      return options.namespace;
    case '-parameters':
      return listOf(options.parameters?.slice() ?? []);
    case '-prefixes':
      return options.prefixes === false ? 0 : 1;
    case '-subcommands':
      return listOf(options.subcommands?.slice() ?? []);
    case '-unknown':
      return listOf(options.unknown?.slice() ?? []);
  }
}

function create({ namespace }: Interpreter, args: Value[]): Value {
  let name = namespace.fullName;
  let options: EnsembleOptions = { namespace: namespace.fullName };
  for (let at = 0; at < args.length; at += 2) {
    const option = choose(args[at], CREATE_OPTIONS);
    if (option === '-command') name = toText(args[at + 1]);
    else options = withOption(options, option, args[at + 1], namespace);
  }
  const definition = new Ensemble(options);
  const made = createQualified(namespace, name, definition);
  definition.setUp(made);
  return made.fullName;
}

function configure(interp: Interpreter, target: Command, args: Value[]): Value {
  let { options } = target.definition as Ensemble;
  if (args.length === 0) return listOf(OPTIONS.flatMap((option) => [option, showOption(option, options)]));
  if (args.length === 1) return showOption(choose(args[0], OPTIONS), options);
  for (let at = 0; at < args.length; at += 2) {
    options = withOption(options, choose(args[at], OPTIONS), args[at + 1], interp.namespace);
  }
  target.redefine(new Ensemble(options));
  return '';
}

export const ensemble = command('subcommand ?arg ...?', (words, interp, name) => {
  if (interp.namespace.deleted) {
    return tclError('tried to manipulate ensemble of deleted namespace', 'TCL', 'ENSEMBLE', 'DEAD');
  }
  const args = wordsAfter(words, 1);
  switch (choose(words[0], SUBCOMMANDS, 'subcommand')) {
    case 'create':
      if (args.length % 2 === 1) return wrongArgs(name, 'create ?option value ...?');
      return create(interp, args);
    case 'exists': {
      if (args.length !== 1) return wrongArgs(name, 'exists cmdname');
      const found = interp.namespace.findCommand(toText(args[0]));
      return found !== undefined && originOf(found).definition instanceof Ensemble ? 1 : 0;
    }
    case 'configure': {
      if (args.length !== 2 && args.length % 2 === 0) {
        return wrongArgs(name, 'configure cmdname ?-option value ...? ?arg ...?');
      }
      const target = originOf(toCommand(interp, args[0]));
      if (target.definition instanceof Ensemble) return configure(interp, target, wordsAfter(args, 1));
      return tclError(
        `"${toText(args[0])}" is not an ensemble command`,
        'TCL',
        'LOOKUP',
        'ENSEMBLE',
        args[0],
      );
    }
  }
});
