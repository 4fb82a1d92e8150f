/** The `interp` command. */

import type { Definition } from '../../runtime/commands/command.ts';
import { command } from '../../runtime/commands/define.ts';
import { arityOf, CalledAs, choose, wrongArgs } from '../../runtime/commands/usage.ts';
import { attempt, Completion, tclError } from '../../runtime/completion.ts';
import type { Interpreter } from '../../runtime/interpreter.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toText, type Value } from '../../runtime/values/value.ts';
import { findChannel, shareChannel, transferChannel } from '../channels/table.ts';
import { listed } from '../namespaces/lookup.ts';
import { withSubcommands } from '../namespaces/subcommands.ts';
import { createAlias, deleteAlias, findAlias } from './aliases.ts';
import { createChild, describeAlias } from './children.ts';
import { interpError } from './limit-options.ts';
import { lineageOf, pathTo, toInterpreter } from './lineage.ts';
import { OPERATIONS, type Operation } from './operations.ts';
import { deleteInterpreter } from './teardown.ts';
import { takeCancellation } from './visits.ts';

function byPath({ usage, arity, run }: Operation, path = usage === '' ? '?path?' : 'path'): Definition {
  const fullUsage = `${path} ${usage}`.trim();
  return command(
    fullUsage,
    ([target = '', ...args], interp, self) => {
      const name = new CalledAs(toText(self), [self, target]);
      return run(interp, toInterpreter(interp, target), args, {
        name,
        misuse: () => wrongArgs(self, fullUsage),
      });
    },
    arity && { min: (arity.min ?? arityOf(usage).min) + 1, max: (arity.max ?? arityOf(usage).max) + 1 },
  );
}

const ALIAS_USAGE = 'slavePath slaveCmd ?masterPath masterCmd? ?arg ...?';

const alias = command(ALIAS_USAGE, ([path, token, targetPath, ...words], interp, name) => {
  const source = toInterpreter(interp, path);
  if (targetPath === undefined) return describeAlias(source, token);
  if (words.length > 0) return createAlias(source, toText(token), toInterpreter(interp, targetPath), words);
  if (toText(targetPath) !== '') return wrongArgs(name, ALIAS_USAGE);
  deleteAlias(source, toText(token));
  return '';
});

const CANCEL_USAGE = '?-unwind? ?--? ?path? ?result?';

const cancel = command(
  CANCEL_USAGE,
  (args, interp, name) => {
    let unwinds = false;
    while (args.length > 0 && toText(args[0]).startsWith('-')) {
      if (choose(args.shift() as Value, ['-unwind', '--']) === '--') break;
      unwinds = true;
    }
    if (args.length > 2) return wrongArgs(name, CANCEL_USAGE);
    const target = lineageOf(toInterpreter(interp, args[0] ?? ''));
    const message = toText(args[1] ?? '') || (unwinds ? 'eval unwound' : 'eval canceled');
    target.cancellation = tclError(message, 'TCL', 'CANCEL', unwinds ? 'IUNWIND' : 'ICANCEL', message);
    if (unwinds) target.cancellation.uncatchable = target;
    return takeCancellation(lineageOf(interp)) ?? '';
  },
  { max: Infinity },
);

const children = command('?path?', (args, interp) =>
  listOf(listed([...lineageOf(toInterpreter(interp, args[0] ?? '')).children.keys()])),
);

function unusedName(interp: Interpreter): string {
  let number = 0;
  while (interp.namespace.findCommand(`interp${number}`) || lineageOf(interp).children.has(`interp${number}`))
    number++;
  return `interp${number}`;
}

const CREATE_USAGE = '?-safe? ?--? ?path?';

const create = command(
  CREATE_USAGE,
  (args, interp, name) => {
    let safe = false;
    let takesOptions = true;
    let path: Value | undefined;
    for (const word of args) {
      if (takesOptions && toText(word).startsWith('-')) {
        takesOptions = choose(word, ['-safe', '--']) === '-safe';
        safe ||= takesOptions;
      } else if (path === undefined) path = word;
      else return wrongArgs(name, CREATE_USAGE);
    }
    path ??= unusedName(interp);
    const names = elementsOf(path);
    if (names.length < 2) createChild(interp, toText(path), safe);
    else
      createChild(
        toInterpreter(interp, listOf(names.slice(0, -1))),
        toText(names[names.length - 1]),
        safe || lineageOf(interp).safe,
      );
    return path;
  },
  { max: Infinity },
);

const deleteCommand = command('?path ...?', (paths, interp) => {
  for (const path of paths) {
    const target = toInterpreter(interp, path);
    if (target === interp) return interpError('cannot delete the current interpreter', 'DELETESELF');
    deleteInterpreter(target);
  }
  return '';
});

const exists = command('?path?', (args, interp) =>
  attempt(() => toInterpreter(interp, args[0] ?? '')) instanceof Completion ? 0 : 1,
);

const target = command('path alias', ([path, token], interp) => {
  const source = toInterpreter(interp, path);
  const found = findAlias(source, toText(token));
  const described = `alias "${toText(token)}" in path "${toText(path)}"`;
  if (found === undefined) return tclError(`${described} not found`, 'TCL', 'LOOKUP', 'ALIAS', token);
  const names = pathTo(interp, found.target ?? source);
  if (names === undefined)
    return interpError(`target interpreter for ${described} is not my descendant`, 'TARGETSHROUDED');
  return listOf(names);
});

function passingChannel(pass: typeof shareChannel): Definition {
  return command('srcPath channelId destPath', ([sourcePath, channel, targetPath], interp) => {
    const source = toInterpreter(interp, sourcePath);
    findChannel(source, channel);
    pass(source, toInterpreter(interp, targetPath), channel);
    return '';
  });
}

export const interp = withSubcommands('cmd ?arg ...?', {
  alias,
  aliases: byPath(OPERATIONS.aliases),
  bgerror: byPath(OPERATIONS.bgerror),
  cancel,
  children,
  create,
  debug: byPath(OPERATIONS.debug),
  delete: deleteCommand,
  eval: byPath(OPERATIONS.eval),
  exists,
  expose: byPath(OPERATIONS.expose),
  hide: byPath(OPERATIONS.hide),
  hidden: byPath(OPERATIONS.hidden),
  issafe: byPath(OPERATIONS.issafe),
  invokehidden: byPath(OPERATIONS.invokehidden),
  limit: byPath(OPERATIONS.limit),
  marktrusted: byPath(OPERATIONS.marktrusted, 'path'),
  recursionlimit: byPath(OPERATIONS.recursionlimit),
  slaves: children,
  share: passingChannel(shareChannel),
  target,
  transfer: passingChannel(transferChannel),
});
