/** `namespace export`, `import`, `forget` and `origin`. */

import type { Command } from '../../runtime/commands/command.ts';
import { command, routine } from '../../runtime/commands/define.ts';
import { Imported, originOf } from '../../runtime/commands/imported.ts';
import { createCommand, deleteCommand } from '../../runtime/commands/table.ts';
import { tclError, unwrap, type Completion } from '../../runtime/completion.ts';
import { matchGlob } from '../../runtime/glob.ts';
import { spend } from '../../runtime/meter.ts';
import type { Namespace } from '../../runtime/namespace.ts';
import { listOf } from '../../runtime/values/list.ts';
import { sameText, toText } from '../../runtime/values/value.ts';
import { commandsMatching, splitPattern } from './lookup.ts';

export const exportCommand = command('?-clear? ?pattern ...?', (args, { namespace }) => {
  if (args.length === 0) return listOf([...namespace.exports]);
  const clears = sameText(args[0], '-clear');
  if (clears) namespace.exports = [];
  for (const pattern of args.slice(clears ? 1 : 0).map(toText)) {
    spend((namespace.exports.length + 1) * pattern.length);
    if (pattern.includes('::')) {
      const message = `invalid export pattern "${pattern}": pattern can't specify a namespace`;
      return tclError(message, 'TCL', 'EXPORT', 'INVALID');
    }
    if (!namespace.exports.includes(pattern)) namespace.exports = [...namespace.exports, pattern];
  }
  return '';
});

/** Putting them in tclsh's order takes a pass over all of the namespace's names. */
function importsOf(namespace: Namespace, isWanted = (_: Command): boolean => true): Command[] {
  const found = namespace
    .madeCommands()
    .filter((each) => each.definition instanceof Imported && isWanted(each));
  if (found.length < 2) return found;
  const byName = new Map(found.map((each) => [each.name, each]));
  return commandsMatching(namespace, '*').flatMap((name) => byName.get(name) ?? []);
}

export const importCommand = routine('?-force? ?pattern ...?', function* (args, interp) {
  const { namespace } = interp;
  if (args.length === 0) return listOf(importsOf(namespace).map(({ name }) => name));
  const force = sameText(args[0], '-force');
  for (const pattern of args.slice(force ? 1 : 0)) {
    if (interp.global.command('auto_import')) unwrap(yield interp.invoke('::auto_import', [pattern]));
    importMatches(namespace, toText(pattern), force);
  }
  return '';
});

function importError(message: string, reason: string): Completion {
  return tclError(message, 'TCL', 'IMPORT', reason);
}

function importMatches(into: Namespace, text: string, force: boolean): void {
  if (text === '') throw importError('empty import pattern', 'EMPTY');
  const { namespace, pattern, qualified } = splitPattern(into, text);
  if (namespace === undefined) {
    throw tclError(`unknown namespace in import pattern "${text}"`, 'TCL', 'LOOKUP', 'NAMESPACE', text);
  }
  if (!qualified) throw importError(`no namespace specified in import pattern "${text}"`, 'ORIGIN');
  if (namespace === into) {
    const message = `import pattern "${text}" tries to import from namespace "${into.name}" into itself`;
    throw importError(message, 'SELF');
  }
  for (const name of commandsMatching(namespace, pattern)) {
    const target = namespace.command(name);
    if (target === undefined || !namespace.exports.some((exported) => matchGlob(exported, name))) continue;
    const existing = into.command(name);
    if (existing !== undefined && !force) {
      if (existing.definition instanceof Imported && existing.definition.target === target) continue;
      throw importError(`can't import command "${name}": already exists`, 'OVERWRITE');
    }
    if (existing !== undefined && leadsTo(target, existing)) {
      const message = `import pattern "${text}" would create a loop containing command "${existing.fullName}"`;
      throw importError(message, 'LOOP');
    }
    const imported = createCommand(into, name, new Imported(target));
    (target.importers ??= new Set()).add(imported);
  }
}

function leadsTo({ definition }: Command, goal: Command): boolean {
  return definition instanceof Imported && (definition.target === goal || leadsTo(definition.target, goal));
}

export const forget = command('?pattern ...?', (args, interp) => {
  for (const text of args.map(toText)) {
    const { namespace, pattern, qualified } = splitPattern(interp.namespace, text);
    if (namespace === undefined) {
      const message = `unknown namespace in namespace forget pattern "${text}"`;
      return tclError(message, 'TCL', 'LOOKUP', 'NAMESPACE', text);
    }
    const isNamed = (imported: Command): boolean => {
      const sources = [originOf(imported), (imported.definition as Imported).target];
      const named = qualified ? sources.find((source) => source.namespace === namespace) : imported;
      return named !== undefined && matchGlob(pattern, named.name);
    };
    for (const imported of importsOf(interp.namespace, isNamed)) deleteCommand(imported);
  }
  return '';
});

export const origin = command('name', (args, { namespace }) => {
  const name = toText(args[0]);
  const found = namespace.findCommand(name);
  if (found === undefined)
    return tclError(`invalid command name "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name);
  return originOf(found).fullName;
});
