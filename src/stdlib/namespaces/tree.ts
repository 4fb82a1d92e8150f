/** The subcommands of `namespace` that inspect and change the tree of namespaces and how names resolve in it. */

import { command, pure } from '../../runtime/commands/define.ts';
import { matchChoice, wrongArgs } from '../../runtime/commands/usage.ts';
import { tclError } from '../../runtime/completion.ts';
import { hasWildcards } from '../../runtime/glob.ts';
import { spendOn } from '../../runtime/meter.ts';
import { liveNamespace, toNamespace, type Namespace } from '../../runtime/namespace.ts';
import { elementsOf, listOf } from '../../runtime/values/list.ts';
import { toText } from '../../runtime/values/value.ts';
import { findInNamespace } from '../../runtime/variables/lookup.ts';
import { deleteNamespace } from './deletion.ts';
import { listed, matching, splitPattern } from './lookup.ts';

export const current = command('', (_args, { namespace }) => namespace.fullName);

export const exists = command('name', (args, { namespace }) =>
  liveNamespace(namespace, toText(args[0])) ? 1 : 0,
);

export const children = command('?name? ?pattern?', (args, interp) => {
  const namespace = args.length > 0 ? toNamespace(interp.namespace, args[0]) : interp.namespace;
  const written = toText(args[1] ?? '*');
  const pattern = written.startsWith('::') ? written : namespace.qualify(written);
  const candidates = hasWildcards(pattern)
    ? listed(namespace.childNames())
    : [pattern.slice(namespace.qualify('').length)].filter((name) => namespace.child(name));
  const names = candidates.map((name) => namespace.qualify(name));
  return listOf(args.length < 2 ? names : matching(names, pattern));
});

export const parent = command('?name?', (args, interp) => {
  const namespace = args.length > 0 ? toNamespace(interp.namespace, args[0]) : interp.namespace;
  return namespace.deleted ? '' : (namespace.parent?.fullName ?? '');
});

export const deleteCommand = command('?name name...?', (args, { namespace }) => {
  const names = args.map(toText);
  const missing = names.find((name) => liveNamespace(namespace, name) === undefined);
  if (missing !== undefined) {
    const message = `unknown namespace "${missing}" in namespace delete command`;
    return tclError(message, 'TCL', 'LOOKUP', 'NAMESPACE', missing);
  }
  for (const name of names) {
    const found = liveNamespace(namespace, name);
    if (found !== undefined) deleteNamespace(found);
  }
  return '';
});

export const qualifiers = pure('string', (value) => {
  const name = toText(value);
  spendOn(name);
  let end = Math.max(name.lastIndexOf('::'), 0);
  while (end > 0 && name[end - 1] === ':') end--;
  return name.slice(0, end);
});

export const tail = pure('string', (value) => {
  const name = toText(value);
  spendOn(name);
  const separator = name.lastIndexOf('::');
  return separator < 0 ? value : name.slice(separator + 2);
});

export const path = command('?pathList?', (args, interp) => {
  const { namespace } = interp;
  if (args.length === 0) return listOf(namespace.path.map(({ fullName }) => fullName));
  namespace.setPath(elementsOf(args[0]).map((name) => toNamespace(interp.namespace, name)));
  return '';
});

export const unknown = command('?script?', (args, { namespace }) => {
  if (args.length === 0) return namespace.unknownHandler ?? (namespace.parent ? '' : '::unknown');
  namespace.unknownHandler = elementsOf(args[0]).length > 0 ? args[0] : undefined;
  return args[0];
});

function variableName(from: Namespace, name: string): string | undefined {
  if (findInNamespace(from, name) === undefined) return undefined;
  const { namespace, pattern } = splitPattern(from, name);
  return namespace?.qualify(pattern);
}

const WHICH_USAGE = '?-command? ?-variable? name';

export const which = command(
  WHICH_USAGE,
  (args, { namespace, global }, self) => {
    const kind = args.length === 1 ? '-command' : matchChoice(toText(args[0]), ['-command', '-variable']);
    if (kind === undefined) return wrongArgs(self, WHICH_USAGE);
    const name = toText(args[args.length - 1]);
    if (kind === '-command') return namespace.findCommand(name)?.fullName ?? '';
    return variableName(namespace, name) ?? variableName(global, name) ?? '';
  },
  { max: 2 },
);
