/** The built-ins that every interpreter starts with, gathered from families into one shared template. */

import type { Definition } from './commands/command.ts';
import { Ensemble } from './commands/ensemble.ts';
import { NamespaceTemplate, type Namespace } from './namespace.ts';
import type { VariableTemplate } from './variables/table.ts';

/** What a family puts in one namespace. */
interface NamespaceContents {
  readonly commands?: Readonly<Record<string, Definition>>;
  readonly variables?: Readonly<Record<string, VariableTemplate>>;
  readonly exports?: readonly string[];
  /** The full name of an ensemble over all the commands that any family puts in this namespace. */
  readonly ensemble?: string;
  /** More subcommands for that ensemble, each with the full name of its command. */
  readonly subcommands?: Readonly<Record<string, string>>;
  readonly setUp?: (namespace: Namespace) => void;
  /** Gives all that this namespace and its children hold, when it is first entered. */
  readonly deferred?: () => Family;
}

/** Related built-ins, by the full name of their namespace. Several families may share one. */
export type Family = Readonly<Record<string, NamespaceContents>>;

export function buildLibrary(families: readonly Family[], root = new NamespaceTemplate()): NamespaceTemplate {
  const maps = new Map<string, Map<string, string[]>>();
  const ensembles: [string, string][] = [];
  for (const family of families) {
    for (const namespace in family) {
      const { commands, variables, exports, ensemble, subcommands, setUp, deferred } = family[namespace];
      const template = templateAt(root, namespace.split('::'));
      for (const name in commands) {
        const definition = commands[name];
        template.commands.set(name, definition);
        if (definition instanceof Ensemble) tie(root, `${namespace}::${name}`, definition);
      }
      for (const name in variables) template.variables.set(name, variables[name]);
      if (exports) template.exports = [...template.exports, ...exports];
      if (setUp) template.setUp = setUp;
      if (deferred) template.fill = () => buildLibrary([deferred()], root);
      if (ensemble) ensembles.push([ensemble, namespace]);
      if (!subcommands) continue;
      const map = maps.get(namespace) ?? new Map<string, string[]>();
      for (const name in subcommands) map.set(name, [subcommands[name]]);
      maps.set(namespace, map);
    }
  }
  for (const [fullName, namespace] of ensembles) {
    const map = maps.get(namespace) ?? new Map<string, string[]>();
    for (const name of templateAt(root, namespace.split('::')).commands.keys())
      map.set(name, [`${namespace}::${name}`]);
    const names = fullName.split('::');
    const ensemble = new Ensemble({ namespace, map });
    templateAt(root, names.slice(0, -1)).commands.set(names[names.length - 1], ensemble);
    tie(root, fullName, ensemble);
  }
  return root;
}

function tie(root: NamespaceTemplate, fullName: string, ensemble: Ensemble): void {
  (templateAt(root, ensemble.options.namespace.split('::')).ensembles ??= new Map()).set(fullName, ensemble);
}

function templateAt(root: NamespaceTemplate, names: readonly string[]): NamespaceTemplate {
  let template = root;
  for (const name of names) {
    if (name === '') continue;
    const child = template.children.get(name) ?? new NamespaceTemplate();
    template.children.set(name, child);
    template = child;
  }
  return template;
}
